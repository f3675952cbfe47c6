"""Gather a table's printed lines into rows where no rule parts them: a cell that wraps takes several lines."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from loaders.formats.layout.page import clusters
from loaders.formats.layout.spelling import Spelling
from loaders.formats.passages import is_figure

# In ems.
_SAME_PITCH = 0.13
_USUAL_LEADING = 1.2
_WIDEST_LEADING = 1.55
_TIGHTEST_LEADING = 0.9
_MOST_EXTRA_LEAD = 0.27


class CellLine(NamedTuple):
    """One printed line of a table, as the text in each column."""

    cells: Sequence[str]
    pitch: float | None  # ems below the line above; None at the top of a column, or under a rule
    page: int


class GridRow(NamedTuple):
    cells: Sequence[str]
    page: int


def gather_rows(lines: Sequence[CellLine], spelling: Spelling) -> list[GridRow]:
    row_pitch, leading = _row_pitch(lines), _leading(lines)
    tight = min(row_pitch - _SAME_PITCH, (row_pitch + leading) / 2, leading + _MOST_EXTRA_LEAD)
    padded = any(line.pitch is not None and line.pitch < tight for line in lines)
    rows: list[list[CellLine]] = []
    for line in lines:
        if rows and line.pitch is not None and _continues(rows[-1], line, row_pitch, tight if padded else None):
            rows[-1].append(line)
        else:
            rows.append([line])
    return [merge_lines(row, spelling) for row in rows]


def merge_lines(lines: Sequence[CellLine], spelling: Spelling) -> GridRow:
    columns = zip(*(line.cells for line in lines), strict=True)
    return GridRow([spelling.join([text for text in column if text]) for column in columns], lines[0].page)


def stacks_figures(above: CellLine, below: CellLine) -> bool:
    """Whether two lines have a figure each in their last shared column, as rows do and a wrapped cell does not."""
    shared = [pair for pair in zip(above.cells[1:], below.cells[1:], strict=True) if all(pair)]
    return bool(shared) and all(map(is_figure, shared[-1]))


def _row_pitch(lines: Sequence[CellLine]) -> float:
    """The distance from a row's last line to the next row's first."""
    pitches = [line.pitch for line in lines if line.pitch is not None]
    between_figures = [
        below.pitch for above, below in pairwise(lines) if below.pitch is not None and stacks_figures(above, below)
    ]
    if len(between_figures) > len(lines) / 4:
        return median(between_figures)
    groups = clusters(pitches, _SAME_PITCH)
    repeated = [group for group in groups if len(group) > 1 and group[0] > _TIGHTEST_LEADING]
    if len(repeated) > 1:
        return median(repeated[-1])
    # One wider gap among many lines that all look like rows is a break between groups, not the padding of a row.
    like_rows = sum(all(line.cells[:2]) and not any(text[:1].islower() for text in line.cells) for line in lines)
    if repeated and like_rows > max(4, 3 * len(lines) / 4):
        return median(repeated[0])
    return median(groups[-1]) if groups else 0


def _leading(lines: Sequence[CellLine]) -> float:
    """The distance between the lines of one cell, as shown by those that begin in mid-sentence."""
    wrapped = [line for line in lines if all(text[0].islower() for text in line.cells if text)]
    pitches = [line.pitch for line in wrapped if line.pitch is not None and line.pitch > _TIGHTEST_LEADING]
    return median(pitches) if pitches else _USUAL_LEADING


def _continues(row: Sequence[CellLine], line: CellLine, row_pitch: float, tight: float | None) -> bool:
    if stacks_figures(row[-1], line) and row[-1].cells[0] and line.cells[0]:
        return False
    if tight is not None:
        return line.pitch is not None and line.pitch < tight
    # Where rows are set as close as lines, only the words show that a cell has wrapped.
    filled = [(above, text) for above, text in zip(row[-1].cells, line.cells, strict=True) if text]
    return (
        row_pitch < _WIDEST_LEADING
        and len(filled) < sum(any(column) for column in zip(*(part.cells for part in row), strict=True))
        and all(above and _reads_on(above, text) for above, text in filled)
    )


def _reads_on(above: str, text: str) -> bool:
    last_word = above.rpartition(" ")[2]
    return text[0].islower() or above[-1] in ",-" or last_word in ("and", "to", "of", "the", "or", "at", "between")
