"""The other figures that limit a train's weight or length: tons per brake, allowances and numbers of cars."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from loaders import phrases
from loaders.fact import Detail, Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import read_engine_list
from loaders.facts.stretches import read_stretch
from loaders.records import Block, Cell, Row, Table
from loaders.tables.lookup import whole_number


class _Figure(NamedTuple):
    """A kind of figure, known by its column's header or, failing that, by the table's caption."""

    kind: str
    unit: str
    header: re.Pattern[str]
    caption: re.Pattern[str] = re.compile("")


_CARS = re.compile(r"\b(?:number of|no\.) cars\b", re.I)
_FIGURES = (
    _Figure("tons_per_operative_brake", "ton", re.compile(r"tons per operative brake", re.I)),
    _Figure("dynamic_brake_tonnage", "ton", re.compile(r"dynamic brake.*axle", re.I)),
    _Figure("tonnage_allowance", "lb", re.compile(r"\bfor each\b.*\bcar\b", re.I), re.compile(r"allowance", re.I)),
    _Figure("car_limit", "car", _CARS, re.compile(r"maximum (?:number of )?cars", re.I)),
)
_TONNAGE = re.compile("tonnage")
_ALLOWANCE = re.compile(r"\b(\d{1,4}) (Ms|tons?) (for each [^,.]{5,120})")
_PER_BRAKE = re.compile(r"[Mm]aximum tonnage per operative brake[^\d]{0,60}(\d{2,3}) tons")


def read(context: Context) -> Iterator[Fact]:
    for table in context.tables:
        for column, header in enumerate(table.columns):
            figure = next((f for f in _FIGURES if f.header.search(header) and f.caption.search(table.caption)), None)
            if figure and column:
                yield from _in_column(context, table, column, figure)
    for sentence, _ in context.saying(_TONNAGE, "tonnage"):
        yield from _in_words(context, sentence.block, Fact("", sentence.source, sentence.span), sentence.text)
    for table, row in context.rows():
        if _TONNAGE.search(text := " ".join(cell.text for cell in row.cells)):
            yield from _in_words(context, table, Fact("", row.key, row.span), text)


def _in_column(context: Context, table: Table, column: int, figure: _Figure) -> Iterator[Fact]:
    for row in table.rows:
        for cell in row.cells:
            value = whole_number(cell.text, "lbs?|pounds|tons|cars") if cell.column == column else None
            if value:
                fact = Fact(figure.kind, row.key, row.span, value, figure.unit, cell.text, context.line(table))
                yield _described(context, replace(fact, suspect=row.suspect), table, row, cell)


def _described(context: Context, fact: Fact, table: Table, row: Row, figure: Cell) -> Fact:
    """Take what the other cells of the row, and the figure's own header, say."""
    details: dict[str, Detail] = {}
    conditions = [row.group] if row.group else []
    places: list[str] = []
    for cell in row.cells:
        header, count = table.columns[cell.column], whole_number(cell.text, "lbs?|pounds|tons")
        if cell is figure or (count and cell.column > 0):
            continue
        if count:
            details["cars" if _CARS.search(header) else "units"] = count
        elif header.lower() in ("from", "to"):
            places += context.gazetteer.stations_in(cell.text) or (cell.text,)
        elif re.search(r"\btype\b|\bclass\b", header, re.I):
            fact = replace(fact, engines=read_engine_list(cell.text.lstrip(". ")).labels)
        elif stretch := read_stretch(cell.text):
            places = list(stretch.ends)
        else:
            conditions.append(cell.text)
    header = table.columns[figure.column]
    if axles := re.search(r"(\d)-axle", header, re.I):
        details["axles"] = int(axles[1])
    if fact.kind in ("tonnage_allowance", "dynamic_brake_tonnage"):
        conditions.append(header)
    if not places and fact.kind == "car_limit":
        places = list(next(iter(context.gazetteer.stretches_in(context.lead_in(table))), ()))
    condition = "; ".join(conditions) or None
    return replace(
        fact, places=tuple(places), stretch=len(places) == 2, condition=condition, details=(*details.items(),)
    )


def _in_words(context: Context, part: Block | Table, fact: Fact, text: str) -> Iterator[Fact]:
    if re.search(r"\btonnage\b.{0,40}\badd\b", text):
        for added in _ALLOWANCE.finditer(text):
            allowance = replace(fact, kind="tonnage_allowance", line=context.line(part), condition=added[3])
            yield replace(allowance, value=int(added[1]), unit="Ms" if added[2] == "Ms" else "ton", printed=added[1])
    if limit := _PER_BRAKE.search(text):
        before, after = text[: limit.end()], text[limit.end() :]
        where = before if context.gazetteer.stations_in(before) else context.lead_in(part)
        exception = after.partition("except")[2].strip(" .")
        yield replace(
            fact,
            kind="tons_per_operative_brake",
            value=int(limit[1]),
            unit="ton",
            printed=limit[1],
            line=context.line(part),
            places=context.gazetteer.stations_in(where),
            mileposts=phrases.mileposts(where)[:2],
            condition=before.partition(",")[0] if before.startswith("With") else None,
            exceptions=(exception,) if exception else (),
        )
