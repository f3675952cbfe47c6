"""The separate marks of ink on a page, and which of them are rules and leaders rather than letters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage  # type: ignore[import-untyped]

from loaders import limits
from loaders.formats.layout.page import Ruling
from loaders.formats.scan.straightening import Greys

_FAINT_INK = 205  # a hairline scans paler than type does
_EIGHT_WAYS = np.ones((3, 3), bool)
_SMALLEST_LETTER = 5  # pixels
_FEWEST_LEADER_DOTS = 4

# In heights of a letter.
_SHORTEST_HORIZONTAL = 3.5
_SHORTEST_VERTICAL = 1.9
_LEADER_STEP = 1.5


class Mark(NamedTuple):
    """A connected patch of ink, and its box in pixels. The right and bottom are just outside it."""

    label: int
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top


def find_marks(ink: NDArray[np.bool_]) -> tuple[NDArray[np.int32], list[Mark]]:
    """Each pixel's label, and the marks so labelled."""
    labels, count = ndimage.label(ink, _EIGHT_WAYS)
    limits.PAGE_MARKS.check(count)
    boxes = enumerate(ndimage.find_objects(labels), 1)
    return labels, [Mark(label, xs.start, ys.start, xs.stop, ys.stop) for label, (ys, xs) in boxes]


def letter_height(marks: Sequence[Mark]) -> float:
    """That of the page's usual letter, in pixels; 0 on a blank page."""
    heights = np.sort([mark.height for mark in marks if mark.height >= _SMALLEST_LETTER])
    if not len(heights):
        return 0
    # Weighted, since dots and specks can outnumber letters; capped, since a table's rules make one tall mark.
    weights = np.cumsum(np.minimum(heights, 40) ** 2)
    return float(heights[np.searchsorted(weights, weights[-1] / 2)])


def erase_rules(greys: Greys, letter: float) -> tuple[list[Ruling], list[Ruling]]:
    """Paint out the page's rules, and give the horizontal and the vertical ones."""
    labels, marks = find_marks(greys < _FAINT_INK)
    horizontals, verticals = [], []
    for mark in marks:
        is_line = max(mark.width, mark.height) > max(3 * letter, 14 * min(mark.width, mark.height))
        if is_line or (mark.width > 8 * letter and mark.height > _SHORTEST_VERTICAL * letter):
            window = np.s_[max(mark.top - 2, 0) : mark.bottom + 2, max(mark.left - 2, 0) : mark.right + 2]
            ink, top, left = labels[window] == mark.label, window[0].start, window[1].start
            across = _erase_runs(greys[window], ink, _SHORTEST_HORIZONTAL * letter, letter)
            down = _erase_runs(greys[window].T, ink.T, _SHORTEST_VERTICAL * letter, letter)
            horizontals += [Ruling(at + top, start + left, end + left) for at, start, end in across]
            verticals += [Ruling(at + left, start + top, end + top) for at, start, end in down]
    return horizontals, verticals


def _erase_runs(greys: Greys, ink: NDArray[np.bool_], shortest: float, letter: float) -> list[Ruling]:
    length = int(shortest) | 1
    runs = ndimage.maximum_filter1d(ndimage.minimum_filter1d(ink, length, axis=1, mode="constant"), length, axis=1)
    if not runs.any():
        return []
    greys[ndimage.maximum_filter1d(runs, 3, axis=0)] = 255
    return [
        Ruling((run.top + run.bottom) / 2, run.left, run.right)
        for run in find_marks(runs)[1]
        if run.height < max(letter / 2, run.width / 50)
    ]


def find_leaders(marks: Sequence[Mark], letter: float) -> list[list[Mark]]:
    """Rows of dots, which Tesseract would read as a string of letters."""
    dots = [mark for mark in marks if 2 <= mark.height < 0.4 * letter and mark.width <= 1.5 * mark.height + 1]
    rows: list[list[Mark]] = []
    open_rows: dict[int, list[Mark]] = {}
    tall = np.array([mark[1:] for mark in marks if mark.height >= 0.5 * letter]).reshape(-1, 4)
    for dot in sorted(dots, key=lambda dot: dot.left):
        beside = (open_rows.get(dot.bottom + rise) for rise in (0, -1, 1, -2, 2))
        row = next((row for row in beside if row and _leads_to(row[-1], dot, letter, tall)), None)
        if row is None:
            rows.append(row := [])
        row.append(dot)
        open_rows[dot.bottom] = row
    return [row for row in rows if len(row) >= _FEWEST_LEADER_DOTS]


def _leads_to(last: Mark, dot: Mark, letter: float, tall: NDArray[np.int_]) -> bool:
    if not 0 < dot.left - last.right < _LEADER_STEP * letter:
        return False
    # The stops in "B.&R.R.R." have letters between them.
    left, top, right, bottom = tall.T
    middle = (left + right) / 2
    return not np.any(
        (last.right < middle) & (middle < dot.left) & (top < dot.bottom) & (bottom > dot.top - letter / 2)
    )
