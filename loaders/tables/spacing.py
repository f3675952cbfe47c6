"""Cells kept apart by runs of spaces, which may stand for tabs or may line the columns up."""

import re
from collections.abc import Callable
from functools import partial

_GAP = re.compile(r" {2,}")
_WORDS = re.compile(r"\S+(?: \S+)*")
_MOST = 0.8
_FARTHEST_SKIP = 40  # columns


def splitter_for(texts: list[str]) -> Callable[[str], list[str]]:
    """How to cut these lines into cells. The function returned gives no cells for a line that is spaced otherwise."""
    gaps = [gap.span() for text in texts for gap in _GAP.finditer(text)]
    shortest = min(end - start for start, end in gaps)
    columns = max(([words.span() for words in _WORDS.finditer(text)] for text in reversed(texts)), key=len)
    ragged = len({end for _, end in gaps}) >= len(columns) or len(gaps) == 1
    multiples = sum((end - start) % shortest == 0 for start, end in gaps)
    if multiples == len(gaps) or (multiples > _MOST * len(gaps) and ragged):
        return partial(_at_each_run, shortest)
    return partial(_at_gutters, columns)


def _at_each_run(width: int, text: str) -> list[str]:
    gaps = _GAP.findall(text)
    return text.split(" " * width) if gaps and not any(len(gap) % width for gap in gaps) else []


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
