"""The speed limits that could bear on a question, and how well each fits its place and words."""

from dataclasses import replace
from typing import NamedTuple

from query.answers.location import Fit, Location
from query.answers.matching import agreeing_figures, in_hours
from query.answers.patterns import covering, linked
from query.facts import FactRecord
from query.graph import iri_terms
from query.inquiry import Inquiry
from query.question.words import key

_LIMIT = "?fact a rk:SpeedLimit ."
_FOR_ANY_ENGINE = "FILTER NOT EXISTS { ?fact rk:engineClass ?class }"
_NOT_BY_MILEPOST = "FILTER NOT EXISTS { ?fact rk:endMilepost ?end }"
_ENGINE_WORDS = ("track", "diesel", "steam", "electric", "unit", "switcher")
_NEARLY_ALL = 0.75
_LONGEST_CONDITION = 24  # words; a longer one shares a word or two with any question
_ENOUGH_OF_A_QUALIFIER = 0.3


class Limit(NamedTuple):
    fact: FactRecord
    fit: Fit
    qualifier: str
    matched: float  # the weight of the question's words in the qualifier
    spare: int  # the qualifier's words that the question does not use

    @property
    def route(self) -> tuple[str | None, frozenset[str]]:
        return self.fact.line_iri, frozenset(self.fact.territory_iris)


def gather_limits(inquiry: Inquiry, location: Location) -> list[Limit]:
    return [_rate(inquiry, location, fact) for fact in _select(inquiry, location)]


def _select(inquiry: Inquiry, location: Location) -> list[FactRecord]:
    question = inquiry.question
    wide = f"{_LIMIT} {_NOT_BY_MILEPOST} {_FOR_ANY_ENGINE}"
    if location.lines and not location.stations:
        lines = iri_terms(location.lines | location.wider_lines, ", ")
        wide += f" FILTER NOT EXISTS {{ ?fact rk:line ?line FILTER (?line NOT IN ({lines})) }}"
    selections = [wide]
    if question.mileposts:
        selections.append(f"{covering(question.mileposts)} {_LIMIT}")
    elif location.stations:
        selections.append(f"{linked('place', location.stations)} {_LIMIT}")
        for station in location.stations[:1]:
            selections += [f"{covering([miles])} {_LIMIT}" for _, miles in location.book.places[station]["positions"]]
    if question.engine and question.engine.in_book(location.book.iri):
        lineage = {iri for batch in question.engine.in_book(location.book.iri) for iri in batch.lineage}
        selections.append(f"{linked('engineClass', lineage)} {_LIMIT}")
    facts = inquiry.desk.select_facts(" UNION ".join(f"{{ {each} }}" for each in selections), [location.book])
    if inquiry.subject.terms and not question.mileposts:
        named = (fact for fact in inquiry.facts_by_words() if fact.book_iri == location.book.iri)
        facts += [fact for fact in named if fact.kind == "speed_limit" and fact not in facts]
    return facts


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
