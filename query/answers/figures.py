"""Any other figure that a typed fact holds: a milepost, a pressure, a distance, an engine's length."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from query import phrasing
from query.answers.cases import Case
from query.answers.comparison import judge
from query.answers.location import Fit, Location
from query.answers.matching import (
    agreeing_denials,
    agreeing_figures,
    all_words,
    best,
    fits_engine,
    fits_movement,
    own_words,
)
from query.answers.patterns import covering, linked, list_query, number_query, of_kind, value_query
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.question.slots import Question
from query.question.words import word_list
from query.reply import Answer, Reply

# What a question wants, as the detail, property and unit of an engine class's figure.
_ENGINE_FIGURES = {
    "length": ("length_feet", "lengthFeet", "ft"),
    "horsepower": ("horsepower", "horsepower", "hp"),
    "weight": ("weight_on_drivers_pounds", "weightOnDriversPounds", "lb"),
    "drivers": ("drivers_inches", "driversInches", "in"),
    "axles": ("axles", "axles", None),
}
_WANTED_UNITS = {"speed": ("mph",), "pressure": ("psi",), "load": ("lb",), "tonnage": ("ton", "Ms")}
_FIGURE_TABLES = ("tons_per_operative_brake", "hand_brakes", "car_limit", "tonnage_allowance")
_NUMBERED_THINGS = ("signal", "tunnel", "bridge")
_ENOUGH_EXPLAINED = 0.7  # of the question's subject, to answer without weighing the prose too
_MOST_CASES = 12


class Figure(NamedTuple):
    fact: FactRecord
    value: int | float
    unit: str | None
    name: str | None  # the property that holds it


def wanted_units(question: Question) -> tuple[str, ...]:
    if question.wants == "pressure":
        return ("psi",)
    return question.units or _WANTED_UNITS.get(question.wants or "", ())


def numbered_thing(question: Question) -> str | None:
    """ "signal" in "which signal...", whose answer is that signal's number."""
    words = question.wording.plain
    asked = (
        word
        for at, word in enumerate(words)
        # In "what does signal 12 protect", the signal is given.
        if ({"which", "what"} & set(words[max(0, at - 2) : at]) and words[at - 1] not in word_list("yes_no_openers"))
        or words[max(0, at - 3) : at] == ["number", "of", "the"]
        or (question.wording.at(at + 1) == "number" and not question.wording.at(at + 2)[:1].isdecimal())
    )
    return next((word for word in asked if word in _NUMBERED_THINGS), None)


