"""Rows, list items and sentences in one shape, so that a reader need not care how a book laid them out."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from loaders import phrases
from loaders.fact import Detail, Fact
from loaders.places import Gazetteer
from loaders.records import Block, Span

_OFFSET = re.compile(r"\b((?:(?:[\w½¼¾.,]+ )(?:miles?|feet) )?(?:east|west|north|south) of|near) $", re.I)
_CONDITION = re.compile(
    r"\b(?:[Ww]hen|[Ww]hile|[Ii]f|[Uu]nless|[Uu]ntil)\b(?! practicable)[^;—|]{3,200}?(?=[,;)]| \||\.?$| must\b| will\b)"
)
# In "Mill tracks, except the lead; Ore dock spur" the exception ends where the next item begins.
_NEXT_ITEM = re.compile(r"; (?=[A-Z])")
_EXCEPTION = re.compile(r"\bexcept(?: that)?\b:? ?(.{3,300})", re.I)


@dataclass(frozen=True, slots=True)
class Statement:
    """One row, list item or sentence, with what it inherits."""

    gazetteer: Gazetteer = field(repr=False, compare=False)
    source: str
    span: Span
    block: Block
    text: str
    lead: str = ""  # the words that introduce its list
    setting: str = ""  # the headings over it
    location: str = ""  # the part that says where, its own or that of the item above
    parts: tuple[str, ...] = ()  # the rest, cell by cell
    cells: tuple[tuple[str, str], ...] = ()  # (header, text)
    own_text: str = ""  # without the cells taken from the row above
    columns: str = ""  # all the headers of its table
    places: tuple[str, ...] = ()
    line: str | None = None
    suspect: str | None = None

    @property
    def body(self) -> str:
        return tidy(", ".join(self.parts))

    def under(self, header: str) -> str:
        """The text of its first cell whose header matches, or ""."""
        return next((text for name, text in self.cells if _is_headed(header, name)), "")

    def has_column(self, header: str) -> bool:
        return _is_headed(header, self.columns)

    def fact(self, kind: str, **fields: Any) -> Fact:
        """A fact with its source, line and places, unless `fields` say otherwise. Empty strings count as absent."""
        stated: dict[str, Any] = {"line": self.line, "places": self.places}
        stated |= {name: None if value == "" else value for name, value in fields.items()}
        if isinstance(details := stated.get("details"), dict):
            stated["details"] = as_details(details)
        stated["suspect"] = stated.get("suspect") or self.suspect
        return Fact(kind, self.source, self.span, **stated)

    def mileposts(self) -> tuple[float, ...]:
        """Those of a milepost column, or else of its location, or else of the rest."""
        column = phrases.mileposts(self.under(r"^M\.? ?P\b|mile ?post"), bare=True)
        return (column or phrases.mileposts(self.location) or phrases.mileposts(self.text))[:2]

    def offset(self, text: str) -> str:
        """The "2 miles east of" or "near" before the first station in the text."""
        for found in self.gazetteer.find(text)[:1]:
            if offset := _OFFSET.search(text[max(0, found.start - 40) : found.start]):
                return offset[1].lower()
        return ""

    def spots(self, text: str) -> list[tuple[tuple[str, ...], tuple[float, ...]]]:
        """Each station in the text with the milepost printed after it; failing any, its inherited places."""
        found = self.gazetteer.find(text)
        if len(self.gazetteer.stations_in(text)) < 2:
            return [(self.gazetteer.stations_in(text) or self.places, phrases.mileposts(text)[:1])]
        ends = [*(station.start for station in found[1:]), len(text)]
        return [
            ((text[station.start : station.end],), phrases.mileposts(text[station.end : end])[:1])
            for station, end in zip(found, ends, strict=True)
        ]

    def on_line_named_in(self, *texts: str) -> Statement:
        for text in texts:
            if len(named := self.gazetteer.lines_in(text)) == 1:
                return replace(self, line=named[0])
        return self


@lru_cache(maxsize=1024)
def _is_headed(header: str, printed: str) -> bool:
    return bool(re.search(header, printed, re.I))


def searcher(pattern: str, flags: int = 0) -> Callable[[str], re.Match[str] | None]:
    """The search of a pattern in lead-ins and headings. It remembers its answers, since every row of a list asks."""
    return lru_cache(maxsize=64)(re.compile(pattern, flags).search)


def as_details(details: dict[str, Detail | None]) -> tuple[tuple[str, Detail], ...]:
    return tuple((name, value) for name, value in details.items() if value is not None and value != "")


def tidy(text: str) -> str:
    """Without the punctuation that ends a cell or joins it to the next. The stop of "Co." or "N. P." stays."""
    text = text.strip(" ,;:—–-{}\t")
    keeps_stop = re.search(r"\b(?:[A-Z]|Co|Ry|St|Sts|Ave|Jct|Corp|Rd|Dept)\.$", text[-7:])
    return text if keeps_stop else text.rstrip(". ,;:")


def is_gibberish(cell: str) -> bool:
    """For a blank or smudged cell scanners make up prose, which opens with an article as no entry does."""
    return bool(re.match(r"(?i)the ", cell))


def condition_in(text: str) -> str:
    """The first "when", "if" or "unless" clause that is not part of an exception."""
    clause = _CONDITION.search(without_exception(text))
    return tidy(clause[0]) if clause else ""


def exceptions_in(text: str) -> tuple[str, ...]:
    exception = _EXCEPTION.search(text)
    return (tidy(_NEXT_ITEM.split(exception[1])[0]),) if exception else ()


def without_exception(text: str) -> str:
    exception = _EXCEPTION.search(text)
    if exception is None:
        return text
    return "; ".join([tidy(text[: exception.start()]), *map(tidy, _NEXT_ITEM.split(exception[1])[1:])])
