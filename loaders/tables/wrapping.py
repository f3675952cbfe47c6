"""Rows that run over several lines, and lines that hold several rows."""

import re
from dataclasses import replace

from loaders.tables.cells import names_direction
from loaders.tables.grid import Grid, Line

_CONTINUES = re.compile(r"\{|to |(?!o\b)[a-z]{2}")
_CODE = re.compile(r"[A-Z]{1,2}-\d+")
_BRACED = re.compile(r"^[A-Z]{1,2}-\d+[})]$")
_LEFT_OPEN = re.compile(r"(?:[a-z]-|\w—| or| and| of| the| to)$")
_LONGEST_WRAPPED_LABEL = 5
_MOST_LINES = 5


def join_wrapped(grid: Grid) -> None:
    grid.body = [row for line in _share_figures(grid.body) for row in _unfuse(line)]
    last = len(grid.columns) - 1
    last_is_due = _is_nearly_always_text(grid, last)
    has_subjects = any(grid.columns) or any(line.cells[-1].startswith("—") for line in grid.body if line.cells)
    has_subjects = has_subjects or any(line.figures for line in grid.body)
    rows: list[Line] = []
    for line in grid.body:
        above = rows[-1] if rows else None
        if above is None or above.group != line.group or above.suspect or len(above.numbers) >= _MOST_LINES:
            rows.append(line)
        elif _continues(above, line) or (last_is_due and _completes(above, line, last)):
            _append(above, line)
        elif _is_half_a_label(above, line, has_subjects):
            above.cells = [" ".join(filter(None, above.cells)), *[""] * last]
            _append(above, line)
        else:
            rows.append(line)
    grid.body = rows


def _is_nearly_always_text(grid: Grid, column: int) -> bool:
    if column < 2 or names_direction(grid.columns[column]) or any(column in line.figures for line in grid.body):
        return False
    return 3 * sum(bool(line.text(column)) for line in grid.body) >= 2 * len(grid.body)


def _continues(above: Line, line: Line) -> bool:
    """Whether a line is the rest of the row above."""
    if line.figures or not line.used:
        return False
    first = line.cells[line.used[0]]
    if line.used == [0] and (_CODE.fullmatch(first) or (_BRACED.search(first) and _BRACED.search(above.cells[0]))):
        return len(above.used) > 1
    if above.used == [0] and line.used == [1] and first.startswith(("—", "–", "-")):
        return True
    if line.used[0] > 1 and len(line.cells) > 3:
        return True
    if line.text(0) and len(line.used) > 1:
        return False
    before = above.cells[line.used[0]]
    braced_above = first.startswith("{") and not before.startswith("{")
    left_open = _LEFT_OPEN.search(before) or before.count("(") > before.count(")")
    return bool(before and ((_CONTINUES.match(first) and not braced_above) or (left_open and len(line.used) == 1)))


def _completes(above: Line, line: Line, last: int) -> bool:
    """The row above lacks its last cell and stops in mid-phrase; this line has that cell and no label."""
    if line.text(0) or line.figures or above.text(last) or not line.text(last) or not above.used:
        return False
    return not re.search(r"[a-z]\.$", above.text(above.used[-1]))


def _is_half_a_label(above: Line, line: Line, has_subjects: bool) -> bool:
    if len(above.used) != 1 or len(line.cells) < 2 or not line.text(0):
        return False
    label = above.text(above.used[0])
    if label.endswith((" or", " and")) or _BRACED.match(above.cells[0]):
        return True
    if re.search(r"\d", label):
        return False
    short = len(above.cells[0].split()) <= _LONGEST_WRAPPED_LABEL * len(above.numbers)
    return (
        has_subjects and above.used == [0] and short and not above.figures and not re.search(r"[a-z]{4}[.,;]$", label)
    )


def _append(above: Line, line: Line) -> None:
    cells = list(line.cells)
    first = line.used[0]
    # Wrapped words can land one column to the right of the phrase that they finish.
    if first == 2 and len(cells) > 3 and " " in above.text(1) and re.match(r"[A-Za-z]+ ", line.text(first)):
        cells[1:3] = [cells[2], ""]
    above.cells = [f"{mine} {more}".strip() for mine, more in zip(above.cells, cells, strict=True)]
    above.numbers += line.numbers


def _share_figures(lines: list[Line]) -> list[Line]:
    """Figures printed midway between two rows that have none belong to both."""
    shared = set()
    for index in range(1, len(lines) - 1):
        above, line, below = lines[index - 1 : index + 2]
        if len(line.used) < 2 or line.used != line.figures or line.used[0] == 0:
            continue
        if all(row.text(0) and row.used[-1] < line.used[0] for row in (above, below)):
            for row in (above, below):
                row.cells[line.used[0] :] = line.cells[line.used[0] :]
                row.numbers = sorted(row.numbers + line.numbers)
            shared.add(index)
    return [line for index, line in enumerate(lines) if index not in shared]


def _unfuse(line: Line) -> list[Line]:
    """ "Sidings, except: Alkali siding | 15 8" is two rows."""
    if len(line.cells) != 2 or not re.fullmatch(r"\d{1,3} \d{1,3}", line.text(1)):
        return [line]
    rule, word, exception = line.cells[0].partition("except:")
    if not exception.strip():
        return [replace(line, suspect="two figures stand in one cell")]
    first, second = line.text(1).split()
    return [
        replace(line, cells=[rule + word, first]),
        Line(list(line.numbers), [exception.strip(), second], group=line.group),
    ]
