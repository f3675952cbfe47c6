"""Bounds that a text sets on a quantity: "2500 tons or more", "not exceeding 12 feet", "26 to 50 cars"."""

import math
import re
from functools import cache
from typing import NamedTuple

from kg.language import NUMBER, knowledge, number
from query.question.slots import Question

_AT_MOST = r"not (?:to )?(?:exceed(?:ing)?|in excess of|more than|over|greater than)|up to|at most|maximum(?: \w+){0,3}"
_OVER = r"exceed(?:ing|s)?|in excess of|more than|over|greater than|above"
_AT_LEAST = r"not less than|at least|minimum(?: \w+){0,3}"
_UNDER = r"less than|under|below|fewer than"
_JUST = 1e-6


class Bounds(NamedTuple):
    low: float
    high: float

    def hold(self, value: float) -> bool:
        return self.low <= value <= self.high


@cache
def unit_words(unit: str) -> str:
    """A pattern for a unit as it follows a figure."""
    spellings = (r"\W{1,2}".join(phrase.split()) for phrase in knowledge("questions")["units"].get(unit, [unit]))
    return rf"[- )]{{1,2}}(?:gross )?(?:{'|'.join(spellings)})\b(?! per hour| an hour)"


@cache
def _pattern(unit: str) -> re.Pattern[str]:
    measure = r"(?:' ?(?P<inches>\d{1,2})?\"?|" + unit_words(unit) + ")" if unit == "ft" else unit_words(unit)
    return re.compile(
        rf"(?:(?:(?P<at_most>{_AT_MOST})|(?P<at_least>{_AT_LEAST})|(?P<over>{_OVER})|(?P<under>{_UNDER})) "
        rf"|(?P<start>{NUMBER}) to )?(?P<figure>{NUMBER})(?P<early> or (?:more|less))?{measure}"
        r"(?P<late> (?:or|and) (?:more|over|less|under))?",
        re.I,
    )


def bounds(text: str, unit: str) -> list[Bounds]:
    found = []
    for match in _pattern(unit).finditer(text):
        figure = (number(match["figure"]) or 0) + int(match.groupdict().get("inches") or 0) / 12
        after = (match["early"] or match["late"] or "").lower()
        if match["start"]:
            found.append(Bounds(number(match["start"]) or 0, figure))
        elif match["at_most"] or match["under"] or after.endswith(("less", "under")):
            found.append(Bounds(-math.inf, figure - _JUST * bool(match["under"])))
        elif match["at_least"] or match["over"] or after:
            found.append(Bounds(figure + _JUST * bool(match["over"]), math.inf))
    return found


def meets(question: Question, text: str | None) -> bool | None:
    """Whether the question's quantities fall within a text's bounds. None unless it sets just one on each."""
    pairs = [(value, bounds(text or "", unit)) for value, unit in question.quantities]
    pairs = [(value, set_on_it) for value, set_on_it in pairs if set_on_it]
    if not pairs or any(len(set_on_it) > 1 for _, set_on_it in pairs):
        return None
    return all(set_on_it[0].hold(value) for value, set_on_it in pairs)
