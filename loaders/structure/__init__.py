"""A book's lines to its outline: title page, sections, rules and blocks."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from loaders.records import Outline, Overrides, Source


def read_outline(source: Source, overrides: Overrides) -> Outline:
    """The outline of any text. What cannot be recognised stays as paragraphs and is named in the outline's notes."""
    # Questions import this package for `numbering`, and should not wait for the reader's patterns to compile.
    from loaders.structure.outline import build_outline

    return build_outline(source, overrides)
