"""Which speed limits apply together, for each way of filling the slots that a question leaves open.

Limits come in three groups: for the territory, for the engine, and those with a qualifier, such as equipment or a
kind of track. Within a group the most particular wins, since an exception can be higher than its rule. A qualified
limit applies only when the question speaks of its qualifier.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple, TypeVar

from query.answers.cases import Case
from query.answers.location import Fit, Location
from query.answers.matching import best
from query.answers.speed_limits import Limit
from query.engines import Batch
from query.facts import FactRecord
from query.inquiry import Inquiry

T = TypeVar("T")
_STAND_INS = {"streamliner": "passenger", "mixed": "freight", "light_engine": "freight"}
_ON_BRANCH = re.compile(r"(?<!other than )\bbranch", re.I)


class Reading(NamedTuple):
    """One way of filling the slots that the question leaves open."""

    direction: str | None
    train: str
    column: str | None
    batch: Batch | None


def cases_of(inquiry: Inquiry, location: Location, limits: list[Limit]) -> Iterator[tuple[tuple[float, int], Case]]:
    """A case for each reading, with how well it fits the question."""
    question = inquiry.question
    limits = [limit for limit in limits if limit.fit and limit.fact.value is not None]
    directions = [question.direction] if question.direction else _directions(location, limits)
    trains = [question.train] if question.train else ["passenger", "freight"]
    columns = {str(limit.fact.details.get("column_name", "")) for limit in limits if not limit.fact.trains} - {""}
    batches = question.engine.in_book(location.book.iri) if question.engine else _or_none([])
    for choice in product(
        directions, trains, [question.column] if question.column else _or_none(sorted(columns)), batches
    ):
        reading = Reading(*choice)
        fitting = _fitting(inquiry, reading, limits)
        for chosen in _choices(inquiry, location, reading, fitting):
            ordered = sorted(
                chosen, key=lambda each: (each.fact.value, -each.matched, -each.fit, not each.fact.engines)
            )
            merit = max(each.matched for each in chosen), max(each.fit for each in chosen)
            yield merit, Case(tuple(dict.fromkeys(each.fact for each in ordered)))


def _directions(location: Location, limits: list[Limit]) -> Sequence[str | None]:
    """Those that the limits name. Two mileposts or stations, in the order of a table's own, choose between them."""
    in_order = (
        limit.fact.direction
        for limit in limits
        if (len(location.mileposts) == 2 and list(limit.fact.mileposts) == location.mileposts)
        or (len(location.stations) == 2 and list(limit.fact.territory_iris) == location.stations)
    )
    named = set(filter(None, in_order)) or {limit.fact.direction for limit in limits if limit.fact.direction}
    return sorted(named) or [None]


def _fitting(inquiry: Inquiry, reading: Reading, limits: list[Limit]) -> list[Limit]:
    question = inquiry.question
    rows_with_the_train = {limit.fact.source_iri for limit in limits if reading.train in limit.fact.trains}

    def fits(fact: FactRecord) -> bool:
        train = (
            reading.train if fact.source_iri in rows_with_the_train else _STAND_INS.get(reading.train, reading.train)
        )
        column = fact.details.get("column_name") if question.column or not fact.trains else None
        for_some = fact.engine_iris or (fact.engine_numbers and not fact.equipment)
        is_theirs = question.engine and reading.batch and question.engine.is_subject(fact, reading.batch)
        return (
            bool(is_theirs or not for_some)
            and fact.direction in (None, reading.direction)
            and (not fact.trains or train in fact.trains or bool(question.column and column))
            and (column is None or str(column) == reading.column)
            and (fact.running != "backward" or question.running == "backward")
        )

    return [limit for limit in limits if fits(limit.fact)]


