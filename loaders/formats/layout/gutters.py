"""Find where a page's columns begin."""

from collections.abc import Sequence
from statistics import median

from loaders.formats.layout.page import Page, Phrase, clusters, phrases

# For two columns and for three, where each later column may begin, as parts of the page's width.
_LAYOUTS = (((0.43, 0.59),), ((0.30, 0.42), (0.59, 0.72)))
_SAME_MARGIN = 2.0  # points
_CLEARANCE = 3.0  # points to the left of a margin, where no text of either column reaches
_WORDS_IN_PROSE = 4
_FEWEST_LINES = 2


def find_gutters(pages: Sequence[Page]) -> list[tuple[float, ...]]:
    """For each page, the positions that part its columns. A page of tables alone takes those of a page nearby."""
    prose = [[phrase for phrase in phrases(page.words) if is_prose(phrase, page)] for page in pages]
    best: dict[int, tuple[float, ...]] = {}
    best_support = 0.0
    for layout in _LAYOUTS:
        found = {index: _gutters(prose[index], page, layout) for index, page in enumerate(pages)}
        found = {index: gutters for index, gutters in found.items() if gutters}
        support = sum(_starting(prose[index], gutters) for index, gutters in found.items()) / len(layout)
        # In a book of one column, the odd table has a column of remarks that begins in mid-page.
        wide = sum(phrase.width > page.width / 2 for page, lines in zip(pages, prose, strict=True) for phrase in lines)
        if support > max(best_support, wide / 4):
            best, best_support = found, support
    return [best.get(index) or _nearest(best, pages, index) for index in range(len(pages))]


def is_prose(phrase: Phrase, page: Page) -> bool:
    return len(phrase.words) >= _WORDS_IN_PROSE and phrase.width > page.width / 8


def _gutters(prose: Sequence[Phrase], page: Page, layout: Sequence[tuple[float, float]]) -> tuple[float, ...]:
    gutters = []
    for least, most in layout:
        lefts = [phrase.left for phrase in prose if least < phrase.left / page.width < most]
        margins = [group for group in clusters(lefts, _SAME_MARGIN) if len(group) >= _FEWEST_LINES]
        if not margins:
            return ()
        # An indent is crossed by the lines that are not indented.
        margin = max(margins, key=lambda group: len(group) / 4 - _crossing(prose, group[0] - _CLEARANCE))
        gutters.append(median(margin) - _CLEARANCE)
    return tuple(gutters)


def _crossing(prose: Sequence[Phrase], position: float) -> int:
    return sum(phrase.left < position < phrase.right for phrase in prose)


def _starting(prose: Sequence[Phrase], gutters: Sequence[float]) -> int:
    return sum(0 < phrase.left - gutter < _CLEARANCE + _SAME_MARGIN for phrase in prose for gutter in gutters)


def _nearest(found: dict[int, tuple[float, ...]], pages: Sequence[Page], index: int) -> tuple[float, ...]:
    alike = [other for other in found if abs(pages[other].width / pages[index].width - 1) < 0.05]
    # Left and right pages have different margins, so one on the same side is worth going further for.
    return found[min(alike, key=lambda other: abs(other - index) + 4 * ((other - index) % 2))] if alike else ()
