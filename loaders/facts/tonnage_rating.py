"""Tonnage ratings: what each class of engine may haul over each stretch."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from loaders import phrases
from loaders.fact import Detail, Direction, Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines
from loaders.facts.engine_rosters import RosterEntry, column_entry
from loaders.facts.garbled_stretches import StretchMender
from loaders.facts.stretches import Stretch, read_stretch, read_stretches
from loaders.records import Block, Cell, Row, Table
from loaders.tables.lookup import whole_number

_RATING = re.compile(r"\bratings?\b|\btonnage\b", re.I)
_THOUSANDS_OF_POUNDS = re.compile(r"\bMs\b|(?i:units of 1,?000 (?:lbs|pounds))")
_TONS = re.compile(r"\btons\b|\btonnage rating", re.I)
_NO_RATING = re.compile(r"\bno rating is (?:shown|given)|\bblank\b", re.I)
_FORBIDDEN = re.compile(r"\bnot (?:be )?(?:permitted|allowed)|\bmust not\b|\bprohibited\b", re.I)
_SLID = "the row has gaps where the others have figures, so its figures may have slid"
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
        entries = context.roster(table)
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


def _by_engine_rows(
    context: Context, table: Table, entries: dict[str, RosterEntry], note: str | None
) -> Iterator[Fact]:
    columns = _stretch_columns(context, table)
    rows = [row for row in table.rows if row.key in entries] if columns else []
    gapped = set() if note else _with_gaps(rows, list(columns))
    for row in rows:
        doubt = row.suspect or (_SLID if row.key in gapped else None)
        about = replace(_about(entries[row.key], row), line=context.line(table), suspect=doubt)
        cells = {cell.column: cell for cell in row.cells}
        for column, stretches in columns.items():
            for stretch in stretches if column in cells or note else ():
                fact = _over(about, stretch, phrases.direction(table.columns[column]))
                yield from _ratings(fact, cells.get(column), note)


def _with_gaps(rows: list[Row], columns: list[int]) -> set[str]:
    """The rows with scattered blanks where most have figures. Blanks side by side are just a line not run over."""
    filled = {row.key: used for row in rows if (used := {cell.column for cell in row.cells}.intersection(columns))}
    counts = Counter(column for used in filled.values() for column in used)
    usual = {column for column, count in counts.items() if 3 * count >= 2 * len(filled)}

    def gaps(used: set[int]) -> int:
        return sum(column + 1 in used for column in usual - used)

    return {key for key, used in filled.items() if gaps(used) > 1}


def _by_stretch_rows(context: Context, table: Table) -> Iterator[Fact]:
    entries = {column: column_entry(header) for column, header in enumerate(table.columns) if column}
    if not any(entry.engines for entry in entries.values()):
        return
    mender = StretchMender(context.gazetteer.stations, (row.label for row in table.rows))
    for row in table.rows:
        if any(cell.text in table.columns[cell.column].split(" / ") for cell in row.cells[1:]):
            continue  # a line of the header at the foot
        cells = [cell for cell in row.cells if cell.column and entries[cell.column].engines]
        if 2 * sum((whole_number(cell.text) or 0) > 99 for cell in cells) <= len(cells):
            continue
        where = _stretch_of(context, row, mender)
        for cell in cells:
            fact = replace(_about(entries[cell.column], row), line=context.line(table, row.group), **where)
            yield from _ratings(fact, cell, None)


def _about(entry: RosterEntry, row: Row) -> Fact:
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


def _over(fact: Fact, stretch: Stretch, direction: Direction | None) -> Fact:
    return replace(fact, places=stretch.ends, stretch=True, one_way=stretch.one_way, direction=direction)


def _stretch_of(context: Context, row: Row, mender: StretchMender) -> dict[str, Any]:
    """The fields that say where a row's ratings hold. Its stretch may follow a cell for the line or direction."""
    where: dict[str, Any] = {"direction": phrases.direction(f"{row.group or ''} {row.label}")}
    label = next((cell.text for cell in row.cells[:3] if read_stretch(cell.text)), row.label)
    if stretch := read_stretch(label):
        mileposts = phrases.mileposts(label)
        stations = tuple(end for end in stretch.ends if not phrases.mileposts(end))
        return where | {
            "places": stations,
            "mileposts": mileposts,
            "stretch": not mileposts,
            "one_way": stretch.one_way,
        }
    doubt = f'the stretch "{label}" is garbled'
    ends = mender.ends(label)
    if len(ends) != 2:
        return where | {"places": context.gazetteer.stations_in(label), "suspect": row.suspect or doubt}
    doubt = f"{doubt}, and is read as {ends[0]} to {ends[1]}"
    return where | {"places": ends, "stretch": True, "one_way": True, "suspect": row.suspect or doubt}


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
