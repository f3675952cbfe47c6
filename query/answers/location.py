"""How closely a fact is tied to the place that a question names."""

from collections import deque
from collections.abc import Iterable
from enum import IntEnum
from functools import cached_property

from query.facts import FactRecord
from query.names import BookNames
from query.question.slots import Question
from query.question.words import key, word_list


class Fit(IntEnum):
    ELSEWHERE = 0
    BOOK = 1  # the fact names no place
    WIDER_LINE = 2  # the subdivision that the question's branch or station is part of
    LINE = 3
    TOUCHES = 4  # a stretch that ends at the station, or a place on the line or at one end of the stretch
    WITHIN = 5  # a stretch that takes in the question's place
    EXACT = 6
    # At the milepost, and on a route that agrees with the stations named beside it.
    FROM_THERE = 7
    TO_THERE = 8
    ON_ROUTE = 9


class Location:
    """A question's place, as one book knows it."""

    def __init__(self, question: Question, book: BookNames) -> None:
        self.book = book
        self.mileposts = question.mileposts
        self.stations = [iri for station in question.stations for iri in station.iris if iri in book.places]
        self.named_lines = {iri for iri in question.line_iris if iri in book.places}
        self.lines = book.lines_within(self.named_lines)
        self.is_named = bool(self.mileposts or self.stations or self.lines)

    @cached_property
    def wider_lines(self) -> set[str]:
        """The lines that the named branch is part of or, with no line named, that the stations lie on."""
        inner = self.named_lines or self.stations
        lines = {line for iri in inner for line in self.book.places[iri]["lines"]}
        return lines | {wider for line in lines for wider in self.book.places[line]["lines"]}

    @cached_property
    def branch_stations(self) -> set[str]:
        """A branch is named for a station on it, and some tables give that station and not the branch."""
        return self._namesakes(self.named_lines)

    @cached_property
    def branch_ends(self) -> set[str]:
        return self._namesakes(self.book.places)

    def _namesakes(self, lines: Iterable[str]) -> set[str]:
        places = self.book.places
        stems = {_stem(places[iri]["name"]) for iri in lines if places[iri]["kind"] == "branch"}
        return {iri for iri, place in places.items() if key(place["name"]) in stems} if stems else set()

    def is_on_line(self, fact: FactRecord) -> bool:
        ends = {*fact.territory_iris, *(fact.stretch_iris or ())}
        return fact.line_iri in self.lines or bool(ends & self.branch_stations)

    def fit(self, fact: FactRecord) -> Fit:
        if not (fact.mileposts or fact.place_iris or fact.territory_iris):
            return self._fit_of_line(fact)
        if self.lines and fact.line_iri and not self.is_on_line(fact) and (fact.mileposts or not self.stations):
            return Fit.ELSEWHERE
        if self.mileposts:
            fit = self._fit_of_mileposts(fact)
            return self._fit_of_route(fact) if fit == Fit.EXACT and self.stations else fit
        if self.stations:
            return self._fit_of_stations(fact)
        return Fit.TOUCHES if self.is_on_line(fact) else Fit.ELSEWHERE

    def _fit_of_route(self, fact: FactRecord) -> Fit:
        if len(self.stations) > 1 and fact.one_way and len(fact.territory_iris) == 2:
            starts, ends = fact.territory_iris[0] == self.stations[0], fact.territory_iris[1] == self.stations[-1]
            return Fit(Fit.EXACT + starts + 2 * ends)
        if set(self.stations) <= {*fact.territory_iris, *fact.place_iris}:
            return Fit.ON_ROUTE
        on_their_line = all(fact.line_iri in self.book.places[station]["lines"] for station in self.stations)
        return Fit.FROM_THERE if on_their_line else Fit.EXACT

    def _fit_of_line(self, fact: FactRecord) -> Fit:
        if fact.line_iri is None:
            return Fit.BOOK
        if fact.line_iri in self.named_lines:
            return Fit.LINE
        return Fit.WIDER_LINE if fact.line_iri in self.wider_lines else Fit.ELSEWHERE

    def _fit_of_mileposts(self, fact: FactRecord) -> Fit:
        low, high = min(self.mileposts), max(self.mileposts)
        if fact.mileposts and (min(fact.mileposts), max(fact.mileposts)) == (low, high):
            return Fit.EXACT
        if len(fact.mileposts) == 2:
            start, end = sorted(fact.mileposts)
            inside = start <= low <= end if low == high else start < high and low < end
            return Fit.EXACT if inside and low == high else Fit.WITHIN if inside else Fit.ELSEWHERE
        span = self._span(fact)
        if span and span[0] <= low and high <= span[1]:
            return Fit.WITHIN
        return Fit.TOUCHES if fact.place_iris.intersection(self.stations) else Fit.ELSEWHERE

    def _fit_of_stations(self, fact: FactRecord) -> Fit:
        named, ends = set(self.stations), fact.stretch_iris or (() if fact.mileposts else fact.territory_iris)
        if ends and set(ends) == named:
            backwards = fact.one_way and list(ends) != self.stations
            return Fit.ELSEWHERE if backwards else Fit.EXACT
        if not fact.stretch_iris and named <= fact.place_iris:
            return Fit.EXACT
        span = self._span(fact)
        places = [self._positions(station, fact.line_iri) for station in named]
        if span and all(each and span[0] <= _middle(each) <= span[1] for each in places):
            return Fit.WITHIN
        touches = named & fact.place_iris or named == set(fact.territory_iris)
        return Fit.TOUCHES if touches else Fit.ELSEWHERE

    def _span(self, fact: FactRecord) -> tuple[float, float] | None:
        """The mileposts of a fact's stretch: printed, or those of the stations at its ends."""
        ends = [[milepost] for milepost in fact.mileposts]
        if len(ends) < 2:
            stations = fact.stretch_iris or (fact.place_iris if ends else ())
            ends += [self._positions(station, fact.line_iri) for station in stations]
        if len(ends) != 2 or not all(ends):
            return None
        return min(map(_middle, ends)), max(map(_middle, ends))

    def _positions(self, station: str, line: str | None) -> list[float]:
        return [miles for on, miles in self.book.places[station]["positions"] if on == line]

    def along(self, facts: list[FactRecord]) -> list[FactRecord]:
        """The milepost ranges from the first station named to the second: a whole table, or a run of its rows."""
        whole = [fact for fact in facts if fact.mileposts and list(fact.territory_iris) == self.stations]
        return whole or [fact for fact in facts if len(fact.mileposts) == 2 and self._lies_between(fact, facts)]

    def _lies_between(self, fact: FactRecord, table: list[FactRecord]) -> bool:
        """The table's own rows place a station best, where they name it."""
        rows = [each for each in table if each.line_iri == fact.line_iri]
        ends = [
            [miles for each in rows if station in each.place_iris for miles in each.mileposts]
            or self._positions(station, fact.line_iri)
            for station in self.stations
        ]
        if len(ends) != 2 or not all(ends):
            return False
        start, end = map(_middle, ends)
        runs_that_way = not fact.direction or (fact.mileposts[0] < fact.mileposts[1]) == (start < end)
        return runs_that_way and min(fact.mileposts) < max(start, end) and min(start, end) < max(fact.mileposts)

    def route(self, facts: Iterable[FactRecord]) -> list[list[FactRecord]]:
        """The facts on each leg of the shortest chain of stretches through the named stations; none without one."""
        legs: dict[str, dict[str, list[FactRecord]]] = {}
        for fact in facts:
            if fact.stretch_iris:
                for start, end in [fact.stretch_iris] if fact.one_way else [fact.stretch_iris, fact.stretch_iris[::-1]]:
                    legs.setdefault(start, {}).setdefault(end, []).append(fact)
        self._add_stations_between(legs)
        chains = [_chain(legs, *pair) for pair in zip(self.stations, self.stations[1:], strict=False)]
        return [leg for chain in chains for leg in chain] if all(chains) else []

    def _add_stations_between(self, legs: dict[str, dict[str, list[FactRecord]]]) -> None:
        """Split a stretch at a named station whose milepost lies inside it."""
        ends = {*legs, *(end for onward in legs.values() for end in onward)}
        for station in (each for each in self.stations if each not in ends):
            for start, end, facts in [(a, b, facts) for a, onward in legs.items() for b, facts in onward.items()]:
                at = [self._positions(each, facts[0].line_iri) for each in (start, station, end)]
                if all(at) and sorted(map(_middle, at))[1] == _middle(at[1]):
                    legs[start].setdefault(station, facts)
                    legs.setdefault(station, {}).setdefault(end, facts)


def _chain(legs: dict[str, dict[str, list[FactRecord]]], start: str, end: str) -> list[list[FactRecord]]:
    reached: dict[str, list[list[FactRecord]]] = {start: []}
    waiting = deque([start])
    while waiting and end not in reached:
        station = waiting.popleft()
        for onward, facts in legs.get(station, {}).items():
            if onward not in reached:
                reached[onward] = [*reached[station], facts]
                waiting.append(onward)
    return reached.get(end, [])


def _middle(mileposts: list[float]) -> float:
    return (sorted(mileposts)[len(mileposts) // 2] + sorted(mileposts)[(len(mileposts) - 1) // 2]) / 2


def _stem(name: str) -> tuple[str, ...]:
    return tuple(word for word in key(name) if word not in word_list("line_words"))
