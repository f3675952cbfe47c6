"""The engines or cars that a prohibition is about."""

import re
from dataclasses import replace
from typing import Any

from loaders import phrases
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines, read_car_numbers, read_engine_list
from loaders.facts.statements import Statement, as_details, tidy
from loaders.records import Span

_CARS = re.compile(r"\b(?:cars?|outfits?|equipment|cabooses?)\b|^Nos\. \d", re.I)
_WEIGHT = re.compile(
    rf"\b(?:over|more than|in excess of) ({phrases.NUMBER}) ?(?:lbs?\.?|pounds) on (?:the )?drivers", re.I
)
_AND_CARS = re.compile(r"[;,] and (cars\b.*)")
_OPENING_PLACE = re.compile(r"^At [^,]{3,40}, ")
_POINTER = re.compile(r"^These (?:cars|engines)|the following (?:\w+ )?(?:equipment|cars)")
_CAR_NUMBER = re.compile(r"\b\d{4,6}\b(?!,)|\b\d{4,6}, ")


def barred_in(words: str, *, listing: bool = False) -> dict[str, Any]:
    """Who is barred: engines by class, number or weight, or cars."""
    words = tidy(_OPENING_PLACE.sub("", words).lstrip("( "))
    if weight := _WEIGHT.search(words):
        details = as_details({"weight_on_drivers_pounds": phrases.number(weight[1])})
        return {"bound": "heavier_than", "condition": phrases.sentences(words)[0].rstrip("."), "details": details}
    if cars := _AND_CARS.search(words):
        return {**read_engine_list(words[: cars.start()]).as_fields(), "equipment": cars[1]}
    engines = read_engine_list(words) if listing else find_engines(words)
    if not listing and _CARS.search(words) and not engines.labels:
        numbers = tuple(pair for pair in read_car_numbers(words) if pair[0] > 999 and "pounds" not in words)
        return {"equipment": words, "engine_numbers": numbers}
    if engines:
        return engines.as_fields()
    every = re.fullmatch(r"(?:(?:trains (?:or|and) )?(?:engines|locomotives))", words, re.I)
    return {"bound": "all"} if every else {"equipment": words}


def spelt_out(context: Context, statement: Statement, subject: str) -> tuple[Statement, str]:
    """The cars that "these cars" or "the following equipment" stands for. A list that follows joins the statement."""
    pointer = _POINTER.search(subject)
    if not pointer or not statement.block.rule:
        return statement, subject
    others = [other for other in context.around(statement) if _CAR_NUMBER.search(other.text)]
    if "following" in pointer[0]:
        listed = [other for other in others if other.span > statement.span]
        span = Span(statement.span.first, listed[-1].span.last) if listed else statement.span
        return replace(statement, span=span), " ".join(other.text for other in listed) or subject
    before = [other.text for other in others if other.span <= statement.span]
    return statement, re.split(r", inside | (?:are|is) ", before[-1])[0] if before else subject
