"""A line's speed limits against its mileposts.

One subdivision can hold several routes over the same mileposts, so limits are gathered under the heading that the
book prints them beneath, and two headings are never joined.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from statistics import median_low
from typing import NamedTuple

from query import phrasing
from query.desk import Desk
from query.facts import FactRecord
from query.graph import iri_term
from query.sparql.spreadsheet import spreadsheet_csv

COLUMNS = (
    "book", "line", "route", "direction", "trains", "from_milepost", "to_milepost", "mph", "places", "remarks",
    "condition", "suspect", "drawn", "file", "line_start", "line_end",
)  # fmt: skip

# "DL 71.5" is a milepost in another road's numbering; "MP 71.5" and "TO 71.5" are not.
_MARKED_MILEPOST = re.compile(r"\b(?!(?:MP|TO|AND|AT)\b)([A-Z&]{2,6}) (\d{1,4}(?:\.\d{1,3})?)")
_OTHER_NUMBERING = "a milepost is in another numbering"
_OUT_OF_ORDER = "the mileposts run against the other rows"
_SEVERAL_ROUTES = "several routes share mileposts of this table, which names none of them"
_FEWEST_IN_ORDER = 3  # rows that must agree on an order before another is doubted


class Limit(NamedTuple):
    fact: FactRecord
    trains: str  # whom it is for: a kind of train, a column, some engines
    low: float
    high: float  # equal to `low` at a bridge or other single point
    mph: float
    left_out: str | None  # why it cannot be drawn on this route's mileposts

    @property
    def remarks(self) -> str:
        return phrasing.join([self.fact.track, self.fact.structure, *self.fact.exceptions])


class Station(NamedTuple):
    milepost: float
    name: str
    iri: str


class Route(NamedTuple):
    name: str
    limits: tuple[Limit, ...]  # as printed
    stations: tuple[Station, ...]

    @property
    def drawn(self) -> list[Limit]:
        return [limit for limit in self.limits if not limit.left_out]

    @property
    def trains(self) -> list[str]:
        return list(dict.fromkeys(limit.trains for limit in self.limits))

    def only(self, trains: str) -> "Route":
        return self._replace(limits=tuple(limit for limit in self.limits if limit.trains == trains))


def speed_profile(desk: Desk, line: str) -> list[Route]:
    """The routes of a line, given by its IRI: those that the book heads with their ends, then the rest."""
    stated = desk.select_facts(f"?fact rk:line {iri_term(line)} ; a rk:SpeedLimit .", [desk.names.book_of(line)])
    by_heading = defaultdict(list)
    for fact in filter(_is_located, stated):
        by_heading[_heading(desk, fact)].append(fact)
    tables = [tuple(_limits(desk, facts)) for facts in by_heading.values()]
    headed = [limits for limits in tables if limits[0].fact.territory_iris]
    others = [_unless_ambiguous(limits, headed) for limits in tables if not limits[0].fact.territory_iris]
    is_plain = _has_one_territory(stated)
    return [
        Route(_name(desk, limits[0].fact), limits, _stations(desk, line, limits, is_plain))
        for limits in headed + others
    ]


def profile_csv(desk: Desk, line: str, routes: Iterable[Route]) -> str:
    book = desk.names.book_of(line)
    rows = (
        [
            *(book.id, desk.label(line), route.name, fact.direction, limit.trains),
            *(fact.mileposts[0], fact.mileposts[-1], limit.mph, "; ".join(fact.places), limit.remarks),
            *(fact.condition, fact.suspect, f"no: {limit.left_out}" if limit.left_out else "yes"),
            *(book.digest["file"], fact.first, fact.last),
        ]
        for route in routes
        for limit in route.limits
        for fact in [limit.fact]
    )
    return spreadsheet_csv([COLUMNS, *rows])


def _is_located(fact: FactRecord) -> bool:
    """A lone milepost may be one end of "MP 12 to the yard board", so it counts only at a structure."""
    if fact.value is None or fact.unit != "mph" or fact.equipment:
        return False
    return fact.scope == "territory" if len(fact.mileposts) == 2 else bool(fact.mileposts and fact.structure)


def _has_one_territory(stated: list[FactRecord]) -> bool:
    """If so, every station with a milepost on the line is on it. If not, one may be up a branch."""
    plain = (fact for fact in stated if fact.scope == "territory")
    ends = (fact.territory_iris or (not fact.mileposts and fact.stretch_iris) for fact in plain)
    return len({frozenset(each) for each in ends if each}) <= 1


def _unless_ambiguous(limits: tuple[Limit, ...], headed: list[tuple[Limit, ...]]) -> tuple[Limit, ...]:
    """A table that names no route is not drawn if two routes pass over any of its mileposts."""
    direction = limits[0].fact.direction
    spans = [
        (min(limit.low for limit in drawn), max(limit.high for limit in drawn), drawn[0].fact)
        for drawn in ([limit for limit in route if not limit.left_out] for route in headed)
        if drawn and (not direction or drawn[0].fact.direction in (None, direction))
    ]
    for limit in limits:
        passing = {frozenset(fact.territory_iris) for low, high, fact in spans if low < limit.high and limit.low < high}
        if len(passing) > 1:
            return tuple(each._replace(left_out=_SEVERAL_ROUTES) for each in limits)
    return limits


def _group(desk: Desk, fact: FactRecord) -> str:
    return next(iter(desk.graph.objects(fact.source_iri, "rowGroup")), "")


def _heading(desk: Desk, fact: FactRecord) -> tuple[object, ...]:
    """Where no territory is named, nothing shows that two tables share their mileposts."""
    within = fact.territory_iris or tuple(desk.graph.objects(fact.source_iri, "table")) or fact.source_iri
    return within, fact.direction, _group(desk, fact)


def _name(desk: Desk, fact: FactRecord) -> str:
    group, ends = _group(desk, fact), " to ".join(map(desk.label, fact.territory_iris))
    name = group or ends or desk.label(fact.line_iri or "")
    if fact.direction and fact.direction not in name.lower():
        name += f", {fact.direction}"
    return name


def _trains(fact: FactRecord) -> str:
    column, backward = fact.details.get("column_name"), "running backward" * (fact.running == "backward")
    kinds = " and ".join(train.replace("_", " ") for train in sorted(fact.trains))
    named = ", ".join(filter(None, [kinds, backward, phrasing.engines(fact)]))
    if column is not None:
        return f"Column {column}: {named}" if named else f"Column {column}"
    return named[:1].upper() + named[1:] or "All trains"


def _limits(desk: Desk, facts: list[FactRecord]) -> Iterator[Limit]:
    rows = {fact.source_iri: fact for fact in facts}
    marks = {row: _numberings(desk, fact) for row, fact in rows.items()}
    usual = Counter(mark for each in marks.values() for mark in each).most_common(1)[0][0]
    orders = Counter(map(_order, rows.values()))
    for fact in facts:
        order, left_out = _order(fact), None
        if set(marks[fact.source_iri]) != {usual}:
            left_out = _OTHER_NUMBERING
        elif order and fact.territory_iris and orders[order] == 1 and orders[-order] >= _FEWEST_IN_ORDER:
            left_out = _OUT_OF_ORDER
        yield Limit(fact, _trains(fact), min(fact.mileposts), max(fact.mileposts), fact.value or 0, left_out)


def _order(fact: FactRecord) -> int:
    return (fact.mileposts[-1] > fact.mileposts[0]) - (fact.mileposts[-1] < fact.mileposts[0])


def _numberings(desk: Desk, fact: FactRecord) -> list[str]:
    """The mark printed before each of a row's mileposts, or ""."""
    label = next(iter(desk.graph.objects(fact.source_iri, "rowLabel")), "")
    marked = {float(miles): mark for mark, miles in _MARKED_MILEPOST.findall(label)}
    return [marked.get(milepost, "") for milepost in fact.mileposts]


