"""Running headers, footers and page numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from loaders.formats.layout.page import Page, Phrase, baselines

_MARGIN = 0.14  # of the page's height
_SET_APART = 1.7  # ems from the next baseline
_SAME_HEIGHT = 0.012  # of the page's height

_PAGE_NUMBER = re.compile(
    r"[-–—(\[ ]{0,3}(?:page |p\. ?)?(?:/?\d{1,4}|[ivx]{1,5})(?: (?:of|/) \d{1,4})?[-–—)\] ]{0,3}", re.I
)
_TRAILING_PAGE_NUMBER = re.compile(r"[-–—·|, ]{1,3}page \d{1,4}(?: of \d{1,4})?$", re.IGNORECASE)
_NOT_LETTERS = re.compile(r"[\W\d_]+")


class _Outermost(NamedTuple):
    """A line that stands apart in a page's top or bottom margin."""

    line: Phrase
    captions: list[str]  # its pieces, without the page number
    numbered: bool
    height: float

    @property
    def wording(self) -> str:
        return _wording(" ".join(sorted(self.captions)))


def take_furniture(pages: Sequence[Page]) -> list[tuple[list[str], Page]]:
    """Each page without its furniture, and the captions to be read above it.

    A caption is kept wherever it changes, as it may be all that names a subdivision. Its repeats, like page numbers,
    would only split sentences and tables.
    """
    headers = _running([_outermost(page, top=True) for page in pages])
    footers = _running([_outermost(page, top=False) for page in pages])
    result = []
    recent: list[set[str]] = []
    for page, header, footer in zip(pages, headers, footers, strict=True):
        found = [one for one in (header, footer) if one]
        taken = {word for one in found for word in one.line.words}
        captions = [caption for one in found for caption in one.captions]
        # Facing pages often take turns with two captions.
        shown = set().union(*recent[-2:])
        fresh = [caption for caption in captions if _spelling(caption) not in shown]
        recent.append(set(map(_spelling, captions)))
        result.append((fresh, replace(page, words=[word for word in page.words if word not in taken])))
    return result


def _wording(text: str) -> str:
    return _NOT_LETTERS.sub("", text).lower()


def _spelling(text: str) -> str:
    return "".join(filter(str.isalnum, text)).lower()


def _outermost(page: Page, *, top: bool) -> _Outermost | None:
    lines = baselines(page.words)[:: 1 if top else -1]
    if not lines:
        return None
    line, height = lines[0], lines[0].baseline / page.height
    if min(height, 1 - height) > _MARGIN or (height < 0.5) != top:
        return None
    if len(lines) > 1 and abs(lines[1].baseline - line.baseline) < _SET_APART * min(line.size, lines[1].size):
        return None
    pieces = [piece.text for piece in line.split()]
    captions = [_TRAILING_PAGE_NUMBER.sub("", piece) for piece in pieces if not _PAGE_NUMBER.fullmatch(piece)]
    # More pieces than a caption at each side and a number are a table's row.
    if len(pieces) > 3 or len(pieces) - len(captions) > 1:
        return None
    return _Outermost(line, captions, captions != pieces, height)


def _running(candidates: Sequence[_Outermost | None]) -> list[_Outermost | None]:
    """Keep the lines that are furniture: bare page numbers, and whatever stands where a caption recurs."""
    present = [one for one in candidates if one]
    wordings = Counter(one.wording for one in present)
    recurring = [one.height for one in present if wordings[one.wording] > 1]

    def is_furniture(one: _Outermost) -> bool:
        alike = sum(abs(height - one.height) < _SAME_HEIGHT for height in recurring)
        return not one.captions or alike >= max(2, len(candidates) / 3)

    return [one if one and is_furniture(one) else None for one in candidates]
