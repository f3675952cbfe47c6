"""CSV that a spreadsheet can open without taking any cell for a formula."""

import csv
import io
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"[\t\r\n]|\s*+[=+\-@＝＋－＠]")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")  # a file's name can hold one
_SIGNED_NUMBER = re.compile(r"[+-](?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][+-]?\d++)?")


def spreadsheet_csv(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV, with an apostrophe before any text that starts like a formula. None is an empty cell."""
    written = io.StringIO()
    csv.writer(written).writerows([_inert(cell) for cell in row] for row in rows)
    return written.getvalue()


def _inert(cell: object) -> str:
    text = "" if cell is None else _CONTROLS.sub("\ufffd", str(cell))
    return "'" + text if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text
