"""Dittos, and blank cells that stand for the cell above."""

import re

from loaders.cleaning import abridged
from loaders.tables.cells import names_direction
from loaders.tables.grid import Grid, Line

_DITTO = re.compile(r"(?<!\S)(?:[\"“”〃]|''|,,|do\.|ditto)(?!\S)", re.I)
_NOT_THE_NAME = re.compile(r"\([^()]*\)|(?<!\S)\d[\d,.]*(?!\S)")
_CODED = re.compile(r"M\.? ?P\.?[ -]?\d|[A-Z]{1,2}-[A-Z\d]|\d")
_FIGURE_HEADER = re.compile(r"\bM\.? ?P\b|mile ?post|\bsignal|\bnumber|\bno\b", re.I)
_PLACE_PREFIX = re.compile(r"[A-Z][\w .]{2,30}: ")


def fill_down(grid: Grid, *, is_list: bool) -> None:
    dashed = any(cell.startswith("—") for line in grid.body for cell in line.cells[1:2])
    header = grid.columns[0] if grid.columns else ""
    subjects = (is_list or dashed or bool(header)) and not _FIGURE_HEADER.search(header)
    above: dict[int, str] = {}
    for line in grid.body:
        _resolve_dittos(line, above)
        if subjects and not line.text(0) and not _is_damaged(line) and _is_a_subject(above.get(0, "")):
            line.filled[0] = above[0]
        _carry_place(line, above.get(0, ""))
        if len(line.used) > 1 or is_list:
            above |= {column: abridged(line.text(column)) for column in line.used}


def _is_damaged(line: Line) -> bool:
    """A row that is doubted, or has lost its other cells too, has probably lost its first and not left it blank."""
    return bool(line.suspect) or (len(line.used) == 1 and len(line.cells) > 2)


def _is_a_subject(text: str) -> bool:
    """A milepost or signal number is one row's own; a blank under it is a loss, not a repeat."""
    return bool(text) and not _CODED.match(text)


def _resolve_dittos(line: Line, above: dict[int, str]) -> None:
    for column in line.used:
        text = line.text(column)
        dittos = list(_DITTO.finditer(text)) if column in above and not text.isdigit() else []
        if not dittos:
            continue
        before, after = text[: dittos[0].start()], text[dittos[-1].end() :]
        # Beside other words, a ditto repeats the name or unit above, not its figures or its brackets.
        repeated = " ".join(_NOT_THE_NAME.sub("", above[column]).split()) if before or after else above[column]
        line.filled[column] = f"{before}{repeated}{after}"


def _carry_place(line: Line, above: str) -> None:
    """ "Eastward trains" under "Alkali: Westward trains" is still at Alkali."""
    prefix = _PLACE_PREFIX.match(above)
    label = line.text(0)
    if prefix and names_direction(above) and names_direction(label.partition(" ")[0]) and len(label.split()) <= 2:
        line.filled[0] = prefix[0] + label
