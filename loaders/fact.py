"""Typed facts, and the places that they name."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from loaders.records import Span

Direction = Literal["eastward", "westward", "northward", "southward"]
Train = Literal["passenger", "freight", "mixed", "streamliner", "light_engine"]
Running = Literal["forward", "backward"]
PlaceKind = Literal["station", "subdivision", "branch"]

# How `engines` is meant. Of a track restriction: those listed are barred; they and heavier; only heavier ones; they
# are the heaviest permitted; all but those listed; every engine. `unlisted` is a table's "any engine not listed".
Bound = Literal["listed", "and_heavier", "heavier_than", "heaviest_permitted", "all_except", "all", "unlisted"]

# What a speed limit governs: plain running on a stretch of main track; an engine class; trains handling some
# equipment; a kind of track (sidings, turnouts, curves, yard limits, street crossings); or some other situation.
Scope = Literal["territory", "engine", "equipment", "track", "situation"]

Detail = str | int | float | bool


@dataclass(frozen=True, slots=True)
class Fact:
    """One table cell or stated figure, with everything that it inherits from headers, lead-ins and rows above."""

    kind: str  # "speed_limit"; its class in the ontology is the same words in CamelCase
    source: str  # key of the row or paragraph that states it
    span: Span
    value: int | float | None = None
    unit: str | None = None  # "mph", "ton", "Ms", "lb", "psi", "ft", "in", "mi", "car", "hp", "percent", "minute"
    printed: str | None = None  # the figure as printed
    line: str | None = None  # the subdivision or branch that it lies on: "Borax Branch"
    territory: tuple[str, str] | None = None  # the ends of the headed stretch that its row stands under
    places: tuple[str, ...] = ()  # station names as printed, in printed order
    stretch: bool = False  # `places` is [from, to]
    mileposts: tuple[float, ...] = ()  # one, or two in printed order
    direction: Direction | None = None  # None for both; a stretch printed "A to B" is one-way when `one_way`
    one_way: bool = False
    trains: tuple[Train, ...] = ()  # empty for all
    running: Running | None = None
    scope: Scope | None = None
    engines: tuple[str, ...] = ()  # class labels as printed, one each
    engine_numbers: tuple[tuple[int, int], ...] = ()  # the numbers that the row or sentence is about
    bound: Bound | None = None
    excepted_engines: tuple[str, ...] = ()
    excepted_numbers: tuple[tuple[int, int], ...] = ()
    equipment: str | None = None  # cars or machines, in the book's words
    track: str | None = None  # a track or kind of track, in the book's words
    structure: str | None = None  # a bridge, tunnel, signal, switch, detector or other fixture
    condition: str | None = None  # None only when it holds with no further condition
    exceptions: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()  # of a rule change: the numbers of the base rules
    details: tuple[tuple[str, Detail], ...] = ()  # ("normal_position", "Main track"); each name is an ontology property
    suspect: str | None = None


class Position(NamedTuple):
    """A milepost on a line, and the row or paragraph that gives it."""

    line: str
    milepost: float
    source: str


@dataclass(frozen=True, slots=True)
class Place:
    """A station or line of one book, under its commonest spelling."""

    name: str
    kind: PlaceKind
    spellings: tuple[str, ...] = ()  # the others, as printed
    positions: tuple[Position, ...] = ()
    lines: tuple[str, ...] = ()  # the subdivisions and branches that it lies on, or is part of
