"""Typed facts as flat records, read from the graph."""

import re
from dataclasses import dataclass
from typing import Any

from query.graph import Description, Graph

Ranges = tuple[tuple[int, int], ...]

# Properties that the record has a field for, or that only link to other resources. The rest are its details.
_NOT_DETAILS = frozenset(
    """type book section rule source wasDerivedFrom firstLine lastLine value hasUnit printedValue line printedPlaces
    place fromPlace toPlace oneWay territoryStart territoryEnd startMilepost endMilepost lowMilepost highMilepost
    direction train running scope printedEngines engineClass carClass numberRange bound exceptedClass exceptedRange
    barsClass undecidedClass equipment track trackName structure structureName condition conditional exception
    printedRules changesRule notedIn suspect""".split()  # noqa: SIM905
)


@dataclass(frozen=True, slots=True, eq=False)
class FactRecord:
    """Fields that end in `_iri` or `_iris` link to resolved resources; names beside them are as printed."""

    iri: str
    kind: str
    book_iri: str
    section_iri: str
    rule_iri: str | None
    source_iri: str
    noted_in_iri: str | None
    first: int
    last: int
    value: int | float | None
    unit: str | None
    printed: str | None
    line_iri: str | None
    places: tuple[str, ...]
    place_iris: frozenset[str]
    stretch_iris: tuple[str, str] | None
    one_way: bool
    territory_iris: tuple[str, ...]
    mileposts: tuple[float, ...]
    direction: str | None
    trains: tuple[str, ...]
    running: str | None
    scope: str | None
    engines: tuple[str, ...]
    engine_iris: frozenset[str]
    engine_numbers: Ranges
    bound: str | None
    excepted_iris: frozenset[str]
    excepted_numbers: Ranges
    barred_iris: frozenset[str]
    undecided_iris: frozenset[str]
    equipment: str | None
    track: str | None
    structure: str | None
    condition: str | None
    exceptions: tuple[str, ...]
    changes: tuple[str, ...]
    details: dict[str, Any]
    suspect: str | None

    @property
    def order(self) -> tuple[str, int, str, int]:
        """Sorts facts as their books print them."""
        source, _, count = self.iri.rpartition(".")
        return self.book_iri, self.first, source, int(count)

    def covers(self, milepost: float) -> bool:
        return bool(self.mileposts) and min(self.mileposts) <= milepost <= max(self.mileposts)


def read_fact(graph: Graph, iri: str) -> FactRecord:
    said = graph.describe(iri)

    def one(name: str) -> Any:
        return said.get(name, [None])[0]

    def code(name: str) -> str | None:
        return graph.codes.get(one(name))

    def printed(name: str) -> tuple[str, ...]:
        return tuple(one(name).split(" | ")) if name in said else ()

    def each(*names: str) -> tuple[Any, ...]:
        return tuple(value for name in names for value in said.get(name, ()))

    return FactRecord(
        iri=iri,
        kind=next(graph.codes[kind] for kind in said["type"] if kind in graph.codes),
        book_iri=one("book"),
        section_iri=one("section"),
        rule_iri=one("rule"),
        source_iri=one("source"),
        noted_in_iri=one("notedIn"),
        first=one("firstLine"),
        last=one("lastLine"),
        value=one("value"),
        unit=code("hasUnit"),
        printed=one("printedValue"),
        line_iri=one("line"),
        places=printed("printedPlaces"),
        place_iris=frozenset(each("place")),
        stretch_iris=(one("fromPlace"), one("toPlace")) if "fromPlace" in said and "toPlace" in said else None,
        one_way=bool(one("oneWay")),
        territory_iris=each("territoryStart", "territoryEnd"),
        mileposts=tuple(map(float, each("startMilepost", "endMilepost"))),
        direction=code("direction"),
        trains=tuple(graph.codes[train] for train in each("train")),
        running=code("running"),
        scope=code("scope"),
        engines=printed("printedEngines"),
        engine_iris=frozenset(each("engineClass")),
        engine_numbers=_ranges(graph, each("numberRange")),
        bound=code("bound"),
        excepted_iris=frozenset(each("exceptedClass")),
        excepted_numbers=_ranges(graph, each("exceptedRange")),
        barred_iris=frozenset(each("barsClass")),
        undecided_iris=frozenset(each("undecidedClass")),
        equipment=one("equipment"),
        track=one("trackName"),
        structure=one("structureName"),
        condition=one("condition"),
        exceptions=each("exception"),
        changes=printed("printedRules"),
        details=_details(said),
        suspect=one("suspect"),
    )


def _ranges(graph: Graph, iris: tuple[str, ...]) -> Ranges:
    return tuple(sorted((graph.objects(iri, "firstNumber")[0], graph.objects(iri, "lastNumber")[0]) for iri in iris))


def _details(said: Description) -> dict[str, Any]:
    return {
        re.sub("([A-Z])", r"_\1", name).lower(): said[name][0] if len(said[name]) == 1 else said[name]
        for name in sorted(said.keys() - _NOT_DETAILS)
    }
