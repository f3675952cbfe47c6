"""Page images: PNG, JPEG, and TIFF with one page or many."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PIL import Image, ImageOps

from loaders import limits
from loaders.errors import LoadError
from loaders.formats.layout.reading import read_pages
from loaders.formats.passages import write_source
from loaders.formats.scan.notes import ocr_note
from loaders.formats.scan.reading import read_sheets
from loaders.formats.scan.sheet import Sheet
from loaders.records import Source

_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, LookupError, TypeError, OverflowError, struct.error)


def read_images(name: str, content: bytes) -> Source:
    with _refusing_damage():
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "TIFF"))
        page_count = _count_pages(image)
    pages = read_sheets(_sheets(image, page_count))
    notes = [ocr_note([page.number for page in pages], page_count)]
    return write_source(name, read_pages(pages), "scan", notes, paged=True)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError as error:
        raise limits.IMAGE_SIZE.refusal() from error
    except _DAMAGE as error:
        raise LoadError("it is a damaged or incomplete image") from error


def _count_pages(image: Image.Image) -> int:
    """Check every page's size before any is decoded. A JPEG's or PNG's further frames are previews, not pages."""
    limits.IMAGE_SIZE.check(image.width * image.height)
    pages = 1
    while image.format == "TIFF":
        try:
            image.seek(pages)
        except EOFError:
            break
        pages += 1
        limits.PAGE_COUNT.check(pages)
        limits.IMAGE_SIZE.check(image.width * image.height, f"page {pages}")
    return pages


def _sheets(image: Image.Image, page_count: int) -> Iterator[Sheet]:
    for index in range(page_count):
        with _refusing_damage():
            image.seek(index)
            greys = _in_greys(ImageOps.exif_transpose(image))
        yield Sheet(index + 1, greys)


def _in_greys(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Converting 16-bit greys would clip nearly all of them to white.
        levels = np.asarray(image, np.float32)
        return Image.fromarray((levels.clip(0) * 255 / max(levels.max(), 1)).astype(np.uint8))
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    return image.convert("L")
