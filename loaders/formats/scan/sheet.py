"""A picture of one page."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from PIL.Image import Image


class Sheet(NamedTuple):
    number: int
    image: "Image"  # in greys
