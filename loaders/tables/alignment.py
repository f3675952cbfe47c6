"""Putting cells under their own headers when the scanner has not."""

import re

from loaders.knowledge import load
from loaders.tables.cells import pieces
from loaders.tables.grid import Grid, Line, usual_width

_NUMBERS_HEADER = re.compile(r"\b(?:numbers|nos\b)", re.I)
_NUMBER_RUN = re.compile(r"\d+ ?(?:to|-) ?\d+(?: \d+ to \d+)*")


def align(grid: Grid) -> None:
    """Give every row one cell a column, and mark the rows that do not fit."""
    _split_at_leaders(grid)
    _make_room_before_numbers(grid)
    _close_up_header(grid)
    _return_slid_cells(grid)
    named = max((column + 1 for column, name in enumerate(grid.columns) if name), default=0)
    _fit_short_rows(grid, named)
    width = max([named, *(line.used[-1] + 1 for line in grid.body if line.used)])
    grid.columns = (grid.columns + [""] * width)[:width]
    for line in grid.body:
        line.cells = (line.cells + [""] * width)[:width]


def _is_closing(header: str) -> bool:
    return header.lower() in load("tables")["closing_headers"]


def _split_at_leaders(grid: Grid) -> None:
    """A cell with a leader inside it is two cells."""
    for line in grid.body:
        for column in range(len(line.cells) - 1):
            if len(parts := pieces(line.cells[column])) == 2 and not line.cells[column + 1] and len(line.used) > 1:
                line.cells[column : column + 2] = parts
    width = len(grid.columns) or usual_width(grid.body)
    for column in reversed(range(width)):
        rows = [line for line in grid.body if len(line.cells) > column and line.text(column)]
        if 2 * sum(len(pieces(line.cells[column])) > 1 for line in rows) > len(rows):
            _split_column(grid, column, width)
            width += 1


def _split_column(grid: Grid, column: int, width: int) -> None:
    for line in grid.body:
        if column < len(line.cells) <= width:
            *first, last = pieces(line.cells[column]) or [""]
            line.cells[column : column + 1] = [" ".join(first), last] if first else [last, ""]
    if column < len(grid.columns):
        header = grid.columns[column]
        grid.columns.insert(column, grid.columns[column - 1] if column and _is_closing(header) else header)


def _make_room_before_numbers(grid: Grid) -> None:
    """A class label that spills into a second cell pushes the engine numbers one column past their header."""
    for column, header in enumerate(grid.columns):
        if column and _NUMBERS_HEADER.search(header):
            here, after = (
                sum(bool(_NUMBER_RUN.fullmatch(row.text(n))) for row in grid.body) for n in (column, column + 1)
            )
            if after > here and 2 * after > len(grid.body):
                grid.columns.insert(column, grid.columns[column - 1])
            return


def _close_up_header(grid: Grid) -> None:
    """Each header was spread over two columns, but the figures were not."""
    used = sorted({column for line in grid.body for column in line.figures if column})
    headers = list(dict.fromkeys(name.split(" / ")[0] for name in grid.columns[1:] if name))
    spread = sum(map(bool, grid.columns[1:])) == 2 * len(headers)
    if len(used) > 1 and spread and used == list(range(1, len(headers) + 1)):
        grid.columns[1:] = headers
        grid.notes.append(
            f"The header was scanned over {2 * len(used)} columns; its {len(used)} names are read in order."
        )


def _return_slid_cells(grid: Grid) -> None:
    """The whole of a closing column can land below the rows that it belongs to."""
    if len(grid.columns) != 2 or not _is_closing(grid.columns[1]):
        return
    strays = [line for line in grid.body if line.used == [1]]
    owners = grid.body[: len(grid.body) - len(strays)]
    if not strays or any(not line.text(0) for line in owners):
        return
    grid.columns.insert(1, grid.columns[0])
    name = grid.columns[2].lower()
    for line in owners:
        line.cells = [*line.cells, "", ""][:3]
        line.suspect = f"its {name} slid to another row and cannot be matched"
    for line in strays:
        line.cells = ["", "", line.cells[1]]
        line.suspect = f"this {name} slid down from a row above"
    if len(strays) == len(owners):
        for owner, stray in zip(owners, strays, strict=True):
            owner.filled[2] = stray.text(2)
            owner.suspect = f"its {name} slid down to line {stray.numbers[0]} and is matched by order"


def _fit_short_rows(grid: Grid, width: int) -> None:
    """Rows that lost their first cell move right. Others that are short of cells cannot be trusted."""
    if width < 2:
        return
    endings = {line.text(width - 1) for line in grid.body if len(line.cells) >= width} - {""}
    short = [line for line in grid.body if 1 < len(line.cells) < width and len(line.used) > 1]
    one_short = [line for line in short if len(line.cells) == width - 1 and not (line.open_ended and line.figures)]
    lost_first = 2 * sum(line.text(width - 2) in endings for line in one_short) >= len(one_short) > 0
    counts_first = any(0 in line.figures for line in grid.body)
    for line in short:
        if lost_first and len(line.cells) == width - 1 and (line.figures or not counts_first):
            line.cells.insert(0, "")
            line.suspect = "the figure in its first column is lost" if counts_first else None
        elif (
            not line.suspect
            and not (line.open_ended and _some_row_is_full(grid, width))
            and not _ends_in_remarks(grid, line)
        ):
            line.suspect = f"the row has {len(line.cells)} cells under {width} columns, so some may be misplaced"
    for line in grid.body:
        if line.figures and line.figures[-1] >= width and all(grid.columns[1:width]):
            line.suspect = f"the row has {line.figures[-1] + 1} cells under {width} columns, so some may be misplaced"


def _some_row_is_full(grid: Grid, width: int) -> bool:
    return any(len(line.cells) >= width for line in grid.body[:200])


def _ends_in_remarks(grid: Grid, line: Line) -> bool:
    """Blank cells at the end of a line are often not written at all."""
    columns = range(len(line.cells), len(grid.columns))
    return all(re.search(r"remark|note|readout", grid.columns[n], re.I) or not grid.columns[n] for n in columns)
