"""A book's stations and lines: where a text names them, and what the book says of where they lie."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from loaders import phrases
from loaders.fact import Fact, Place, Position
from loaders.places.finding import Found, find_stations
from loaders.places.heads import governing_heads
from loaders.places.lines import find_lines, kind_of_line, line_key
from loaders.places.names import LONGEST_NAME, key
from loaders.places.passages import Passage, passages
from loaders.places.positions import milepost_beside
from loaders.records import Outline, Section, Table

# A milepost or a remark in brackets may follow the first end: "Alkali (MP 4.2) and Borax".
_ASIDE = r"(?: \([^()]{1,30}\)|,? M\.? ?P\.?[- ]?[\d.]+,?)?"
_TO = re.compile(rf"{_ASIDE}(?: (?i:to) | ?[-–] ?)")
_AND = re.compile(rf"{_ASIDE} (?i:and) ")
_BETWEEN = re.compile(r"(?i:between)\b")
_DISTRICT = re.compile(r"(?:[A-Z][\w.-]* ){1,3}(?:District|DISTRICT)")
_LONGEST_DISTRICT = 60
_PLACED_BY_NEIGHBOUR = ("close_clearance", "railroad_crossing", "junction")


class Gazetteer:
    """Built by `learn_gazetteer`. `heads` gives, by block, the stations of the run-in head that governs it."""

    def __init__(
        self, outline: Outline, tables: tuple[Table, ...], stations: list[list[str]], ordinary: frozenset[str]
    ) -> None:
        self._outline = outline
        self._tables = tables
        self._ordinary = ordinary
        self._stations = {spellings[0]: spellings for spellings in stations}
        self._names = {key(printed): spellings[0] for spellings in stations for printed in spellings}
        self._usual = {key(printed): printed for spellings in stations for printed in reversed(spellings)}
        self._found: dict[str, list[Found]] = {}
        self._lines_named: dict[str, tuple[str, ...]] = {}
        self._sections = {section.key: section for section in outline.sections}
        self._lines: dict[str, str] = {}
        own = [line for section in outline.sections for line in section.lines]
        # A district is a line only where it heads a section or rows; elsewhere it is a group of divisions.
        groups = dict.fromkeys(text for table in tables for row in table.rows for text in (row.group, row.label))
        named = (*own, *(group.title() for group in groups if group and _DISTRICT.fullmatch(group)))
        self._districts = {line.lower(): line for line in named if line.endswith("District")}
        for line in (
            *own,
            *self._districts.values(),
            *(line for block in outline.blocks for line in find_lines(block.text)),
        ):
            self._lines.setdefault(line_key(line), line)
        self.heads = governing_heads(outline, self.stations_in, self.lines_in)

    def find(self, text: str) -> list[Found]:
        """Where the text names a station."""
        if text not in self._found:
            self._found[text] = list(find_stations(text, self._names, self._ordinary))
        return self._found[text]

    def stations_in(self, text: str) -> tuple[str, ...]:
        """The stations named, once each, as printed and in printed order. Capitals give way to the usual case."""
        stations = self.find(text)
        return tuple(dict.fromkeys(self._printed(text, found) for found in stations)) if stations else ()

    def station_opening(self, cell: str) -> str | None:
        """The station that opens a location cell into which the next cell has run: "Alkali Oil Co. spur"."""
        words = cell.split()[:LONGEST_NAME]
        openings = (" ".join(words[:count]) for count in range(len(words), 0, -1))
        return next(
            (name for name in openings if name[0].isupper() and name[-1].isalpha() and key(name) in self._names), None
        )

    def stretches_in(self, text: str) -> tuple[tuple[str, str], ...]:
        """The ends of each "A to B", "A-B" and "between A and B". "A and B" is one only where it is all the text."""
        stretches = []
        last_end = -1
        for first, second in pairwise(self.find(text)):
            gap = text[first.end : second.start]
            alone = not (text[: first.start] + text[second.end :]).strip(" .:;,")
            paired = first.start > last_end and (alone or _BETWEEN.search(text, max(0, first.start - 120), first.start))
            if _TO.fullmatch(gap) or (paired and _AND.fullmatch(gap)):
                stretches.append((self._printed(text, first), self._printed(text, second)))
                last_end = second.end
        return tuple(stretches)

    def lines_in(self, text: str) -> tuple[str, ...]:
        """The subdivisions and branches named: "Borax Branch"."""
        if text not in self._lines_named:
            lines = (self._line_named(line) or line for line in find_lines(text))
            self._lines_named[text] = tuple(dict.fromkeys((*lines, *self._districts_in(text))))
        return self._lines_named[text]

    def line_of(self, section: Section) -> str | None:
        """The line that a section is about. Its branches go with a subdivision, but two subdivisions leave it open."""
        main = [line for line in section.lines if kind_of_line(line) == "subdivision"] or section.lines
        return main[0] if len(main) == 1 else None

    @property
    def stations(self) -> tuple[str, ...]:
        return tuple(self._stations)

    def name_of(self, printed: str) -> str | None:
        """The commonest spelling of a station or line; None when the book has no such place."""
        return self._names.get(key(printed)) or self._line_named(printed)

    def mentions(self, outline: Outline, tables: tuple[Table, ...]) -> tuple[tuple[str, str], ...]:
        """Each paragraph or row with each place that it names, inherits or stands under."""
        found: list[tuple[str, str]] = []
        for passage in passages(outline, tables):
            stations = [name for text in passage.texts for name in self.stations_in(text)]
            if not (passage.row and stations):
                stations += self.heads.get(passage.block.key, ())
            lines = [line for text in passage.texts for line in self.lines_in(text)]
            found += [(passage.key, name) for printed in (*stations, *lines) if (name := self.name_of(printed))]
        return tuple(dict.fromkeys(found))

    def places(self, facts: Iterable[Fact]) -> tuple[Place, ...]:
        """Every station and line, with each name that a fact uses among their spellings."""
        facts = tuple(facts)
        spellings = {name: dict.fromkeys(known) for name, known in self._stations.items()}
        lines: dict[str, dict[str, None]] = {line: {} for line in self._lines.values()}
        lies_on: dict[str, Counter[str]] = defaultdict(Counter)
        for fact in facts:
            line = fact.line and (self._line_named(fact.line) or fact.line)
            if line and fact.line:
                lines.setdefault(line, {})[fact.line] = None
            for printed in (*fact.places, *(fact.territory or ())):
                name = self.name_of(printed) or printed
                (lines[name] if name in lines else spellings.setdefault(name, {}))[printed] = None
                lies_on[name].update([line] if line and not fact.suspect else [])
        positions = self._positions(facts, lies_on)
        stations = (
            Place(name, "station", _others(name, known), positions.get(name, ()), self._on(name, lies_on, positions))
            for name, known in spellings.items()
        )
        parents = self._parents()
        routes = (
            Place(name, kind_of_line(name), _others(name, known), (), parents.get(name, ()))
            for name, known in lines.items()
        )
        return tuple(sorted((*stations, *routes), key=lambda place: (place.kind, place.name)))

    def _printed(self, text: str, found: Found) -> str:
        printed = text[found.start : found.end]
        return self._usual[found.key] if printed.isupper() else printed

    def _districts_in(self, text: str) -> Iterator[str]:
        for piece in text.lower().split(" district")[:-1] if self._districts else ():
            words = re.findall(r"[\w.'-]+", piece[-_LONGEST_DISTRICT:])
            names = (" ".join((*words[first:], "district")) for first in range(len(words)))
            yield from islice((self._districts[name] for name in names if name in self._districts), 1)

    def _line_named(self, printed: str) -> str | None:
        return self._lines.get(line_key(printed))

    def _line_at(self, passage: Passage, station_lines: Counter[str]) -> str | None:
        """The line of a milepost: the one named with it, that of its section, or the only one its station is on."""
        named = [line for text in passage.texts for line in self.lines_in(text)]
        if named:
            brief = len(passage.row.cells) < 3 if passage.row else len(phrases.sentences(passage.block.text)) == 1
            return named[0] if brief and len(named) == 1 else None
        section = self._sections[passage.block.section]
        if section.lines:
            return self.line_of(section)
        return next(iter(station_lines)) if len(station_lines) == 1 else None

    def _positions(self, facts: tuple[Fact, ...], lies_on: dict[str, Counter[str]]) -> dict[str, tuple[Position, ...]]:
        """Mileposts printed beside a station's name or, failing those, of the structures listed at it."""
        listed: dict[str, list[Position]] = defaultdict(list)
        for fact in facts:
            one_spot = len(fact.places) == len(fact.mileposts) == 1 and "offset" not in dict(fact.details)
            if fact.kind in _PLACED_BY_NEIGHBOUR and one_spot and fact.line and not fact.suspect:
                name = self.name_of(fact.places[0]) or fact.places[0]
                listed[name].append(Position(fact.line, fact.mileposts[0], fact.source))
        beside: dict[str, list[Position]] = defaultdict(list)
        for name, position in self._printed_positions(lies_on):
            beside[name].append(position)
        return {name: tuple(dict.fromkeys(found)) for name, found in (listed | beside).items()}

    def _printed_positions(self, lies_on: dict[str, Counter[str]]) -> Iterator[tuple[str, Position]]:
        for passage in passages(self._outline, self._tables):
            for text in passage.texts:
                for found in self.find(text):
                    milepost = milepost_beside(text, found.start, found.end)
                    if milepost is not None and (line := self._line_at(passage, lies_on[self._names[found.key]])):
                        yield self._names[found.key], Position(line, milepost, passage.key)

    def _on(
        self, name: str, lies_on: dict[str, Counter[str]], positions: dict[str, tuple[Position, ...]]
    ) -> tuple[str, ...]:
        lines = [line for line, _ in lies_on[name].most_common()]
        return tuple(dict.fromkeys((*lines, *(position.line for position in positions.get(name, ())))))

    def _parents(self) -> dict[str, tuple[str, ...]]:
        """For each branch, the subdivisions whose headings name it or, failing those, whose text does."""
        named: dict[str, list[Section]] = defaultdict(list)
        for block in self._outline.blocks:
            for line in self.lines_in(block.text):
                named[line].append(self._sections[block.section])
        headed: dict[str, list[Section]] = defaultdict(list)
        for section in self._outline.sections:
            for line in section.lines:
                headed[line].append(section)
        parents = {}
        for line, sections in (named | headed).items():
            mains = dict.fromkeys(self.line_of(section) for section in sections if section.kind != "general")
            if kind_of_line(line) == "branch":
                parents[line] = tuple(main for main in mains if main and kind_of_line(main) == "subdivision")
        return parents


def _others(name: str, spellings: Iterable[str]) -> tuple[str, ...]:
    return tuple(printed for printed in spellings if printed != name)