def _stations(desk: Desk, line: str, limits: tuple[Limit, ...], is_plain: bool) -> tuple[Station, ...]:
    """Those that the route's own rows or heading name, at a milepost that the book gives them there."""
    drawn = [limit for limit in limits if not limit.left_out]
    if not drawn:
        return ()
    low, high = min(limit.low for limit in drawn), max(limit.high for limit in drawn)
    stations = []
    for iri, place in desk.names.book_of(line).places.items():
        given = [miles for on, miles in place["positions"] if on == line and low <= miles <= high]
        rows = [limit for limit in drawn if iri in limit.fact.place_iris]
        named = [miles for miles in given if any(row.low <= miles <= row.high for row in rows)]
        at_an_end = [miles for miles in given if miles in (low, high) and iri in drawn[0].fact.territory_iris]
        if found := named or at_an_end or (given if is_plain else []) or _beside(rows):
            stations.append(Station(median_low(found), place["name"], iri))
    return tuple(sorted(stations))


def _beside(rows: list[Limit]) -> list[float]:
    """A row such as "12.4 to 13.1 (Borax)" has the name beside its last milepost. The shortest such row errs least."""
    alone = sorted((row for row in rows if len(row.fact.place_iris) == 1), key=lambda row: row.high - row.low)
    return [row.fact.mileposts[-1] for row in alone[:1]]