def answer_figure(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    if question.form == "yes_no":
        return _within_a_limit(inquiry)
    wants_one = (
        question.wants not in (None, "speed", "yard") or question.units or question.counted or numbered_thing(question)
    )
    if not wants_one or question.form == "list":
        return None
    figures = [figure for fact in _candidates(inquiry) if (figure := figure_of(question, fact))]
    figures = closest_figures(inquiry, figures)
    if not figures or not _is_explained(inquiry, figures[0].fact):
        return None
    return reply_with(inquiry, figures)


def _within_a_limit(inquiry: Inquiry) -> Reply | None:
    """Whether so many cars may be taken over a stretch."""
    question = inquiry.question
    if not question.stations or all(quantity.unit != "car" for quantity in question.quantities):
        return None
    facts = inquiry.select(f"{linked('place', question.station_iris)} {of_kind(inquiry, 'car_limit')}")
    fitting = (fact for fact in facts if fits_movement(question, fact) and fits_engine(question, fact))
    figures = closest_figures(inquiry, (Figure(fact, fact.value, fact.unit, "value") for fact in fitting if fact.value))
    if not figures or _fit(inquiry, figures[0].fact) < Fit.TOUCHES:
        return None
    return judge(inquiry, [Case((figure.fact,)) for figure in figures])


def figure_of(question: Question, fact: FactRecord) -> Figure | None:
    if not (fits_movement(question, fact) and fits_engine(question, fact)):
        return None
    if question.wants == "milepost":
        if "board_milepost" in fact.details:
            return Figure(fact, fact.details["board_milepost"], "mi", "boardMilepost")
        return Figure(fact, fact.mileposts[0], "mi", "startMilepost") if len(fact.mileposts) == 1 else None
    if fact.kind == "engine_class" and question.engine and question.wants in _ENGINE_FIGURES:
        detail, name, unit = _ENGINE_FIGURES[question.wants]
        return Figure(fact, fact.details[detail], unit, name) if detail in fact.details else None
    if thing := numbered_thing(question):
        number = re.search(rf"(?:{thing}s?(?: No\.)? |^)(?:P-)?(\d+)\b", fact.structure or "", re.I)
        return Figure(fact, int(number[1]), None, None) if number else None
    if fact.value is not None and fact.unit in wanted_units(question):
        return Figure(fact, fact.value, fact.unit, "value")
    counted = " ".join(question.counted).replace("handbrake", "hand brake")
    if fact.value is not None and counted and fact.kind.replace("_", " ") in counted:
        return Figure(fact, fact.value, None, "value")
    return None


def closest_figures(inquiry: Inquiry, figures: Iterable[Figure]) -> list[Figure]:
    question, subject = inquiry.question, inquiry.subject

    def merit(figure: Figure) -> tuple[object, ...]:
        fact = figure.fact
        words = round(subject.found_in(all_words(inquiry, fact)), 6), round(subject.found_in(own_words(fact)), 6)
        particular = bool(question.direction and fact.direction) + bool(question.engine and fact.engine_iris)
        fit, denials = _fit(inquiry, fact), agreeing_denials(question, own_words(fact))
        on_the_stretch = len(question.stations) > 1 and fit == Fit.EXACT
        return (
            on_the_stretch,
            fit > Fit.BOOK,
            agreeing_figures(question, fact),
            words[0],
            denials,
            fit,
            words[1],
            particular,
        )

    return best(figures, merit)


def reply_with(inquiry: Inquiry, figures: list[Figure]) -> Reply:
    first, facts = figures[0], [figure.fact for figure in figures]
    lines = list(dict.fromkeys(_line(inquiry, figure) for figure in figures[:_MOST_CASES]))
    if len({figure.value for figure in figures}) > 1:
        inquiry.steps.append(f"{len(figures)} facts in the graph fit the question equally, and their figures differ.")
        answer = Answer("\n".join(["It depends:", *(f"- {line}" for line in lines)]), sparql=list_query(inquiry, facts))
        return inquiry.reply(answer, facts, status="ambiguous")
    inquiry.steps.append("Took the figure from the fact in the graph that fits the slots and words best.")
    sparql = value_query(inquiry, [first.fact], first.name) if first.name else number_query(inquiry, first.fact)
    return inquiry.reply(Answer("\n".join(lines), first.value, first.unit, sparql), facts)


def _line(inquiry: Inquiry, figure: Figure) -> str:
    value = (
        f"MP {figure.value:g}" if inquiry.question.wants == "milepost" else phrasing.figure(figure.value, figure.unit)
    )
    return f"{value}: {phrasing.scope(figure.fact).rstrip('.')} ({inquiry.desk.names.book_of(figure.fact.iri).label})."


def _candidates(inquiry: Inquiry) -> list[FactRecord]:
    question = inquiry.question
    if question.engine and question.wants in _ENGINE_FIGURES:
        lineage = question.engine.lineage
        return inquiry.select(f"{linked('engineClass', lineage)} ?fact a rk:EngineClassFact .")
    not_rating = "FILTER NOT EXISTS { ?fact a rk:TonnageRating }"
    facts = inquiry.select(f"{linked('place', question.station_iris)} {not_rating}") if question.stations else []
    facts += inquiry.select(covering(question.mileposts)) if question.mileposts else []
    if question.wants == "pressure":
        facts += inquiry.select("?fact a rk:BrakePipePressure .")
    named = " ".join([*question.wording.plain, *(other for term in inquiry.subject.terms for other in term.others)])
    for kind in (kind for kind in _FIGURE_TABLES if kind.replace("_", " ").removesuffix("s") in named):
        facts += inquiry.select(of_kind(inquiry, kind))
    if question.wants == "tonnage" and inquiry.subject.weight:
        facts += inquiry.select("?fact a rk:DynamicBrakeTonnage .")
    return list(dict.fromkeys(facts + inquiry.facts_by_words()))


def _fit(inquiry: Inquiry, fact: FactRecord) -> Fit:
    return Location(inquiry.question, inquiry.desk.names.book_of(fact.iri)).fit(fact)


def _is_explained(inquiry: Inquiry, fact: FactRecord) -> bool:
    question, words = inquiry.question, all_words(inquiry, fact)
    if fact.kind == "engine_class" or (fact.kind in _FIGURE_TABLES and agreeing_figures(question, fact) > 0):
        return True
    fit = _fit(inquiry, fact)
    if len(question.stations) > 1 and question.numbers and fact.structure:
        # "Tunnel 4, between A and B" is found by its number; the table gives no stations.
        return inquiry.subject.share_in(fact.structure) == 1
    if (question.stations or question.lines or question.mileposts) and fit == Fit.ELSEWHERE:
        return False
    if question.stations and fit < Fit.TOUCHES and fact.kind != "brake_pipe_pressure":
        return False
    if any(f"{number:g}" not in words for number in question.numbers):
        return False
    on_the_stretch = len(question.stations) > 1 and fit == Fit.EXACT
    return inquiry.subject.share_in(words) >= _ENOUGH_EXPLAINED / (2 if on_the_stretch else 1) or (
        on_the_stretch and question.wants == "pressure"
    )
