"""Speeds taken over many limits: the highest or lowest on a line or among engines, and all those along a stretch."""

from query import phrasing
from query.answers.cases import Case, settle
from query.answers.location import Location
from query.answers.matching import best, fits_movement
from query.answers.patterns import linked, value_query
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_PLAIN_WORDS = ("anywhere", "point", "spot", "place", "stretch", "section", "part", "track", "posted")
_ENGINE_WORDS = frozenset({"engine", "engines", "class", "classes", "loco", "locos", "locomotive", "locomotives"})
_TERRITORY = "?fact rk:scope rk:TerritoryScope ."
_MOST_SHOWN = 12


def answer_extreme_speed(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    if question.wants != "speed" or not question.extreme or question.engine or question.mileposts or question.stations:
        return None
    if inquiry.subject.without([*_PLAIN_WORDS, *(w for w in question.wording.plain if w.endswith("st"))]).known_weight:
        return None
    if question.lines:
        facts = _plain(inquiry, inquiry.select(f"{linked('line', question.line_iris)} {_TERRITORY}"))
    elif _ENGINE_WORDS.intersection(question.wording.plain):
        facts = _forward(inquiry, inquiry.select("?fact rk:scope rk:EngineScope ; rk:engineClass ?class ."))
        facts = [fact for fact in facts if question.train or fact.trains != ("light_engine",)]
    else:
        return None
    sign = 1 if question.extreme == "highest" else -1
    books = dict.fromkeys(fact.book_iri for fact in facts)
    tops = [best((f for f in facts if f.book_iri == book), lambda fact: sign * (fact.value or 0)) for book in books]
    if len(tops) != 1:
        return settle(inquiry, [Case((top[0],), f"the {question.extreme}") for top in tops]) if tops else None
    top = tops[0]
    inquiry.steps.append(f"Took the {question.extreme} of {len(facts)} limits in the graph.")
    places = list(dict.fromkeys(f"- {phrasing.scope(fact)}" for fact in top if phrasing.scope(fact)))
    rest = [f"... and {len(places) - _MOST_SHOWN} more."] if len(places) > _MOST_SHOWN else []
    text = "\n".join(
        [f"The {question.extreme} is {phrasing.figure(top[0].value, 'mph')}.", *places[:_MOST_SHOWN], *rest]
    )
    return inquiry.reply(Answer(text, top[0].value, "mph", value_query(inquiry, top[:1], highest=sign > 0)), top)


def answer_speeds_along(inquiry: Inquiry) -> Reply | None:
    """Between two stations that many rows of a table lie between, each row is a case."""
    question = inquiry.question
    if question.wants != "speed" or len(question.stations) != 2 or question.mileposts or inquiry.subject.known_weight:
        return None
    facts = [
        fact
        for book in question.books
        for fact in Location(question, book).along(_plain(inquiry, inquiry.desk.select_facts(_TERRITORY, [book])))
    ]
    return settle(inquiry, [Case((fact,)) for fact in facts]) if facts else None


def _forward(inquiry: Inquiry, facts: list[FactRecord]) -> list[FactRecord]:
    moving = (fact for fact in facts if fits_movement(inquiry.question, fact))
    return [fact for fact in moving if fact.value is not None and fact.running != "backward"]


def _plain(inquiry: Inquiry, facts: list[FactRecord]) -> list[FactRecord]:
    return [fact for fact in _forward(inquiry, facts) if not fact.engine_iris]
