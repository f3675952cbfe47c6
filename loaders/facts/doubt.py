"""Marking the facts that look misread. No figure is ever changed."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import fields, replace
from itertools import pairwise
from operator import attrgetter
from statistics import median
from typing import NamedTuple

from loaders.fact import Fact

Doubt = tuple[Fact, str]

_NEIGHBOURS = 25  # rows compared on either side
_ALIKE = math.log(1.2)
_OUT = math.log(1.6)
_FAR_OUT = math.log(2)
_USUAL_LOAD_POUNDS = (60_000, 500_000)
_NOT_OF_SCOPE = ("source", "span", "value", "printed", "suspect", "engines", "details")
_scope = attrgetter(*(field.name for field in fields(Fact) if field.name not in _NOT_OF_SCOPE))


class _Comparison(NamedTuple):
    """One row of ratings against another."""

    excesses: dict[Hashable, float]  # for each column, the logarithm of its ratio over that of the whole row
    alike: bool


def mark_suspects(facts: Iterable[Fact]) -> tuple[Fact, ...]:
    """The same facts, with a reason on each doubtful one. A reason that a fact already has comes first."""
    facts = tuple(facts)
    reasons: dict[int, str] = {}
    for check in (_ratings_out_of_line, _odd_figures, _overlaps, _conflicts, _differing_numbers):
        for fact, reason in check(facts):
            reasons.setdefault(id(fact), reason)
    return tuple(
        replace(fact, suspect=fact.suspect or reasons[id(fact)]) if id(fact) in reasons else fact for fact in facts
    )


def _grouped(facts: Iterable[Fact], key: Callable[[Fact], Hashable]) -> Iterable[list[Fact]]:
    groups: dict[Hashable, list[Fact]] = defaultdict(list)
    for fact in facts:
        groups[key(fact)].append(fact)
    return groups.values()


def _ratings_out_of_line(facts: tuple[Fact, ...]) -> Iterator[Doubt]:
    """The rows of a rating table are close to multiples of one another."""
    ratings = (fact for fact in facts if fact.kind == "tonnage_rating" and fact.value)
    rows = [_by_column(row) for row in _grouped(ratings, lambda fact: fact.source)]
    logs = [{column: math.log(fact.value or 1) for column, fact in row.items()} for row in rows]
    for index, row in enumerate(rows):
        if len({fact.value for fact in row.values()}) < 3:
            continue  # held at a ceiling, such as the strength of a coupler
        near = logs[max(0, index - _NEIGHBOURS) : index] + logs[index + 1 : index + _NEIGHBOURS]
        comparisons = [_compare(logs[index], other) for other in near if len(row.keys() & other.keys()) > 2]
        for column, fact in row.items():
            if excess := _excess(comparisons, column):
                expected = round((fact.value or 0) / math.exp(excess) / 100) * 100
                yield fact, f"{fact.printed} is far out of line: the other rows suggest about {expected}"


def _by_column(row: list[Fact]) -> dict[Hashable, Fact]:
    one_stretch = len({fact.places for fact in row}) == 1
    return {(fact.engine_numbers or fact.engines) if one_stretch else fact.places: fact for fact in row}


def _compare(row: dict[Hashable, float], other: dict[Hashable, float]) -> _Comparison:
    """Of two rows given as logarithms."""
    gaps = {column: figure - other[column] for column, figure in row.items() if column in other}
    scale = median(gaps.values())
    alike = abs(scale) < _ALIKE and sum(abs(gap) >= _ALIKE for gap in gaps.values()) <= 1 + len(gaps) // 7
    return _Comparison({column: gap - scale for column, gap in gaps.items()}, alike)


def _excess(comparisons: list[_Comparison], column: Hashable) -> float | None:
    """The logarithm of how far a figure is out, if it is. Less will do when rows just like its own agree."""
    shared = [comparison for comparison in comparisons if column in comparison.excesses]
    if len(shared) < 3:
        return None
    excess = median(comparison.excesses[column] for comparison in shared)
    alike = [comparison.excesses[column] for comparison in shared if comparison.alike]
    confirmed = len(alike) > 1 and abs(median(alike)) > _OUT
    return excess if abs(excess) > (_OUT if confirmed else _FAR_OUT) else None


def _odd_figures(facts: tuple[Fact, ...]) -> Iterator[Doubt]:
    low, high = _USUAL_LOAD_POUNDS
    for fact in facts:
        if fact.kind == "load_limit" and fact.unit == "lb" and not low <= (fact.value or low) <= high:
            yield fact, f"{fact.printed} is far from any usual weight of a loaded car"
    for row in _grouped((fact for fact in facts if fact.kind == "speed_limit" and fact.value), lambda f: f.source):
        passenger = [fact for fact in row if "passenger" in fact.trains and "freight" not in fact.trains]
        fastest = max(passenger, key=lambda fact: fact.value or 0, default=None)
        for fact in row:
            same_track = fastest and (fact.mileposts, fact.places) == (fastest.mileposts, fastest.places)
            if fastest and same_track and "freight" in fact.trains and (fact.value or 0) > (fastest.value or 0) + 10:
                yield fact, f"freight trains are given {fact.value} mph but passenger trains only {fastest.value}"


def _overlaps(facts: tuple[Fact, ...]) -> Iterator[Doubt]:
    """The ranges of one territory follow one another; only an exception lies inside another range."""
    plain = (
        fact
        for fact in facts
        if fact.kind == "speed_limit" and fact.scope == "territory" and len(fact.mileposts) == 2
        if fact.territory and not fact.condition and not fact.track and "exception_to" not in dict(fact.details)
    )

    def column(fact: Fact) -> Hashable:
        return (
            fact.line,
            fact.territory,
            fact.direction,
            fact.trains,
            fact.running,
            fact.engines,
            dict(fact.details).get("column"),
        )

    for group in _grouped(plain, column):
        for first, second in pairwise(sorted(group, key=lambda fact: sorted(fact.mileposts))):
            if min(second.mileposts) < max(first.mileposts) and first.source != second.source:
                yield first, f"its mileposts overlap those on line {second.span.first}"
                yield second, f"its mileposts overlap those on line {first.span.first}"


def _conflicts(facts: tuple[Fact, ...]) -> Iterator[Doubt]:
    """Two figures for the very same thing."""
    stated = [fact for fact in facts if fact.kind in ("speed_limit", "tonnage_rating", "load_limit") and fact.value]
    located = [fact for fact in stated if fact.engines or fact.stretch or len(fact.mileposts) == 2]
    figures: dict[tuple[str, Hashable], dict[float | None, list[Fact]]] = defaultdict(lambda: defaultdict(list))
    for fact in located:
        scope = _scope(fact), tuple(detail for detail in fact.details if detail[0] != "remark")
        for engine in fact.engines or ("the same stretch",):
            figures[engine, scope][fact.value].append(fact)
    for (subject, _), by_value in figures.items():
        for value, same in by_value.items():
            other = next((facts[0] for differing, facts in by_value.items() if differing != value), None)
            for fact in same:
                if other and other.source != fact.source and not other.suspect:
                    yield fact, f"line {other.span.first} gives {other.value} {other.unit} for {subject}"


def _differing_numbers(facts: tuple[Fact, ...]) -> Iterator[Doubt]:
    """A class listed again with nearly the same numbers. The rarer reading is doubted, or both if neither is."""
    classes = (fact for fact in facts if fact.kind == "engine_class" and fact.engine_numbers)
    for group in _grouped(classes, lambda fact: (fact.engines, dict(fact.details).get("owner"))):
        counts = Counter(fact.engine_numbers for fact in group)
        examples = {fact.engine_numbers: fact for fact in reversed(group)}
        for fact in group:
            for numbers, count in counts.most_common(_NEIGHBOURS):
                if (
                    numbers != fact.engine_numbers
                    and count >= counts[fact.engine_numbers]
                    and _is_same_series(fact, examples[numbers])
                ):
                    runs = ", ".join(f"{low} to {high}" if low != high else str(low) for low, high in numbers)
                    yield fact, f"line {examples[numbers].span.first} numbers this class {runs}"


def _is_same_series(fact: Fact, other: Fact) -> bool:
    if other.suspect and len(other.engine_numbers) != len(fact.engine_numbers):
        return False  # a damaged row has gained or lost a whole run
    mine, theirs = ({end for run in each.engine_numbers for end in run} for each in (fact, other))
    return not mine.isdisjoint(theirs)
