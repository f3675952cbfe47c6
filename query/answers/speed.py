"""The governing speed limit: every limit that applies is gathered, and the lowest decides."""

import re

from query import phrasing
from query.answers.cases import Case, settle
from query.answers.comparison import judge
from query.answers.location import Fit, Location
from query.answers.matching import best, fits_engine, own_words
from query.answers.patterns import of_kind
from query.answers.speed_cases import cases_of
from query.answers.speed_limits import Limit, gather_limits
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.question.words import key
from query.reply import Reply

_ENOUGH_EXPLAINED = 0.5  # of the question's subject; with less, it is about something that the limits do not name
_MOST_WORDS = 6  # a longer question with no place or engine is weighed against the prose first
_NEARLY_ALL = 0.75
_FREIGHT_ENGINE = re.compile(r"\bfreight (?:engine|locomotive)", re.I)
_MOST_WARNED_OF = 4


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
        found = gather_limits(inquiry, location)
        limits += found
        rated += cases_of(inquiry, location, found)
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
    notes += [f"The same rule adds: {text}" for text in _on_freight_engines(inquiry, cases[0])]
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


def _on_freight_engines(inquiry: Inquiry, case: Case) -> list[str]:
    """A table's notes on freight engines that haul passenger trains. No book says which engines those are."""
    question, rule = inquiry.question, case.facts[0].rule_iri
    if not (question.engine and rule and question.train != "freight"):
        return []
    clauses = map(inquiry.desk.text, inquiry.desk.graph.subjects("eli:is_part_of", rule))
    return [text for text in clauses if _FREIGHT_ENGINE.search(text) and "passenger" in text.lower()]


def _outside_the_tables(inquiry: Inquiry, limits: list[Limit]) -> Reply:
    question = inquiry.question
    place = f"milepost {question.mileposts[0]:g}" + "".join(f" on the {line.name}" for line in question.lines)
    ways = sorted({limit.fact.direction for limit in limits if limit.fit >= Fit.EXACT and limit.fact.direction})
    if question.direction and ways and question.direction not in ways:
        return inquiry.not_found(f"At {place} the books give {' and '.join(ways)} speeds, not {question.direction}.")
    return inquiry.not_found(f"No speed table in the books covers {place}.")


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
    if closest >= Fit.EXACT and "cue" in question.wording.roles.values():
        return True  # speed is asked for in so many words, at the very place
    return max(matched, inquiry.subject.found_in(rows)) >= inquiry.subject.known_weight * enough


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
