"""Tonnage ratings: what each class of engine may haul over each stretch."""

import re
from collections.abc import Iterator
from dataclasses import replace

from loaders import phrases
from loaders.fact import Detail, Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines
from loaders.facts.engine_rosters import Entry, column_entry, row_entries
from loaders.facts.tonnage_stretches import Stretch, read_stretch, read_stretches
from loaders.records import Block, Cell, Row, Table
from loaders.tables.lookup import cell_at, whole_number

_RATING = re.compile(r"\bratings?\b|\btonnage\b", re.I)
_THOUSANDS_OF_POUNDS = re.compile(r"\bMs\b|(?i:units of 1,?000 (?:lbs|pounds))")
_TONS = re.compile(r"\btons\b|\btonnage rating", re.I)
_NO_RATING = re.compile(r"\bno rating is (?:shown|given)|\bblank\b", re.I)
_FORBIDDEN = re.compile(r"\bnot (?:be )?(?:permitted|allowed)|\bmust not\b|\bprohibited\b", re.I)
_NEARBY = 6  # blocks


def read(context: Context) -> Iterator[Fact]:
    blocks = context.outline.blocks
    positions = {block.key: index for index, block in enumerate(blocks)}
    for table in context.tables:
        if len(table.columns) < 2:
            continue
        index = positions[table.block]
        above = [table.caption, *table.columns, *(b.text for b in blocks[max(0, index - 3) : index][::-1])]
        nearby = [b for b in blocks[max(0, index - 2) : index + _NEARBY] if b.section == blocks[index].section]
        entries = row_entries(table)
        if entries:
            facts = _by_engine_rows(context, table, entries, _forbidding_note(nearby))
        elif any(_RATING.search(text[:300]) for text in above):
            facts = _by_stretch_rows(context, table)
        else:
            continue
        unit = next(filter(None, map(_unit, above)), None)
        yield from (_in_unit(fact, unit) for fact in facts)


def _unit(text: str) -> str | None:
    return "Ms" if _THOUSANDS_OF_POUNDS.search(text) else "ton" if _TONS.search(text) else None


def _in_unit(fact: Fact, unit: str | None) -> Fact:
    if fact.unit or fact.value is None:
        return fact
    return replace(fact, unit=unit or "ton", suspect=fact.suspect or (None if unit else "the table names no unit"))


def _forbidding_note(blocks: list[Block]) -> str | None:
    notes = (block for block in blocks if block.kind != "tabular" and _NO_RATING.search(block.text))
    return next((note.key for note in notes if _FORBIDDEN.search(note.text)), None)


def _stretch_columns(context: Context, table: Table) -> dict[int, list[Stretch]]:
    headers = {column: _lowest_tier(name) for column, name in enumerate(table.columns) if column}
    ends = {part for header in headers.values() for part in header.split(" to ")[:: max(1, header.count(" to "))]}

    def is_station(name: str) -> bool:
        return name in ends or context.gazetteer.name_of(name) is not None

    worded = {column: header for column, header in headers.items() if not phrases.trains(header)}
    return {column: found for column, header in worded.items() if (found := read_stretches(header, is_station))}


def _lowest_tier(header: str) -> str:
    return next((tier for tier in reversed(header.split(" / ")) if re.search(r" to | and |\w-\w", tier, re.I)), "")


def _by_engine_rows(context: Context, table: Table, entries: dict[str, Entry], note: str | None) -> Iterator[Fact]:
    columns = _stretch_columns(context, table)
    line = context.line(table)
    for row in table.rows:
        if row.key not in entries:
            continue
        for column, stretches in columns.items():
            header = table.columns[column]
            for stretch in stretches:
                fact = replace(_about(entries[row.key], row), line=line, direction=phrases.direction(header))
                yield from _ratings(_over(fact, stretch), cell_at(row, column), note)


def _by_stretch_rows(context: Context, table: Table) -> Iterator[Fact]:
    entries = {column: column_entry(header) for column, header in enumerate(table.columns) if column}
    for row in table.rows:
        if any(cell.text in table.columns[cell.column].split(" / ") for cell in row.cells[1:]):
            continue  # a line of the header at the foot
        cells = [cell for cell in row.cells if cell.column and entries[cell.column].engines]
        if 2 * sum((whole_number(cell.text) or 0) > 99 for cell in cells) <= len(cells):
            continue
        for cell in cells:
            fact = replace(_about(entries[cell.column], row), line=context.line(table, row.group))
            yield from _ratings(_over_label(context, fact, row), cell, None)


def _about(entry: Entry, row: Row) -> Fact:
    details = tuple((name, entry.details[name]) for name in ("units", "horsepower", "owner") if name in entry.details)
    return Fact(
        "tonnage_rating",
        row.key,
        row.span,
        engines=entry.engines.labels,
        engine_numbers=entry.engines.numbers,
        bound=entry.engines.bound,
        details=details,
        suspect=row.suspect,
    )


def _over(fact: Fact, stretch: Stretch) -> Fact:
    return replace(fact, places=(stretch.start, stretch.end), stretch=True, one_way=stretch.one_way)


def _over_label(context: Context, fact: Fact, row: Row) -> Fact:
    fact = replace(fact, direction=phrases.direction(f"{row.group or ''} {row.label}"))
    stretch = read_stretch(row.label)
    if stretch and (mileposts := phrases.mileposts(row.label)):
        stations = tuple(end for end in stretch[:2] if isinstance(end, str) and not phrases.mileposts(end))
        return replace(fact, places=stations, mileposts=mileposts, one_way=stretch.one_way)
    if stretch:
        return _over(fact, stretch)
    doubt = f'the stretch "{row.label}" is garbled'
    return replace(fact, places=context.gazetteer.stations_in(row.label), suspect=fact.suspect or doubt)


def _ratings(fact: Fact, cell: Cell | None, note: str | None) -> Iterator[Fact]:
    if cell is None:
        if note and not fact.suspect:
            yield _forbidden(fact, note)
    elif (cars := whole_number(cell.text, "cars")) and not whole_number(cell.text):
        yield replace(fact, kind="car_limit", value=cars, unit="car", printed=cell.text)
    elif re.fullmatch(r"0\d+", cell.text):
        yield replace(fact, printed=cell.text, suspect=f'"{cell.text}" starts with a zero and may be upside down')
    elif value := whole_number(cell.text, "tons|Ms"):
        rated = _narrowed(replace(fact, value=value, printed=cell.text), cell.footnotes)
        yield rated
        left_out = tuple(label for label in fact.engines if label not in rated.engines)
        if left_out and note:
            yield _forbidden(replace(fact, engines=left_out, engine_numbers=()), note)


def _forbidden(fact: Fact, note: str) -> Fact:
    details: tuple[tuple[str, Detail], ...] = (("permitted", False), ("noted_in", note))
    return replace(fact, details=fact.details + details)


def _narrowed(fact: Fact, footnotes: tuple[str, ...]) -> Fact:
    """A footnote may keep a rating to some of the row's engines."""
    if not footnotes:
        return fact
    fact = replace(fact, condition=" ".join(footnotes))
    only = find_engines(" ".join(note for note in footnotes if re.search(r"\bonly\b", note)))
    if only.labels:
        return replace(fact, engines=only.labels, engine_numbers=only.numbers)
    inside = tuple(run for run in only.numbers if any(low <= run[0] <= high for low, high in fact.engine_numbers))
    return replace(fact, engine_numbers=inside or fact.engine_numbers)
