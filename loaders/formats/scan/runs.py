"""Chain a page's letters into runs: the stretches of a line between wide gaps."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage  # type: ignore[import-untyped]

from loaders.formats.scan.marks import Mark

# In heights of a letter.
_SMALL = 0.5
_TALLEST = 6
_REACH = 0.5
_CORE = 0.2

_MOST_BROKEN_PIECES = 2


@dataclass
class Run:
    """Letters on one baseline. Lengths are in pixels."""

    baseline: float
    ascent: float  # of its tallest letters
    marks: list[Mark] = field(default_factory=list)

    @property
    def box(self) -> tuple[int, int, int, int]:
        _, lefts, tops, rights, bottoms = zip(*self.marks, strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    def spaces(self) -> list[int]:
        """The middle of each gap that is surely a space between words."""
        gaps = []
        marks = sorted(self.marks, key=lambda mark: mark.left)
        before = marks[0]
        for mark in marks[1:]:
            # A "1" is as wide as other figures in the type, but not in ink.
            are_figures = min(before.height, mark.height) > 0.88 * self.ascent
            ones = are_figures * sum(one.width < 0.52 * one.height for one in (before, mark))
            gaps.append((mark.left - before.right - 0.13 * ones * self.ascent, (mark.left + before.right) // 2))
            before = max(before, mark, key=lambda one: one.right)
        between_letters = sorted(gap for gap, _ in gaps)[len(gaps) // 3] if len(gaps) > 3 else 0
        return [middle for gap, middle in gaps if gap > max(0.26 * self.ascent, 2 * between_letters)]


def find_runs(marks: Sequence[Mark], shape: tuple[int, ...], letter: float) -> tuple[list[Run], list[Mark]]:
    """The runs, with their stops and commas, and the small marks that belong to none."""
    letters = [mark for mark in marks if _SMALL * letter <= mark.height < _TALLEST * letter]
    small = [mark for mark in marks if mark.height < _SMALL * letter and mark.width * mark.height > letter / 5]
    runs = [_measure(chain) for chain in _chains(letters, shape, letter)]
    long = [run for run in runs if len(run.marks) > _MOST_BROKEN_PIECES and run.ascent > 0]
    # The tail of a "g" often prints apart from its bowl, and is no run of its own.
    owners = _owners(long, shape, reaches=(0,))
    short = []
    for run in runs:
        if len(run.marks) <= _MOST_BROKEN_PIECES and run.ascent > 0:
            if (owner := _owner(run.marks[0], owners)) >= 0:
                long[owner].marks += run.marks
            else:
                short.append(run)
    runs = long + short
    strays: list[Mark] = []
    owners = _owners(runs, shape, reaches=(0.9, 0))
    for mark in small:
        (runs[owner].marks if (owner := _owner(mark, owners)) >= 0 else strays).append(mark)
    return runs, strays


def _chains(letters: Sequence[Mark], shape: tuple[int, ...], letter: float) -> list[list[Mark]]:
    """Only the middle of each letter reaches out, so that a descender does not catch the line below."""
    cores = np.zeros(shape, bool)
    for mark in letters:
        middle, core = (mark.top + mark.bottom) // 2, int(_CORE * min(mark.height, 1.5 * letter)) + 1
        reach = int(_REACH * min(1.2 * mark.height, 2 * letter))
        cores[max(middle - core, 0) : middle + core, max(mark.left - reach, 0) : mark.right + reach] = True
    labels, _ = ndimage.label(cores)
    chains = defaultdict(list)
    for mark in letters:
        chains[labels[(mark.top + mark.bottom) // 2, mark.left]].append(mark)
    return list(chains.values())


def _measure(chain: list[Mark]) -> Run:
    tallest = max(mark.height for mark in chain)
    standing = [mark for mark in chain if mark.height > 0.45 * tallest] or chain
    # Descenders and brackets hang below the baseline, and only quotation marks end above it.
    bottoms = sorted(mark.bottom for mark in standing)
    ascents = sorted((baseline := bottoms[len(bottoms) // 3]) - mark.top for mark in standing)
    return Run(baseline, ascents[len(ascents) * 96 // 100], chain)


def _owners(runs: Sequence[Run], shape: tuple[int, ...], reaches: Sequence[float]) -> NDArray[np.int32]:
    """For each pixel, the run whose line passes over it, or -1. A later reach overrides an earlier one."""
    owners = np.full(shape, -1, np.int32)
    for reach in reaches:
        for index, run in enumerate(runs):
            left, _, right, _ = run.box
            beyond = int(reach * run.ascent)
            top, bottom = int(run.baseline - 1.15 * run.ascent), int(run.baseline + 0.33 * run.ascent)
            owners[max(top, 0) : bottom, max(left - beyond, 0) : right + beyond] = index
    return owners


def _owner(mark: Mark, owners: NDArray[np.int32]) -> int:
    return int(owners[(mark.top + mark.bottom) // 2, [mark.left, mark.right - 1]].max())


def join_close(runs: Sequence[Run]) -> list[Run]:
    """The runs line by line, with those that a hyphen or a stop links made one."""
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda run: run.baseline):
        first = lines[-1][0] if lines else None
        if not first or run.baseline - first.baseline > 0.3 * max(run.ascent, first.ascent):
            lines.append([])
        lines[-1].append(run)
    return [run for line in lines for run in _join_line(sorted(line, key=lambda run: run.box[0]))]


def _join_line(line: Sequence[Run]) -> list[Run]:
    joined = [line[0]]
    for run in line[1:]:
        last = joined[-1]
        if run.box[0] - last.box[2] < 0.85 * max(run.ascent, last.ascent):
            longer = max(last, run, key=lambda one: len(one.marks))
            ascent = max(last.ascent, run.ascent)
            joined[-1] = Run(longer.baseline, ascent, last.marks + run.marks)
        else:
            joined.append(run)
    return joined
