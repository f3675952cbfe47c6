"""The governing speed limit: every limit that applies is gathered, and the lowest decides.

Limits come in three groups: for the territory, for the engine, and those with a qualifier, such as equipment or a
kind of track. Within a group the most particular wins, since an exception can be higher than its rule. A qualified
limit applies only when the question speaks of its qualifier.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeVar

from query import phrasing
from query.answers.cases import Case, settle
from query.answers.comparison import judge
from query.answers.location import Fit, Location
from query.answers.matching import agreeing_figures, best, fits_engine, in_hours, own_words
from query.answers.patterns import of_kind
from query.answers.speed_limits import gather_limits
from query.engines import Batch
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.question.words import key
from query.reply import Reply

T = TypeVar("T")

_STAND_INS = {"streamliner": "passenger", "mixed": "freight", "light_engine": "freight"}
_ON_BRANCH = re.compile(r"(?<!other than )\bbranch", re.I)
_ENOUGH_EXPLAINED = 0.5  # of the question's subject; with less, it is about something that the limits do not name
_ENGINE_WORDS = ("track", "diesel", "steam", "electric", "unit", "switcher")
_MOST_WORDS = 6  # a longer question with no place or engine is weighed against the prose first
_NEARLY_ALL = 0.75
_LONGEST_CONDITION = 24  # words; a longer one shares a word or two with any question
_ENOUGH_OF_A_QUALIFIER = 0.3
_MOST_WARNED_OF = 4


class Limit(NamedTuple):
    fact: FactRecord
    fit: Fit
    qualifier: str
    matched: float  # the weight of the question's words in the qualifier
    spare: int  # the qualifier's words that the question does not use

    @property
    def route(self) -> tuple[str | None, frozenset[str]]:
        return self.fact.line_iri, frozenset(self.fact.territory_iris)


class Reading(NamedTuple):
    """One way of filling the slots that the question leaves open."""

    direction: str | None
    train: str
    column: str | None
    batch: Batch | None


def answer_speed(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    moving = question.train or question.direction or question.engine
    implied = question.wants is None and question.form == "open" and question.mileposts and moving
    if question.wants != "speed" and not (implied and len(inquiry.subject.terms) <= 2 and not question.kind):
        return None
    if question.unknown_engine and not inquiry.frequency(question.unknown_engine):
        return inquiry.not_found(f"The books in question list no engine {question.unknown_engine}.")
    if _is_about_a_defined_speed(inquiry):
        return None
    rated: list[tuple[tuple[float, int], Case]] = []
    limits: list[Limit] = []
    for book in question.books:
        location = Location(question, book)
        found = [_rate(inquiry, location, fact) for fact in gather_limits(inquiry, location)]
        limits += found
        rated += _cases(inquiry, location, found)
    cases = [case for _, case in best(rated, lambda pair: pair[0])]
    if question.mileposts and not any(limit.fit >= Fit.LINE for limit in limits if _in(cases, limit)):
        return _outside_the_tables(inquiry, limits) if question.wants else None
    if not cases or not _explains(inquiry, cases, limits):
        return None
    if question.wants is None and inquiry.subject.found_in(own_words(cases[0].facts[0])) < inquiry.subject.known_weight:
        return None
    if question.form == "yes_no" and any(quantity.unit == "mph" for quantity in question.quantities):
        return judge(inquiry, cases)
    lower = _could_lower(inquiry, cases[0], limits)
    notes = phrasing.headed_list("Lower limits would hold for:", lower)
    if question.engine is None and any(book.digest["engine_speeds"] for book in question.books):
        notes.append("An engine's own limit can be lower. Name the engine to have it counted.")
    return settle(inquiry, cases, also=lower, notes=notes)


def _in(cases: list[Case], limit: Limit) -> bool:
    return any(limit.fact in case.facts for case in cases)


def _is_about_a_defined_speed(inquiry: Inquiry) -> bool:
    """ "What is restricted speed?" asks for a term's meaning, not for the limit on plain track."""
    question = inquiry.question
    if question.mileposts or question.stations or question.lines or question.engine or inquiry.subject.known_weight:
        return False
    terms = (key(str(fact.details.get("term", ""))) for fact in inquiry.select(of_kind(inquiry, "definition")))
    return any(len(term) > 1 and " ".join(term) in " ".join(question.wording.plain) for term in terms)


def _outside_the_tables(inquiry: Inquiry, limits: list[Limit]) -> Reply:
    question = inquiry.question
    place = f"milepost {question.mileposts[0]:g}" + "".join(f" on the {line.name}" for line in question.lines)
    ways = sorted({limit.fact.direction for limit in limits if limit.fit >= Fit.EXACT and limit.fact.direction})
    if question.direction and ways and question.direction not in ways:
        return inquiry.not_found(f"At {place} the books give {' and '.join(ways)} speeds, not {question.direction}.")
    return inquiry.not_found(f"No speed table in the books covers {place}.")


