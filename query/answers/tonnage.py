"""What an engine may haul. A rating over several stretches is the lowest of them."""

from collections.abc import Iterator
from itertools import product

from query import phrasing
from query.answers.cases import Case, settle
from query.answers.comparison import judge
from query.answers.location import Fit, Location
from query.answers.matching import agreeing_figures, best, own_words
from query.answers.patterns import linked, of_kind, value_query
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_HAULING_WORDS = ("heavy", "power", "load", "weight", "handle", "drag", "behind", "hang")
_RATING_WORDS = frozenset({"tonnage", "rating", "ratings", "rated"})
_MOST_COMBINATIONS = 64


def answer_tonnage(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    says_rating = bool(_RATING_WORDS.intersection(question.wording.plain))
    implied = question.wants is None and question.engine and question.form == "open" and len(question.stations) > 1
    if not (question.wants == "tonnage" or (implied and not inquiry.subject.without(_HAULING_WORDS).known_weight)):
        return None
    if _is_about_another_figure(inquiry) or (question.form == "yes_no" and not question.quantities):
        return None
    if question.engine is None:
        return _without_an_engine(inquiry, says_rating)
    cases = [case for book in question.books for case in ratings(inquiry, Location(question, book))]
    if not cases:
        if not (says_rating or len(question.stations) > 1):
            return None
        stretch = " to ".join(station.name for station in question.stations)
        return inquiry.not_found(f"The books give no rating for {question.engine.label}{stretch and f', {stretch}'}.")
    if question.form == "yes_no":
        return judge(inquiry, cases)
    cases = _extreme(inquiry, cases)
    several = any(quantity.unit == "unit" and quantity.value > 1 for quantity in question.quantities)
    unsaid = several and "units" not in cases[0].facts[0].details
    return settle(inquiry, cases, notes=["This is the rating as printed, not multiplied by the units."] * unsaid)


def ratings(inquiry: Inquiry, location: Location) -> Iterator[Case]:
    """A case for each class that the engine can be, and for each of its ratings that the question leaves open."""
    question, engine = inquiry.question, inquiry.question.engine
    for batch in engine.in_book(location.book.iri) if engine else ():
        pattern = f"{linked('engineClass', batch.lineage)} {of_kind(inquiry, 'tonnage_rating')}"
        facts = inquiry.desk.select_facts(pattern, [location.book])
        facts = [fact for fact in facts if engine and engine.is_subject(fact, batch)]
        facts = [fact for fact in facts if question.direction is None or fact.direction in (None, question.direction)]
        if len(location.stations) < 2:
            near = (fact for fact in facts if not location.is_named or location.fit(fact) > Fit.BOOK)
            yield from (Case((fact,)) for fact in best(near, lambda fact: location.fit(fact) == Fit.ON_ROUTE))
            continue
        legs = [_closest(inquiry, leg) for leg in location.route(facts)]
        for _, chosen in zip(range(_MOST_COMBINATIONS), product(*legs) if legs else (), strict=False):
            if len({(fact.details.get("units"), fact.details.get("horsepower")) for fact in chosen}) == 1:
                yield Case(tuple(sorted(dict.fromkeys(chosen), key=lambda fact: fact.value or 0)))


def _closest(inquiry: Inquiry, facts: list[FactRecord]) -> list[FactRecord]:
    return best(facts, lambda fact: agreeing_figures(inquiry.question, fact))


def _extreme(inquiry: Inquiry, cases: list[Case]) -> list[Case]:
    question = inquiry.question
    cases = best(cases, lambda case: (agreeing_figures(question, case.facts[0]), _words_shared(inquiry, case.facts[0])))
    if question.extreme is None or len(question.stations) > 1 or len({case.facts[0].book_iri for case in cases}) > 1:
        return cases
    rated = [case for case in cases if case.value is not None]
    return best(rated, lambda case: (case.value or 0) * (1 if question.extreme == "highest" else -1)) or cases


def _words_shared(inquiry: Inquiry, fact: FactRecord) -> float:
    return round(inquiry.subject.found_in(own_words(fact)), 6)


def _is_about_another_figure(inquiry: Inquiry) -> bool:
    """An engine has other figures than its rating: the cars that it may handle, the tons that it may hold back."""
    braking = any(term.word.startswith(("dynamic", "retain", "brake")) for term in inquiry.subject.terms)
    return braking or "cars" in inquiry.question.counted


def _without_an_engine(inquiry: Inquiry, says_rating: bool) -> Reply | None:
    question = inquiry.question
    if question.unknown_engine and (says_rating or len(question.stations) > 1):
        return inquiry.not_found(f"The books in question give no rating for {question.unknown_engine}.")
    if len(question.stations) != 2 or not (says_rating or question.extreme):
        return None
    facts = inquiry.select(f"{linked('fromPlace', question.station_iris)} {of_kind(inquiry, 'tonnage_rating')}")
    facts = [fact for fact in facts if fact.value is not None and _is_the_stretch(inquiry, fact)]
    facts = best(facts, lambda fact: (agreeing_figures(question, fact), _words_shared(inquiry, fact)))
    if not facts:
        return None
    if question.extreme and len({fact.book_iri for fact in facts}) == 1:
        highest = question.extreme == "highest"
        top = best(facts, lambda fact: (fact.value or 0) * (1 if highest else -1))
        text = "\n".join(f"{phrasing.statement(fact)}." for fact in top)
        inquiry.steps.append(f"Took the {question.extreme} of {len(facts)} ratings for the stretch.")
        return inquiry.reply(Answer(text, top[0].value, top[0].unit, value_query(inquiry, facts, highest=highest)), top)
    if strangers := [term.word for term in inquiry.subject.terms if term.word in _engine_words(inquiry)]:
        return inquiry.not_found(f"The books in question give no rating for {' '.join(strangers)!r}.")
    return settle(inquiry, [Case((fact,)) for fact in facts])


def _is_the_stretch(inquiry: Inquiry, fact: FactRecord) -> bool:
    return Location(inquiry.question, inquiry.desk.names.book_of(fact.iri)).fit(fact) == Fit.EXACT


def _engine_words(inquiry: Inquiry) -> set[str]:
    """The words by which the library's other books know their engines."""
    others = (book for book in inquiry.desk.names.books if book not in inquiry.question.books)
    return {word for book in others for phrase in book.class_phrases.meanings for word in phrase if len(word) > 2}
