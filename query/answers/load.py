"""The heaviest car allowed over a stretch."""

from collections.abc import Iterator
from itertools import islice, product

from query.answers.cases import Case, settle
from query.answers.comparison import judge
from query.answers.location import Fit, Location
from query.answers.matching import best, own_words
from query.answers.patterns import of_kind
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.reply import Reply

_LIGHTEST_LIMIT = 50_000  # pounds; a smaller weight in a question is not that of a loaded car
_MOST_COMBINATIONS = 8


def answer_load(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    weighs = any(unit == "lb" and value >= _LIGHTEST_LIMIT for value, unit in question.quantities)
    if not (question.wants == "load" or (weighs and question.wants is None and len(question.stations) > 1)):
        return None
    if not (question.stations or question.lines):
        return None
    facts = inquiry.select(of_kind(inquiry, "load_limit"))
    cases = [
        case
        for book in question.books
        for case in _limits(inquiry, Location(question, book), [fact for fact in facts if fact.book_iri == book.iri])
    ]
    if not cases:
        return None
    return judge(inquiry, cases) if question.form == "yes_no" else settle(inquiry, cases)


def _limits(inquiry: Inquiry, location: Location, facts: list[FactRecord]) -> Iterator[Case]:
    def closest(among: list[FactRecord]) -> list[FactRecord]:
        return best(among, lambda fact: round(inquiry.subject.found_in(own_words(fact)), 6))

    stations = set(location.stations)
    # "A to B via C" names three stations and one stretch.
    whole = [fact for fact in facts if fact.stretch_iris and len(stations) > 1 and set(fact.stretch_iris) <= stations]
    whole = best(
        whole, lambda fact: sum(s.name in f"{fact.places} {own_words(fact)}" for s in inquiry.question.stations)
    )
    whole = best(whole, lambda fact: "via" not in fact.details or len(stations) > 2 or bool(inquiry.subject.weight))
    legs = [whole] if whole else location.route(facts)
    if legs:
        for chosen in islice(product(*map(closest, legs)), _MOST_COMBINATIONS):
            yield Case(tuple(sorted(dict.fromkeys(chosen), key=lambda fact: fact.value or float("inf"))))
        return
    near = best((fact for fact in facts if location.fit(fact)), location.fit)
    if len(stations) > 1 and near and location.fit(near[0]) == Fit.TOUCHES:
        near += [fact for fact in facts if location.fit(fact) == Fit.BOOK]
    yield from (Case((fact,)) for fact in closest(near))
