"""Where speed boards and signs stand, and what they govern."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Detail, Fact
from loaders.facts.context import Context
from loaders.records import Row, Table
from loaders.tables.lookup import column_headed, text_at

_BOARD = re.compile(r"speed (?:board|sign)", re.I)
_BEGINNING = re.compile(r"beginning|begins", re.I)
_END = re.compile(r"\bends?\b", re.I)
_READING = re.compile(r"\breading\b", re.I)
_SIGN_LOCATION = re.compile(r"sign locations?", re.I)
_CITY_LIMITS = re.compile(r"city limits", re.I)


def read(context: Context) -> Iterator[Fact]:
    for table in context.tables:
        if column_headed(table, _BOARD) is not None and column_headed(table, _BEGINNING) is not None:
            reader = _board
        elif column_headed(table, _READING) and re.search(r"\bsigns?\b|\bboards?\b", table.caption, re.I):
            reader = _sign
        elif column_headed(table, _SIGN_LOCATION):
            reader = _signs_for_city
        else:
            continue
        for row in table.rows:
            yield from reader(context, table, row)


def _mileposts(row: Row, *columns: int | None) -> tuple[float, ...]:
    return tuple(milepost for column in columns for milepost in phrases.mileposts(text_at(row, column), bare=True))


def _board(context: Context, table: Table, row: Row) -> Iterator[Fact]:
    details: list[tuple[str, Detail]] = [("board_milepost", at) for at in _mileposts(row, column_headed(table, _BOARD))]
    if notes := " ".join(note for cell in row.cells for note in cell.footnotes):
        details.append(("remark", notes))
    if mileposts := _mileposts(row, column_headed(table, _BEGINNING), column_headed(table, _END)):
        yield Fact(
            "speed_board",
            row.key,
            row.span,
            line=context.line(table),
            mileposts=mileposts[:2],
            direction=phrases.direction(table.columns[0]),
            details=tuple(details),
            suspect=row.suspect,
        )


def _sign(context: Context, table: Table, row: Row) -> Iterator[Fact]:
    reading = text_at(row, column_headed(table, _READING))
    if reading and (mileposts := _mileposts(row, 0)):
        track = re.search(r"No\. \d+ Track", reading, re.I)
        reading = reading[: track.start()].rstrip("- ") if track else reading
        yield Fact(
            "speed_sign",
            row.key,
            row.span,
            line=context.line(table),
            mileposts=mileposts[:1],
            direction=phrases.direction(f"{table.columns[0]} {row.group or ''}"),
            track=track[0] if track else None,
            details=(("reading", reading),),
            suspect=row.suspect,
        )


def _signs_for_city(context: Context, table: Table, row: Row) -> Iterator[Fact]:
    line = context.line(table, row.group)
    limits = _mileposts(row, *(n for n, header in enumerate(table.columns) if n and _CITY_LIMITS.search(header)))
    if limits:
        yield Fact("city_limit", row.key, row.span, line=line, places=(row.label,), mileposts=limits[:2])
    reading = re.search(r"reading [\"“]([^\"”]{1,40})", table.caption)
    for column, header in enumerate(table.columns):
        if _SIGN_LOCATION.search(header) and (mileposts := _mileposts(row, column)):
            yield Fact(
                "speed_sign",
                row.key,
                row.span,
                line=line,
                places=(row.label,),
                mileposts=mileposts[:1],
                direction=phrases.direction(header),
                details=(("reading", reading[1]),) if reading else (),
            )
