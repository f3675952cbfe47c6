"""Tables with no rules between their columns, found by the white space that runs down through their lines."""

from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from loaders import limits
from loaders.formats.layout.galley import Line
from loaders.formats.layout.page import Phrase
from loaders.formats.layout.rows import CellLine, GridRow, gather_rows, merge_lines
from loaders.formats.layout.spelling import Spelling
from loaders.formats.passages import is_figure

# In ems.
_WIDEST_ROW_PITCH = 3.2
_EXTRA_SPACE = 0.25
_INTERLEAVED = 0.85
_FLUSH = 0.3

_FILLS_LINE = 0.75
_MOST_LONE_LINES = 8
_LINES_COMPARED = 12


class _Column(NamedTuple):
    left: float
    right: float


def find_tables(lines: Sequence[Line]) -> Iterator[range]:
    """The runs of lines that are tables."""
    taken = 0
    index = 0
    while index < len(lines):
        if not _is_row(lines, index):
            index += 1
            continue
        last = _last_row(lines, index)
        run = _with_wrapped_cells(lines, range(index, last + 1), taken)
        if _is_table([lines[place] for place in run]):
            yield run
            taken = run.stop
        index = max(last + 1, taken)


def _last_row(lines: Sequence[Line], first: int) -> int:
    last = first
    for index in range(first + 1, len(lines)):
        line, recent = lines[index], lines[max(first, index - _LINES_COMPARED) : index]
        is_inset = line.whole.left > lines[last].cells[0].right or line.whole.text[0].islower()
        if (index - last > _MOST_LONE_LINES and len(line.cells) == 1 and not is_inset) or _ends_table(
            lines, index, last
        ):
            break
        if line.pitch is None or _is_caption(lines, index, last):
            if not _same_columns(recent, _opening(lines[index : index + _LINES_COMPARED])):
                break
        elif line.pitch > _widest_pitch(recent):
            break
        if _is_row(lines, index):
            last = index
    return last


def _is_caption(lines: Sequence[Line], index: int, row: int) -> bool:
    """Whether a lone line may head a new table, as it does unless the rows below keep to the same columns."""
    line = lines[index]
    is_lone = not _is_row(lines, index)
    is_heading = line.whole.text.endswith(":") or line.whole.text.isupper()
    return is_lone and is_heading and index == row + 1 and line.whole.left < lines[row].cells[0].right


def _is_row(lines: Sequence[Line], index: int) -> bool:
    """Whether a line has several cells, or one that is centred beside the wrapped lines of another."""
    line = lines[index]
    if len(line.cells) > 1 or not index or line.pitch is None:
        return len(line.cells) > 1
    above = lines[index - 1].whole
    return line.pitch < _INTERLEAVED and (above.right < line.whole.left or line.whole.right < above.left)


def _ends_table(lines: Sequence[Line], index: int, row: int) -> bool:
    """Whether a line is prose or a heading, and not a long cell of the table that holds `row`."""
    line = lines[index]
    if not _same_size(line, lines[row]):
        return True
    if not _is_prose(line):
        return False
    neighbours = [line, *lines[index + 1 : index + 2]]
    is_interleaved = any(one.pitch is not None and one.pitch < _INTERLEAVED for one in neighbours)
    wraps = any(one.whole.text[0].islower() for one in neighbours) and (index > row or len(neighbours[-1].cells) > 1)
    keeps_to_cell = line.whole.right < lines[row].cells[-1].left or line.whole.left > lines[row].cells[0].right
    return not (is_interleaved or (wraps and keeps_to_cell))


def _is_prose(line: Line) -> bool:
    return len(line.cells) == 1 and (line.whole.width > _FILLS_LINE * line.measure or line.is_piped)


def _same_size(one: Line, other: Line) -> bool:
    """Rows may be in mixed type, but a lone line in larger type than its table's is a heading or prose."""
    ratio = one.whole.size / other.whole.size
    is_lone = len(one.cells) == 1 and one.whole.left < other.cells[0].right and one.whole.text[0].isupper()
    is_lone = is_lone and (one.pitch is None or one.pitch > _INTERLEAVED)
    return 0.75 < ratio < (1.11 if is_lone else 1.25)


def _widest_pitch(recent: Sequence[Line]) -> float:
    """How far down the next row may be: no further than rows have been, once some have been seen."""
    pitches = [line.pitch for line in recent[1:] if line.pitch is not None]
    rows = sum(map(_has_figures, recent))
    return max(pitches) + _EXTRA_SPACE if rows > 2 and pitches else _WIDEST_ROW_PITCH


def _has_figures(line: Line) -> bool:
    return any(is_figure(cell.text) for cell in line.cells[1:])


def _opening(lines: Sequence[Line]) -> Sequence[Line]:
    return lines[: next((index for index, line in enumerate(lines) if _is_prose(line)), len(lines))]


