"""A book read back from its graph: sections, and in each the clauses and tables in printed order."""

import re
from collections import defaultdict
from typing import NamedTuple

from query.desk import Desk
from query.graph import Description, iri_term
from query.names import BookNames

_WORDS = re.compile(r"[A-Za-z0-9]+")


class Cell(NamedTuple):
    text: str = ""
    printed: str | None = None  # where the words read are not those printed, as under a ditto mark
    footnotes: tuple[str, ...] = ()


class Row(NamedTuple):
    iri: str
    first: int
    last: int
    group: str | None
    cells: tuple[Cell, ...]  # one for each column
    doubts: tuple[str, ...]
    corrected: bool


class Table(NamedTuple):
    caption: str  # less what the heading and clauses above it already say
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    footnotes: tuple[str, ...]


class Passage(NamedTuple):
    iri: str
    first: int
    last: int
    rule: str | None
    topic: str | None
    text: str  # empty for a table
    table: Table | None
    doubts: tuple[str, ...]
    corrected: bool


def sections_of(desk: Desk, book: BookNames) -> list[str]:
    return desk.in_order(desk.graph.subjects("eli:is_part_of", book.iri))


def rules_of(desk: Desk, section: str) -> list[str]:
    return _members(desk, section, "?member a rk:Rule")


def passages_in(desk: Desk, section: str) -> list[Passage]:
    members = _members(desk, section, "{ ?member a rk:Clause } UNION { ?member a rk:Table }")
    doubts = _doubts(desk, section)
    return [_passage(desk, iri, doubts) for iri in members]


def headed_cells(desk: Desk, row: str) -> list[tuple[str, str]]:
    """A row's cells with their headers, after the heading that it stands under. Empty for what is not a row."""
    graph = desk.graph
    cells = [(graph.objects(cell, "column")[0], desk.text(cell)) for cell in graph.subjects("row", row)]
    cells.sort(key=lambda cell: graph.objects(cell[0], "position"))
    groups = [("Under", group) for group in graph.objects(row, "rowGroup")]
    return groups + [(desk.label(column), text) for column, text in cells if text]


def _members(desk: Desk, section: str, pattern: str) -> list[str]:
    rows = desk.graph.select(f"SELECT ?member {{ ?member rk:section {iri_term(section)} . {pattern} }}")
    return sorted({iri for (iri,) in rows}, key=lambda iri: _printed_order(desk, iri))


def _printed_order(desk: Desk, iri: str) -> tuple[int, int, str]:
    """Of things on one line, "12-2" comes before "12-10"."""
    return desk.first_line(iri), len(iri), iri


def _doubts(desk: Desk, section: str) -> dict[str, tuple[str, ...]]:
    """Why each passage, or a fact read from it, may be misread."""
    pattern = f"?x rk:section {iri_term(section)} ; rk:suspect ?why OPTIONAL {{ ?x rk:source ?source }}"
    reasons = defaultdict(set)
    for thing, source, reason in desk.graph.select(f"SELECT ?x ?source ?why {{ {pattern} }}"):
        reasons[source or thing].add(reason)
    return {iri: tuple(sorted(each)) for iri, each in reasons.items()}


def _passage(desk: Desk, iri: str, doubts: dict[str, tuple[str, ...]]) -> Passage:
    said = desk.graph.describe(iri)
    return Passage(
        iri=iri,
        first=said["firstLine"][0],
        last=said["lastLine"][0],
        rule=said.get("rule", [None])[0],
        topic=said.get("topic", [None])[0],
        text=said.get("text", [""])[0],
        table=None if "text" in said else _table(desk, iri, doubts),
        doubts=doubts.get(iri, ()),
        corrected="correction" in said,
    )


def _table(desk: Desk, iri: str, doubts: dict[str, tuple[str, ...]]) -> Table:
    graph = desk.graph
    parts = {part: graph.objects(part, "position") for part in graph.subjects("table", iri)}
    columns = sorted((part for part in parts if parts[part]), key=parts.__getitem__)
    rows = sorted((part for part in parts if not parts[part]), key=lambda row: _printed_order(desk, row))
    read = tuple(_row(desk, row, columns, doubts.get(row, ())) for row in rows)
    in_cells = {note for row in read for cell in row.cells for note in cell.footnotes}
    return Table(
        caption=_caption(desk, iri),
        columns=tuple(map(desk.label, columns)),
        rows=read,
        footnotes=tuple(sorted(set(graph.objects(iri, "footnote")) - in_cells)),
    )


def _caption(desk: Desk, table: str) -> str:
    graph = desk.graph
    caption: str = next(iter(graph.objects(table, "caption")), "")
    above, clauses = graph.objects(table, "topic"), graph.objects(table, "leadIn")
    for clause in clauses:
        clauses += [each for each in graph.objects(clause, "leadIn") if each not in clauses]
    for text in sorted([*above, *map(desk.text, clauses)], key=len, reverse=True):
        caption = caption.replace(text, "")
    return caption.lstrip(" .:;").rstrip()


def _row(desk: Desk, iri: str, columns: list[str], doubts: tuple[str, ...]) -> Row:
    said = desk.graph.describe(iri)
    cells = {cell["column"][0]: _cell(cell) for cell in map(desk.graph.describe, desk.graph.subjects("row", iri))}
    return Row(
        iri=iri,
        first=said["firstLine"][0],
        last=said["lastLine"][0],
        group=said.get("rowGroup", [None])[0],
        cells=tuple(cells.get(column, Cell()) for column in columns),
        doubts=doubts,
        corrected="correction" in said,
    )


def _cell(said: Description) -> Cell:
    text = said.get("text", [""])[0]
    printed = said.get("printed", ["" if "inherited" in said else text])[0]
    is_reread = _WORDS.findall(printed) != _WORDS.findall(text)
    return Cell(text, printed if is_reread else None, tuple(said.get("footnote", ())))