def _choices(inquiry: Inquiry, location: Location, reading: Reading, limits: list[Limit]) -> Iterator[list[Limit]]:
    """The limits that apply together. There is more than one set where lines or qualifiers tie."""
    plain = [limit for limit in limits if not limit.qualifier and limit.fit != Fit.TOUCHES]
    of_engine = [limit for limit in plain if limit.fact.scope != "territory" and limit.fact.bound != "unlisted"]
    if reading.batch and not any(limit.fact.engine_iris or limit.fact.engine_numbers for limit in limits):
        of_engine += [limit for limit in plain if limit.fact.bound == "unlisted"]
    of_engine = [limit for limit in of_engine if not any(_is_wider(reading, limit, other) for other in of_engine)]
    territory = best((each for each in plain if each.fact.scope == "territory"), lambda each: (each.fit, each.matched))
    territory = [limit for limit in territory if not any(_encloses(limit, other) for other in territory)]
    qualified = _qualified(inquiry, location, [limit for limit in limits if limit.qualifier], territory)
    routes = {limit.route for limit in territory}
    routes = {route for route in routes if route[0] in location.named_lines} or routes
    if location.named_lines and not location.branch_stations:
        routes = {route for route in routes if not route[1] & location.branch_ends} or routes
    for route, special in product(_or_none(sorted(routes, key=str)), _or_none(qualified)):
        chosen = [limit for limit in territory if limit.route == route] + ([special] if special else [])
        if special and special.fact.scope == "territory":
            chosen = [limit for limit in chosen if limit is special or limit.fit > special.fit]
        on_route = (
            limit
            for limit in of_engine
            if limit.fit < Fit.LINE or not route or limit.route[0] in (route[0], *location.named_lines)
        )
        if chosen := chosen + list(on_route):
            yield chosen


def _or_none(items: Sequence[T]) -> Sequence[T | None]:
    return items or [None]


def _is_wider(reading: Reading, limit: Limit, other: Limit) -> bool:
    """Where one table has a row for a family and another for a class within it, the class's row is its exception."""
    if reading.batch is None or (limit.fact.rule_iri, limit.fit) != (other.fact.rule_iri, other.fit):
        return False
    narrower = other.fact.engine_iris & reading.batch.lineage
    families = {family for iri in narrower for family in reading.batch.book.classes[iri]["families"]}
    return bool(limit.fact.engine_iris & families) and not limit.fact.engine_iris & narrower


def _encloses(outer: Limit, inner: Limit) -> bool:
    """A range around another is a wider rule, or joins two numberings. Either way the inner one decides."""
    wide, narrow = sorted(outer.fact.mileposts), sorted(inner.fact.mileposts)
    same_table = outer.fact.line_iri == inner.fact.line_iri and outer.fact.direction == inner.fact.direction
    is_odd = outer.route == inner.route or bool(outer.fact.track)
    return same_table and is_odd and len(wide) == len(narrow) == 2 and wide[0] < narrow[0] and narrow[1] < wide[1]


def _qualified(inquiry: Inquiry, location: Location, limits: list[Limit], territory: list[Limit]) -> list[Limit]:
    """Those whose qualifier the question names best; failing that, any that is all the book has for the place."""
    on_branch = "branch" in inquiry.question.wording.plain or "branches" in inquiry.question.wording.plain
    matched = [limit for limit in limits if limit.matched]

    def merit(limit: Limit) -> tuple[object, ...]:
        fact = limit.fact
        branch_agrees = bool(_ON_BRANCH.search(f"{fact.track} {fact.condition}")) == on_branch
        its_own = "exception_to" in fact.details and any(f"{n:g}" in limit.qualifier for n in inquiry.question.numbers)
        particular = its_own + (fact.running == "backward") + bool(fact.direction and inquiry.question.direction)
        placed = limit.fit if limit.fit != Fit.TOUCHES or location.stations else Fit.ELSEWHERE
        return (
            placed >= Fit.TOUCHES,
            bool(fact.engine_iris),
            limit.matched,
            placed,
            branch_agrees,
            particular,
            -(limit.spare // 3),
        )

    if matched:
        return best(matched, merit)
    closest = max((limit.fit for limit in territory), default=Fit.ELSEWHERE)
    here = [limit for limit in limits if limit.fit >= Fit.EXACT > closest and not limit.fact.equipment]
    return best(here, lambda limit: bool(limit.fact.engine_iris))
