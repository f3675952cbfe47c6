"""Cells kept apart by runs of spaces, which may stand for tabs or may line the columns up."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

_GAP = re.compile(r" {2,}")
_WORDS = re.compile(r"\S+(?: \S+)*")
# A tab that reaches its stop in one space shows only in what is on either side.
_NARROW_GAPS = (
    re.compile(r" {2,}|(?<=\.\.) (?=\S)|(?<=[.:]) (?=\d+(?:  | \d|$))"),
    re.compile(r" {2,}|(?<=\.\.) (?=\S)|(?<=\S) (?=\d+(?:  | \d|$))"),
    re.compile(r" {2,}|(?<=\S) (?=[A-Z\d])"),
)
_TAB_STOPS = (8, 4)
_MOST = 0.8
_FARTHEST_SKIP = 40  # columns


def splitter_for(texts: list[str]) -> Callable[[str], list[str]]:
    """How to cut these lines into cells. The function returned gives no cells for a line that is spaced otherwise."""
    gaps = [gap.span() for text in texts for gap in _GAP.finditer(text)]
    shortest = min(end - start for start, end in gaps)
    columns = max(([words.span() for words in _WORDS.finditer(text)] for text in reversed(texts)), key=len)
    ragged = len({end for _, end in gaps}) >= len(columns) or len(gaps) == 1
    stop = next((stop for stop in _TAB_STOPS if sum(end % stop == 0 for _, end in gaps) > _MOST * len(gaps)), None)
    multiples = sum((end - start) % shortest == 0 for start, end in gaps)
    if multiples == len(gaps) or (multiples > _MOST * len(gaps) and ragged and not stop):
        return partial(_at_each_run, shortest)
    if not (stop and ragged):
        return partial(_at_gutters, columns)
    widths = Counter(len(_cut(stop, _NARROW_GAPS[0], text)) for text in texts)
    return partial(_at_tab_stops, stop, {width for width, count in widths.items() if 4 * count >= len(texts)})


def may_hide_a_tab(split: Callable[[str], list[str]], text: str) -> bool:
    """Whether a single space in the line could be a tab that was expanded to the next stop."""
    if not (isinstance(split, partial) and split.func is _at_tab_stops):
        return False
    return len(_cut(split.args[0], _NARROW_GAPS[-1], text)) != len(_cut(split.args[0], _GAP, text))


def _at_each_run(width: int, text: str) -> list[str]:
    gaps = _GAP.findall(text)
    return text.split(" " * width) if gaps and not any(len(gap) % width for gap in gaps) else []


def _at_tab_stops(stop: int, usual_widths: set[int], text: str) -> list[str]:
    """Take single spaces for tabs only as far as it gives the line as many cells as its fellows."""
    readings = [_cut(stop, gaps, text) for gaps in _NARROW_GAPS]
    cells = next((cells for cells in readings if len(cells) in usual_widths), readings[0])
    return cells if len(cells) > 1 else []


def _cut(stop: int, gaps: re.Pattern[str], text: str) -> list[str]:
    def tabs(gap: re.Match[str]) -> str:
        if gap.end() % stop:
            return "\t" if len(gap[0]) > 1 else " "
        return "\t" * (gap.end() // stop - gap.start() // stop)

    return gaps.sub(tabs, text).split("\t")


def _at_gutters(columns: list[tuple[int, int]], text: str) -> list[str]:
    """Columns are where the fullest line has its cells; each cell goes to the first free one that it overlaps."""
    cells = [""] * len(columns)
    column = 0
    for words in _WORDS.finditer(text):
        free = columns[column : column + _FARTHEST_SKIP]
        overlaps = [min(end, words.end()) - max(start, words.start()) for start, end in free]
        column += next((n for n, shared in enumerate(overlaps) if shared > 0), overlaps.index(max(overlaps)))
        cells[column] = f"{cells[column]} {words[0]}".strip()
        column = min(column + 1, len(columns) - 1)
    return cells if _GAP.search(text) else []
