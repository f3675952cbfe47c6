"""Which trains must do something at which stations, as lists and sentences about brakes and inspection put it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from loaders import phrases
from loaders.fact import Direction
from loaders.facts.statements import Statement, condition_in, without_exception

_CLAUSE = re.compile(r";|,? and by all |(?<=ward) and (?!\w+ward)")
_INSTEAD = re.compile(r"\binstead of\b|, and (?:in addition|this test|will)\b")


_AT = re.compile(r"\b(?:[Aa]t|departing)(?: the following points?:)? $")
_ALSO = re.compile(r",? (?:and |or )?")


class Stop(NamedTuple):
    place: str
    direction: Direction | None
    words: str  # the clause that names it


def stops_in(statement: Statement, otherwise: str = "") -> Iterator[Stop]:
    """Each station with the direction of its own clause, or else the one in `otherwise`."""
    text = statement.text
    if statement.location and statement.location not in text:
        text = f"{statement.location} {text}"
    for clause in _CLAUSE.split(_INSTEAD.split(without_exception(text))[0]):
        plain = clause.replace(condition_in(clause), "") if statement.parts else clause
        way = phrases.direction(plain) if phrases.directions(plain) else phrases.direction(otherwise)
        is_item = bool(statement.parts or statement.location)
        for place in statement.gazetteer.stations_in(clause) if is_item else _stopped_at(statement, clause):
            yield Stop(place, way, clause)


def _stopped_at(sentence: Statement, clause: str) -> Iterator[str]:
    """Of "trains from Alkali must stop at Borax or Niter", the last two."""
    end = None
    for found in sentence.gazetteer.find(clause):
        opens = not clause[: found.start].strip()
        follows = end is not None and _ALSO.fullmatch(clause, end, found.start)
        if follows or _AT.search(clause[max(0, found.start - 30) : found.start]) or (opens and clause != sentence.text):
            end = found.end
            yield clause[found.start : found.end]


def whole_items(entries: list[Statement]) -> list[Statement]:
    """Without a bare station whose direction the scan has put on the next line, as the next item."""
    followers = [*entries[1:], None]
    return [
        entry
        for entry, after in zip(entries, followers, strict=False)
        if entry.parts or not (after and phrases.directions(after.body) and after.location == entry.location)
    ]
