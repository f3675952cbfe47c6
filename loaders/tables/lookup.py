"""Finding columns, cells and figures in a finished table."""

import re
from functools import lru_cache

from loaders.records import Cell, Row, Table

_WHOLE_NUMBER = re.compile(r"\d{1,3}(?:,\d{3}){1,2}|\d{1,7}")


def column_headed(table: Table, header: re.Pattern[str]) -> int | None:
    """The first column whose header matches."""
    return next((column for column, name in enumerate(table.columns) if header.search(name)), None)


def cell_at(row: Row, column: int | None) -> Cell | None:
    return next((cell for cell in row.cells if cell.column == column), None)


def text_at(row: Row, column: int | None) -> str:
    cell = cell_at(row, column)
    return cell.text if cell else ""


@lru_cache(maxsize=4096)
def whole_number(text: str, unit: str = "") -> int | None:
    """The value of a cell that holds one whole number, and perhaps a unit matching the pattern `unit`."""
    number = _WHOLE_NUMBER.match(text)
    if number and re.fullmatch(rf" ?(?:{unit})?[.,;]?", text[number.end() :], re.I):
        return int(number[0].replace(",", ""))
    return None