def _same_columns(above: Sequence[Line], below: Sequence[Line]) -> bool:
    """Whether a table goes on at the top of the next column."""
    if not below:
        return False
    # A header wraps over several lines, so only the first rows of figures show a new table's own columns.
    sample = [*below[:3], *[line for line in below if _has_figures(line)][:2]]
    widest = max(len(_columns(above)), len(_columns(sample)))
    together = _columns([*above, *sample])
    return len(together) == widest and all(len(_overlapped(together, cell)) == 1 for cell in below[0].cells)


def _with_wrapped_cells(lines: Sequence[Line], run: range, taken: int) -> range:
    """Take in the lines above and below that hold only part of one cell."""
    inner = [lines[index] for index in run]
    columns = _columns(inner)
    row_pitch = max((line.pitch or 0 for line in inner[1:]), default=_INTERLEAVED)

    def belongs(index: int, pitch: float | None, row: int) -> bool:
        line = lines[index]
        if pitch is None or _ends_table(lines, index, row):
            return False
        under = _overlapped(columns, line.whole)
        is_inset = line.whole.left > columns[0].right
        wraps = pitch < row_pitch - _FLUSH / 2 or line.whole.text[0].islower()
        return pitch < row_pitch + _EXTRA_SPACE and (is_inset or (len(under) == 1 and wraps))

    start, stop = run.start, run.stop
    while start > taken and belongs(start - 1, lines[start].pitch, run.start):
        start -= 1
    while stop < len(lines) and len(lines[stop].cells) == 1 and belongs(stop, lines[stop].pitch, run.stop - 1):
        stop += 1
    return range(start, stop)


def _is_table(lines: Sequence[Line]) -> bool:
    """A lone wide gap is only loose typesetting, unless cells wrap round it."""
    return len(lines) > 1 or len(lines[0].cells) > 2


def _overlapped(columns: Sequence[_Column], cell: Phrase) -> range:
    first = bisect(columns, cell.left, key=lambda column: column.right)
    return range(first, bisect(columns, cell.right, key=lambda column: column.left))


def _columns(lines: Sequence[Line]) -> list[_Column]:
    """The fullest lines set the columns. A phrase that covers several of them spans, and moves none."""
    columns: list[_Column] = []
    for line in sorted(lines, key=lambda line: -len(line.cells)):
        for cell, following in pairwise(line.cells):
            under = _overlapped(columns, cell)
            if len(under) == 1 and under == _overlapped(columns, following):
                # Two cells under one column show that it was a heading over both.
                columns[under.start] = _Column(cell.left, cell.right)
        for cell in line.cells:
            under = _overlapped(columns, cell)
            if not under:
                insort(columns, _Column(cell.left, cell.right))
                limits.TABLE_WIDTH.check(len(columns), "a table")
            elif len(under) == 1 and len(line.cells) > 1:
                old = columns[under.start]
                columns[under.start] = _Column(min(old.left, cell.left), max(old.right, cell.right))
    return columns


def read_table(lines: Sequence[Line], spelling: Spelling) -> list[GridRow]:
    columns = _columns(lines)
    size = median(line.whole.size for line in lines)
    pitches = [None if line.pitch is None or line.under_rule else line.pitch * line.whole.size / size for line in lines]
    cell_lines = [CellLine(_cells(line, columns), pitch, line.page) for line, pitch in zip(lines, pitches, strict=True)]
    if sum(line.under_rule for line in lines[1:]) >= max(3, len(lines) / 4):
        return _close_up(_rows_between_rules(cell_lines, spelling))
    return _close_up(gather_rows(cell_lines, spelling))


def _close_up(rows: Sequence[GridRow]) -> list[GridRow]:
    """Make one column of two that no row fills both of: a header set to the left over figures set to the right."""
    columns: list[Sequence[str]] = []
    for column in zip(*(row.cells for row in rows), strict=True):
        if len(columns) > 1 and not any(left and right for left, right in zip(columns[-1], column, strict=True)):
            columns[-1] = [left or right for left, right in zip(columns[-1], column, strict=True)]
        else:
            columns.append(column)
    return [GridRow(cells, row.page) for cells, row in zip(zip(*columns, strict=True), rows, strict=True)]


def _rows_between_rules(lines: Sequence[CellLine], spelling: Spelling) -> list[GridRow]:
    starts = [index for index, line in enumerate(lines) if line.pitch is None or not index]
    return [merge_lines(lines[start:stop], spelling) for start, stop in pairwise([*starts, len(lines)])]


def _cells(line: Line, columns: Sequence[_Column]) -> list[str]:
    texts: list[list[str]] = [[] for _ in columns]
    for cell in line.cells:
        under = _overlapped(columns, cell)
        column = min(under.start, len(columns) - 1)
        for before, word in zip((None, *cell.words), cell.words, strict=False):
            # Full cells can come as close as words do; the second still begins flush with its column.
            if (
                before
                and column + 1 in under
                and _begins_column(before.right, word.left, word.size, columns[column + 1])
            ):
                column += 1
            texts[column].append(word.text)
    return [" ".join(words) for words in texts]


def _begins_column(after: float, left: float, size: float, column: _Column) -> bool:
    return abs(left - column.left) < _FLUSH * size and left - after > 0.45 * size
