"""Paragraphs and tables from any format, written out as the lines of a text book."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loaders import limits
from loaders.records import Source

_FIGURE = re.compile(r"\d[\d,.]*")
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\xad\u200b\ufeff\ud800-\udfff]")


class Printed(NamedTuple):
    """A paragraph or a table row, and the page that it is on."""

    text: str
    page: int = 1


# Lines with no blank one between them: a paragraph, a list or a table.
Passage = list[Printed]


class SpanningCell(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1


def tidy(text: str) -> str:
    """Text on one line, with single spaces."""
    return " ".join(_INVISIBLE.sub("", text).split())


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def spread_cells(rows: Sequence[Sequence[SpanningCell]]) -> list[list[str]]:
    """Put each cell under its own column, in rows of equal width.

    A cell over several columns stands in the first. One over several rows is repeated in each, as it holds for each,
    unless it is a header, which would then be read twice.
    """
    first_body_row = next((index for index, row in enumerate(rows) if any(is_figure(cell.text) for cell in row)), 1)
    grid: list[dict[int, str]] = [{} for _ in rows]
    filled = characters = 0
    for index, row in enumerate(rows):
        column = 0
        for cell in row:
            while column in grid[index]:
                column += 1
            covered = grid[index : index + cell.rows]
            filled += cell.columns * len(covered)
            characters += len(cell.text) * len(covered)
            limits.TABLE_WIDTH.check(column + cell.columns, "a table")
            limits.TABLE_CELLS.check(filled)
            limits.TEXT_SIZE.check(characters)
            for below, places in enumerate(covered, index):
                places.update(dict.fromkeys(range(column, column + cell.columns), ""))
                places[column] = cell.text if below == index or below >= first_body_row else ""
    width = max((max(places) + 1 for places in grid if places), default=0)
    limits.TABLE_CELLS.check(width * len(grid))
    return [[places.get(column, "") for column in range(width)] for places in grid]


def table_passage(grid: Iterable[Sequence[str]], page: int = 1) -> Passage:
    return [Printed("\t".join(row), page) for row in grid if any(row)]


def write_source(
    name: str, passages: Iterable[Passage], source_format: str, notes: Sequence[str] = (), *, paged: bool = False
) -> Source:
    printed: list[Printed] = []
    characters = 0
    for passage in filter(None, passages):
        characters += sum(len(line.text) for line in passage)
        limits.TEXT_SIZE.check(characters)
        if printed:
            printed.append(Printed("", printed[-1].page))
        printed += passage
    pages = tuple(line.page for line in printed) if paged else None
    return Source(name, tuple(line.text for line in printed), source_format, pages, tuple(notes))
