"""What a question says, slot by slot."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from query.engines import Engine
from query.names import BookNames
from query.question.words import Wording

Form = Literal["open", "yes_no", "list", "count"]


class Named(NamedTuple):
    """A station or line, as each book that has one of this name knows it."""

    name: str
    iris: frozenset[str]


class Quantity(NamedTuple):
    value: float
    unit: str


@dataclass(slots=True)
class Question:
    wording: Wording
    books: list[BookNames]  # those that it can be about
    searched: list[BookNames] = field(default_factory=list)  # the same before its places narrow them
    lacking: str | None = None  # a year or place that the library has no book for
    years: list[int] = field(default_factory=list)
    divisions: list[str] = field(default_factory=list)
    # Railroads and divisions that the library has no book of, each with its other names. A book may still speak of one.
    other_railroads: list[tuple[str, ...]] = field(default_factory=list)
    other_divisions: list[str] = field(default_factory=list)
    stations: list[Named] = field(default_factory=list)  # in the order of travel
    lines: list[Named] = field(default_factory=list)
    strange_places: list[str] = field(default_factory=list)  # named like stations, but none of the books in question
    mileposts: list[float] = field(default_factory=list)
    direction: str | None = None
    train: str | None = None
    running: str | None = None
    column: str | None = None
    engine: Engine | None = None
    unknown_engine: str | None = None
    rule: str | None = None
    series: str | None = None
    quantities: list[Quantity] = field(default_factory=list)
    numbers: list[float] = field(default_factory=list)  # of cars, tunnels, signals and the like
    form: Form = "open"
    forbidding: bool = False  # "yes" would mean that it is forbidden
    wants: str | None = None
    units: tuple[str, ...] = ()  # that an answer could be in
    counted: tuple[str, ...] = ()  # the words after "how many"
    kind: str | None = None
    extreme: str | None = None
    compares: bool = False
    corrected: dict[str, str] = field(default_factory=dict)  # typos, and the words read for them

    @property
    def station_iris(self) -> frozenset[str]:
        return frozenset(iri for station in self.stations for iri in station.iris)

    @property
    def line_iris(self) -> frozenset[str]:
        return frozenset(iri for line in self.lines for iri in line.iris)

    def describe(self) -> str:
        """The filled slots in one line, for `--explain`."""
        slots = {
            "asks for": self.wants or self.kind,
            "form": self.form.replace("_", "/") if self.form != "open" else None,
            "books": ", ".join(book.id for book in self.books) if len(self.books) <= 8 else len(self.books),
            "rule": self.rule,
            "line": ", ".join(line.name for line in self.lines),
            "place": " to ".join(station.name for station in self.stations),
            "milepost": " to ".join(f"{milepost:g}" for milepost in self.mileposts),
            "direction": self.direction,
            "train": self.train,
            "running": self.running,
            "engine": self.engine and self.engine.label,
            "figures": ", ".join(f"{value:g} {unit}" for value, unit in self.quantities),
            "typos": ", ".join(f"{typed} as {read}" for typed, read in self.corrected.items()),
        }
        return "; ".join(f"{name}: {value}" for name, value in slots.items() if value)
