"""The figure that a passage states where no typed fact holds it: in a sentence, or in a cell under its header."""

import re
from typing import NamedTuple

from kg.language import NUMBER, knowledge, number, sentences
from query.answers.figures import numbered_thing, wanted_units
from query.answers.matching import best
from query.answers.thresholds import unit_words
from query.inquiry import Inquiry
from query.question.slots import Question
from query.terms import Term

_PARTS = {"half": 2, "third": 3, "fourth": 4, "quarter": 4}
_GLYPHS = {"½": 0.5, "¼": 0.25, "¾": 0.75}
_FRACTION = r"(?P<count>one|two|three)[- ](?P<part>half|third|fourth|quarter)s?|(?P<glyph>[½¼¾])"
_FIGURE = re.compile(
    rf"(?:(?P<whole>{NUMBER})(?: and | ?))??(?:{_FRACTION})|(?<![/:])(?P<plain>{NUMBER})(?![\d/]|:\d)", re.I
)
_MILEPOST = re.compile(r"\b(?:M\.? ?P\.?|mile ?post)[- ]{0,2}(\d+(?:\.\d+)?)", re.I)
_LONE_FIGURE = re.compile(rf"\W*(?:[A-Z]{{1,2}}\W*)?({NUMBER})\D{{0,12}}")
_FEET_AND_INCHES = re.compile(r"'[- ]?(\d{1,2})\"| (?:feet|ft\.?),? (\d{1,2}) in")
_ENOUGH_OF_THE_SUBJECT = 0.35
_LOOK_AHEAD = 32  # characters after a figure in which the thing counted is named


class Stated(NamedTuple):
    value: int | float
    unit: str | None


def figure_in_prose(inquiry: Inquiry, context: str, text: str) -> Stated | None:
    """The one figure of the wanted kind in the sentences that share most with the question."""
    question = inquiry.question
    subject = inquiry.subject_with("quantity", "station", "direction", "train", "engine")
    stating = [(sentence, found) for sentence in sentences(text) if (found := _figures(question, sentence))]
    deciding = best(stating, lambda pair: round(subject.found_in(pair[0]), 6))
    if deciding and subject.found_in(f"{context} {text}") < subject.known_weight * _ENOUGH_OF_THE_SUBJECT:
        return None
    figures = {figure for _, found in deciding for figure in found}
    return figures.pop() if len(figures) == 1 else None


def wants_a_figure(question: Question) -> bool:
    wanted = question.wants == "milepost" or wanted_units(question) or question.counted or numbered_thing(question)
    return bool(wanted) and question.form not in ("yes_no", "list")


def states_the_wanted_figure(question: Question, text: str) -> bool:
    return wants_a_figure(question) and bool(_figures(question, text))


def _figures(question: Question, sentence: str) -> set[Stated]:
    given = {*question.mileposts, *question.numbers, *(quantity.value for quantity in question.quantities)}
    if question.wants == "milepost":
        found = {Stated(float(miles), "mi") for miles in _MILEPOST.findall(sentence)}
    elif thing := numbered_thing(question):
        found = {Stated(int(n), None) for n in re.findall(rf"\b{thing}(?: No\.)? (?:P-)?(\d+)\b", sentence, re.I)}
    else:
        found = {each for match in _FIGURE.finditer(sentence) if (each := _measured(question, match))}
    return {figure for figure in found if figure.value not in given}


def _value(match: re.Match[str]) -> int | float | None:
    if match["plain"]:
        return number(match["plain"])
    fraction = _GLYPHS.get(match["glyph"]) or (number(match["count"]) or 0) / _PARTS[match["part"].lower()]
    return round((number(match["whole"] or "0") or 0) + fraction, 2)


def _measured(question: Question, match: re.Match[str]) -> Stated | None:
    value, after = _value(match), match.string[match.end() : match.end() + _LOOK_AHEAD]
    if value is None:
        return None
    if "ft" in wanted_units(question) and (inches := _FEET_AND_INCHES.match(after)):
        return Stated(round(value + int(inches[1] or inches[2]) / 12, 2), "ft")
    for unit in wanted_units(question):
        # Pressures are printed as plain pounds.
        if re.match(unit_words("lb" if unit == "psi" else unit), after, re.I):
            return Stated(value, unit)
    if question.counted and not question.units:
        next_words = " ".join(after.split()[:2])
        nouns = [
            Term(word, tuple(knowledge("glossary")["words"].get(word.removesuffix("s"), ())), 1, True)
            for word in question.counted
        ]
        if after.startswith(" ") and any(noun.is_in(next_words) for noun in nouns):
            return Stated(value, None)
    return None


def figure_in_row(inquiry: Inquiry, row: str) -> Stated | None:
    """The figure in the one cell whose header shares most with the question."""
    question, desk = inquiry.question, inquiry.desk
    subject = inquiry.subject_with("cue", "station", "direction", "train", "column")
    given = {*question.mileposts, *question.numbers, *(quantity.value for quantity in question.quantities)}
    cells = []
    for cell in desk.graph.subjects("row", row):
        match = _LONE_FIGURE.fullmatch(desk.text(cell))
        if match and (value := number(match[1])) is not None and value not in given:
            header = desk.label(desk.graph.objects(cell, "column")[0])
            is_milepost = bool(re.search(r"\bM\.? ?P\b|mile ?post", f"{header} {match[0]}", re.I))
            if is_milepost == (question.wants == "milepost") and (
                is_milepost or subject.found_in(f"{header} {match[0]}")
            ):
                cells.append((round(subject.found_in(f"{header} {match[0]}"), 6), value))
    values = {value for _, value in best(cells, lambda cell: cell[0])}
    unit = "mi" if question.wants == "milepost" else next(iter(wanted_units(question)), None)
    return Stated(values.pop(), unit) if len(values) == 1 else None
