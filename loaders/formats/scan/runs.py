"""Chain a page's letters into runs: the stretches of a line between wide gaps."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from loaders.formats.scan.marks import Mark

# In heights of a letter.
_SMALL = 0.5
_TALLEST = 6
_REACH = 0.5
_CORE = 0.2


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


def find_runs(marks: Sequence[Mark], shape: tuple[int, ...], letter: float) -> tuple[list[Run], list[Mark]]:
    """The runs, with their stops and commas, and the small marks that belong to none."""
    letters = [mark for mark in marks if _SMALL * letter <= mark.height < _TALLEST * letter]
    small = [mark for mark in marks if mark.height < _SMALL * letter and mark.width * mark.height > letter / 5]
    runs = [_measure(chain) for chain in _chains(letters, shape, letter)]
    runs = [run for run in runs if run.ascent > 0]
    strays = _attach(small, runs, shape)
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
    return Run(baseline, ascents[len(ascents) * 85 // 100], chain)


def _attach(small: Sequence[Mark], runs: Sequence[Run], shape: tuple[int, ...]) -> list[Mark]:
    owners = np.full(shape, -1, np.int32)
    for widen in (0.9, 0):
        for index, run in enumerate(runs):
            left, _, right, _ = run.box
            reach = int(widen * run.ascent)
            top, bottom = int(run.baseline - 1.15 * run.ascent), int(run.baseline + 0.3 * run.ascent)
            owners[max(top, 0) : bottom, max(left - reach, 0) : right + reach] = index
    strays = []
    for mark in small:
        owner = owners[(mark.top + mark.bottom) // 2, [mark.left, mark.right - 1]].max()
        (runs[owner].marks if owner >= 0 else strays).append(mark)
    return strays


def join_close(runs: Sequence[Run]) -> list[list[Run]]:
    """Lines across the page, each from left to right, with runs that a hyphen or a stop links made one."""
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda run: run.baseline):
        first = lines[-1][0] if lines else None
        if not first or run.baseline - first.baseline > 0.3 * max(run.ascent, first.ascent):
            lines.append([])
        lines[-1].append(run)
    return [_join_line(sorted(line, key=lambda run: run.box[0])) for line in lines]


def _join_line(line: Sequence[Run]) -> list[Run]:
    joined = [line[0]]
    for run in line[1:]:
        last = joined[-1]
        if run.box[0] - last.box[2] < 0.85 * max(run.ascent, last.ascent):
            longer = max(last, run, key=lambda one: len(one.marks))
            ascent = longer.ascent if len(longer.marks) > 8 else max(last.ascent, run.ascent)
            joined[-1] = Run(longer.baseline, ascent, last.marks + run.marks)
        else:
            joined.append(run)
    return joined
