"""Engine classes, with their numbers and dimensions."""

import re
from collections.abc import Iterator

from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines
from loaders.facts.engine_legends import Legend, read_legend
from loaders.facts.engine_rosters import RosterEntry, column_entry
from loaders.records import Row, Span, Table
from loaders.tables.lookup import text_at

_DEFINITION = re.compile(
    r"(?P<name>[A-Z][A-Za-z .-]{3,40}(?:ENGINE|[Ee]ngine))[sS]? ?[—–:-] ?[Ii]ncludes? (?P<members>.+)"
)


def read(context: Context) -> Iterator[Fact]:
    legend = read_legend(context.outline)
    for table in context.tables:
        yield from _classes_in_rows(table, context.roster(table), legend)
        yield from _classes_in_columns(table, legend)
    for paragraph in context.paragraphs:
        if defined := _DEFINITION.search(paragraph.text[:2000]):
            yield _defined_class(defined, paragraph.key, paragraph.span)


def _classes_in_rows(table: Table, entries: dict[str, RosterEntry], legend: Legend) -> Iterator[Fact]:
    for row in table.rows:
        entry = entries.get(row.key)
        if entry and entry.engines.labels and (entry.engines.numbers or entry.details):
            yield _engine_class(entry, legend, row, row.span)


def _classes_in_columns(table: Table, legend: Legend) -> Iterator[Fact]:
    """In a table printed sideways the classes are columns, and the lines at its foot describe them."""
    for index, row in enumerate(table.rows):
        if not re.match(r"numbers|nos\b", row.label, re.I):
            continue
        foot = [near.span for near in table.rows[max(0, index - 2) : index + 3] if _is_in_header(near, table)]
        for header in table.columns[1:]:
            entry = column_entry(header)
            if foot and entry.engines.labels and entry.engines.numbers:
                yield _engine_class(entry, legend, row, Span(foot[0].first, foot[-1].last))


def _is_in_header(row: Row, table: Table) -> bool:
    return len(table.columns) > 1 and text_at(row, 1) in table.columns[1].split(" / ")


def _engine_class(entry: RosterEntry, legend: Legend, row: Row, span: Span) -> Fact:
    details = legend.explain(entry.engines.labels[0]) | entry.details
    units, horsepower = details.pop("units", 1), details.get("horsepower")
    if isinstance(units, int) and isinstance(horsepower, int):
        details["horsepower"] = horsepower // units  # the roster gives that of all the units together
    return Fact(
        "engine_class",
        row.key,
        span,
        engines=entry.engines.labels,
        engine_numbers=entry.engines.numbers,
        details=tuple(details.items()),
        suspect=row.suspect,
    )


def _defined_class(defined: re.Match[str], source: str, span: Span) -> Fact:
    """ "DIESEL ROAD ENGINE—Includes all XY-7 and XY-9 units"."""
    members = find_engines(defined["members"])
    name = defined["name"].title()
    models = [label for label in members.labels if label.lower() != name.lower()]
    details = (("includes", ", ".join(models)),) if models else ()
    return Fact("engine_class", source, span, engines=(name,), engine_numbers=members.numbers, details=details)
