"""Which stations of different books are one place.

A name is not enough: two states can each have a Fairview on one railroad. Two stations of one name are linked when
their books are editions of one division, when both books name the same neighbour beside them, or when the station is
a main terminal in both, which is where divisions and railroads meet.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from kg.compiled import Digest
from kg.iris import slug

_TERMINALS_PER_BOOK = 8  # the most mentioned stations of a book count as its terminals
_FEWEST_TERMINAL_MENTIONS = 5


class _Station(NamedTuple):
    iri: str
    name: str
    book: str
    division: str | None
    neighbours: frozenset[str]
    terminal: bool


def shared_places(books: list[Digest]) -> Iterator[tuple[str, str, list[str]]]:
    """The key, name and stations of each place that several books name."""
    namesakes = defaultdict(list)
    for book in books:
        for station in _stations(book):
            namesakes[slug(station.name)].append(station)
    for key, stations in sorted(namesakes.items()):
        groups = [group for group in _linked(stations) if len(group) > 1]
        for position, group in enumerate(groups):
            first = min(group, key=stations.index)
            yield f"{key}-{first.book}" if position else key, first.name, [station.iri for station in group]


def _stations(book: Digest) -> Iterator[_Station]:
    stations = sorted((place for place in book["places"] if place["kind"] == "station"), key=lambda p: -p["mentions"])
    names = {place["name"] for place in stations}
    for rank, place in enumerate(stations):
        terminal = rank < _TERMINALS_PER_BOOK and place["mentions"] >= _FEWEST_TERMINAL_MENTIONS
        neighbours = frozenset(slug(name) for name in place["neighbours"] if name in names)
        yield _Station(place["iri"], place["name"], book["id"], book["division_iri"], neighbours, terminal)


def _linked(stations: list[_Station]) -> list[list[_Station]]:
    groups: list[list[_Station]] = []
    for station in stations:
        joined = [group for group in groups if any(_same(station, other) for other in group)]
        groups = [group for group in groups if group not in joined]
        groups.append([member for group in joined for member in group] + [station])
    return sorted(groups, key=lambda group: min(map(stations.index, group)))


def _same(one: _Station, other: _Station) -> bool:
    same_division = one.division is not None and one.division == other.division
    return same_division or bool(one.neighbours & other.neighbours) or (one.terminal and other.terminal)