def _rate(inquiry: Inquiry, location: Location, fact: FactRecord) -> Limit:
    question, subject = (
        inquiry.question,
        inquiry.subject.without(_ENGINE_WORDS if inquiry.question.engine else ["track"]),
    )
    fixtures = [fact.track, fact.structure]
    # Beside a milepost range, "(curve)" describes the place and sets no condition.
    describes = len(fact.mileposts) == 2 and fact.scope == "territory"
    qualifier = " ; ".join(filter(None, [fact.equipment, fact.condition, *([] if describes else fixtures)]))
    words = " ; ".join(filter(None, [fact.equipment, fact.condition, *fixtures]))
    fit = location.fit(fact)
    matched = subject.found_in(f"{words} ; {fact.details.get('exception_to', '')}") if words else 0.0
    share = subject.share_of(fact.equipment or words) if matched else 0.0
    needed = 0.01 if fit >= Fit.TOUCHES and location.stations else 0.5 if location.mileposts else _ENOUGH_OF_A_QUALIFIER
    if share < needed or (
        len(key(words)) > _LONGEST_CONDITION and not fact.equipment and subject.share_in(words) < _NEARLY_ALL
    ):
        matched = 0.0
    # A speed in the question is to be judged by the limits. It does not choose among them.
    given = [quantity for quantity in question.quantities if quantity.unit != "mph" or question.form != "yes_no"]
    if qualifier and agreeing_figures(replace(question, quantities=given), fact) > 0:
        matched += subject.weight
    if fit == Fit.ELSEWHERE and matched and not location.is_named:
        fit = Fit.BOOK
    elif fit == Fit.ELSEWHERE and share == 1 and location.stations and fact.line_iri in location.wider_lines:
        # A named street or bridge, in a row that does not repeat its town.
        fit = Fit.ELSEWHERE if fact.place_iris or location.mileposts or not fact.structure else Fit.EXACT
    if any(each.name in exception for each in question.lines for exception in fact.exceptions):
        fit = Fit.ELSEWHERE
    elif fit == Fit.TOUCHES and not location.stations and any(each.name in words for each in question.lines):
        fit = Fit.LINE
    if (hours := in_hours(question, fact.condition)) is not None:
        fit, matched = (fit, subject.weight + 1) if hours else (Fit.ELSEWHERE, 0.0)
    spare = sum(not subject.found_in(word) for word in key(qualifier))
    return Limit(fact, fit, qualifier, round(matched, 6), spare)


def _cases(inquiry: Inquiry, location: Location, limits: list[Limit]) -> Iterator[tuple[tuple[float, int], Case]]:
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


def _explains(inquiry: Inquiry, cases: list[Case], limits: list[Limit]) -> bool:
    """Whether the limits chosen account for the question's place, engine and words."""
    question, chosen = inquiry.question, [limit for limit in limits if _in(cases, limit)]
    if question.mileposts:
        return True
    matched, closest = max(limit.matched for limit in chosen), max(limit.fit for limit in chosen)
    if closest <= Fit.BOOK and not question.engine and len(inquiry.subject.terms) > _MOST_WORDS:
        return False
    if question.stations and closest < Fit.WIDER_LINE and not (matched or question.engine):
        return False
    if question.engine and any(limit.fact.engine_iris or limit.fact.bound for limit in chosen):
        return True
    rows = " ; ".join(inquiry.desk.text(limit.fact.source_iri) for limit in chosen)
    enough = _ENOUGH_EXPLAINED if closest > Fit.BOOK or len({case.value for case in cases}) == 1 else _NEARLY_ALL
    return max(matched, inquiry.subject.found_in(rows)) >= inquiry.subject.known_weight * enough or closest >= Fit.EXACT


def _is_for_the_engine(inquiry: Inquiry, case: Case, fact: FactRecord) -> bool:
    """Whether a limit holds for every engine, or for the one in the question."""
    engine = inquiry.question.engine
    if fact.bound == "unlisted":
        return any(each.bound == "unlisted" for each in case.facts)
    return not fact.engine_iris or bool(engine and fits_engine(inquiry.question, fact))


def _could_lower(inquiry: Inquiry, case: Case, limits: list[Limit]) -> list[FactRecord]:
    """Lower limits at the same place whose conditions the question does not speak of, the nearest first."""
    question, deciding = inquiry.question, case.facts[0]
    if not (question.mileposts or question.stations or question.lines):
        return []
    lower = {
        limit.fact.source_iri: limit
        for limit in limits
        if limit.fit not in (Fit.ELSEWHERE, Fit.TOUCHES)
        and (limit.qualifier or limit.fact.running == "backward")
        and limit.fact.book_iri == deciding.book_iri
        and (limit.fact.value or 0) < (deciding.value or 0)
        and _is_for_the_engine(inquiry, case, limit.fact)
        and all(other.kind != "definition" for other in inquiry.desk.facts_from(limit.fact.source_iri))
        and limit.fact.direction in (None, deciding.direction or limit.fact.direction)
        and (not limit.fact.trains or not deciding.trains or set(limit.fact.trains) & set(deciding.trains))
    }
    nearest = sorted(lower.values(), key=lambda limit: (-limit.fit, len(limit.qualifier)))
    return [limit.fact for limit in nearest[:_MOST_WARNED_OF]]
