"""Whether a fact fits a question's train, engine and words."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from kg.number_ranges import within
from query.answers.thresholds import meets
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.question.slots import Question

T = TypeVar("T")

_CLOCK = r"(\d{1,2})(?::(\d\d))? ?(?:([ap])\.? ?m\b\.?|(?:o'clock )?(?:in the|at) (morning|afternoon|evening|night))"
_WINDOW = re.compile(rf"{_CLOCK} (?:to|and|until) {_CLOCK}", re.I)
_DENIED = re.compile(r"\b(?:without|no) (?:an? |the )?([a-z]+)")
_QUANTITY_DETAILS = {"hp": "horsepower", "unit": "units", "car": "cars", "axle": "axles"}


def best(items: Iterable[T], merit: Callable[[T], Any]) -> list[T]:
    """All that tie for the highest merit."""
    rated = [(merit(item), item) for item in items]
    top = max((rating for rating, _ in rated), default=None)
    return [item for rating, item in rated if rating == top]


def fits_movement(question: Question, fact: FactRecord) -> bool:
    """Nothing that the question says of its direction, train or table column goes against the fact."""
    column = fact.details.get("column_name")
    return (
        (question.direction is None or fact.direction in (None, question.direction))
        and (question.train is None or not fact.trains or question.train in fact.trains)
        and (question.column is None or column is None or str(column).upper() == question.column)
    )


def fits_engine(question: Question, fact: FactRecord) -> bool:
    engine = question.engine
    if engine is None or not (fact.engine_iris or fact.engine_numbers) or fact.kind == "track_restriction":
        return True
    return any(engine.is_subject(fact, batch) for batch in engine.in_book(fact.book_iri))


def agreeing_figures(question: Question, fact: FactRecord) -> int:
    """How many of the question's figures, such as "3 units", the fact shares, less those that it contradicts."""
    pairs = [(value, fact.details.get(_QUANTITY_DETAILS.get(unit, ""))) for value, unit in question.quantities]
    cars = sum(within(number, fact.engine_numbers) for number in question.numbers)
    bounded = {True: 1, False: -1, None: 0}[meets(question, f"{fact.condition} ; {fact.track}")]
    return cars + bounded + sum(1 if value == stated else -1 for value, stated in pairs if stated is not None)


def agreeing_denials(question: Question, text: str) -> int:
    """+1 for each thing that a text and the question both do without, -1 where only one of them does."""
    words, asked = question.wording.plain, set(_DENIED.findall(question.wording.text.lower()))
    denied = set(_DENIED.findall(text.lower()))
    return sum(1 if word in asked else -1 for word in denied if word in words) - sum(
        word in text.lower() for word in asked - denied
    )


def in_hours(question: Question, condition: str | None) -> bool | None:
    """Whether the time of day in a question falls in a condition's hours. None unless both give one."""
    window, asked = _WINDOW.search(condition or ""), re.search(_CLOCK, _in_figures(question.wording.text), re.I)
    if not (window and asked):
        return None
    start, end, now = _minutes(*window.groups()[:4]), _minutes(*window.groups()[4:]), _minutes(*asked.groups())
    return start <= now < end if start < end else not end <= now < start


def _in_figures(text: str) -> str:
    return re.sub(r"\bmidnight\b", "12 am", re.sub(r"\b(?:noon|midday|daytime|during the day)\b", "12 pm", text))


def _minutes(hour: str, minute: str | None, half: str | None, part: str | None) -> int:
    late = (half or "").lower() == "p" or (part or "morning").lower() != "morning"
    late = late and not ((part or "").lower() == "night" and int(hour) % 12 < 5)
    return (int(hour) % 12 + 12 * late) * 60 + int(minute or 0)


def own_words(fact: FactRecord) -> str:
    """What a fact says in the book's words, apart from its places and figures."""
    details = (value for value in fact.details.values() if isinstance(value, str))
    return " ; ".join(filter(None, [fact.track, fact.structure, fact.equipment, fact.condition, *details]))


def all_words(inquiry: Inquiry, fact: FactRecord) -> str:
    """A fact's words with those of its kind, its passage and what introduces that."""
    desk = inquiry.desk
    captions = [
        text for table in desk.graph.objects(fact.source_iri, "table") for text in desk.graph.objects(table, "caption")
    ]
    return " ; ".join([own_words(fact), fact.kind.replace("_", " "), desk.text(fact.source_iri), *captions])
