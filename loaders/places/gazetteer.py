"""Finding a book's stations and lines in its text."""

import re
from collections.abc import Iterable, Mapping

from loaders.fact import Fact, Place
from loaders.records import Outline, Section, Table

_LINE = re.compile(r"\b((?:[A-Z][A-Za-z]+ ){1,3})(Branch|Subdivision|BRANCH|SUBDIVISION)\b")


class Gazetteer:
    def __init__(self, stations: Mapping[str, str]) -> None:
        self._stations = stations
        self.heads: dict[str, tuple[str, ...]] = {}
        names = "|".join(map(re.escape, sorted(stations, key=len, reverse=True))) or "(?!)"
        self._station = re.compile(rf"\b(?:{names})\b(?! Branch| Subdivision)", re.I)

    def stations_in(self, text: str) -> tuple[str, ...]:
        """The stations named, as printed and in printed order."""
        return tuple(dict.fromkeys(self._station.findall(text)))

    def stretches_in(self, text: str) -> tuple[tuple[str, str], ...]:
        """The ends of each "A to B", "A-B" or "between A and B"."""
        name = self._station.pattern
        return tuple(re.findall(rf"({name})(?: to | and |-)({name})", text, re.I))

    def lines_in(self, text: str) -> tuple[str, ...]:
        """The subdivisions and branches named: "Borax Branch"."""
        return tuple(dict.fromkeys(match[0].title() for match in _LINE.finditer(text)))

    def line_of(self, section: Section) -> str | None:
        """The one line that a section is about."""
        return section.name if section.kind in ("subdivision", "branch") else None

    def name_of(self, printed: str) -> str | None:
        """The commonest spelling of a station or line; None when the book has no such place."""
        return self._stations.get(printed)

    def places(self, facts: Iterable[Fact]) -> tuple[Place, ...]:
        return tuple(Place(name, "station") for name in sorted(self._stations))

    def mentions(self, outline: Outline, tables: tuple[Table, ...]) -> tuple[tuple[str, str], ...]:
        paragraphs = (block for block in outline.blocks if block.kind == "paragraph")
        named = ((block.key, name) for block in paragraphs for name in self.stations_in(block.text))
        return tuple((key, name) for key, name in named if name in self._stations)
