"""The pressure to be carried in the brake pipe."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, tidy

_POUNDS = r"(?<![\d.])(\d{2,3})[- ](?:pounds?|lbs?\b\.?|psi)"
_PRESSURE = r"(?:air )?brake[- ]pipe pressures?"
_FIGURE = re.compile(_POUNDS)
_CARRIED = re.compile(
    rf"{_POUNDS} {_PRESSURE}(?! reduction)|{_PRESSURE}\b.{{0,60}}\b(?:is|are|will be|of) {_POUNDS}", re.I
)
_LEAD_IN = re.compile(rf"{_PRESSURE}.{{0,80}}as follows", re.I)
_FOR_TRAINS = re.compile(r" (?:for|on|in) [a-z ]{3,30} (?:trains|service)")
_MOST_FIGURES = 6  # in one sentence
_ORDINARILY = re.compile(r"instead of the $")
_CONDITION = re.compile(r"\b(?:[Ww]hen|With trains) [^,;]{5,90}|on descending grades|Streamliner")


def read(context: Context) -> Iterator[Fact]:
    listed = context.listed_under(_LEAD_IN)
    for entry in listed:
        for header, text in _cells(entry):
            if figure := _FIGURE.search(text) or _FIGURE.search(entry.lead):
                yield from _over_territory(entry, figure[1], text, f"{entry.lead} {header}")
    for sentence, _ in context.saying(_CARRIED, "pressure"):
        text = sentence.text
        figures = [] if text.endswith(":") else list(islice(_FIGURE.finditer(text), _MOST_FIGURES))
        for figure in figures:
            own = _FOR_TRAINS.match(text, figure.end())
            is_of_pipe = own or _CARRIED.match(text, figure.start()) or len(figures) == 1
            if _ORDINARILY.search(text[: figure.start()]):
                yield from _over_territory(sentence, figure[1], text[figure.start() :].replace(" when ", " "), "")
            elif is_of_pipe:
                yield from _over_territory(sentence, figure[1], own[0] if own else text, "")


def _cells(entry: Statement) -> list[tuple[str, str]]:
    """A row holds one statement, or one under each direction's header."""
    by_direction: dict[str, str] = {}
    for header, text in entry.cells or (("", entry.text),):
        way = header if phrases.direction(header) else ""
        by_direction[way] = f"{by_direction.get(way, '')} {text}".strip()
    return list(by_direction.items())


def _over_territory(statement: Statement, printed: str, text: str, lead: str) -> Iterator[Fact]:
    condition = _CONDITION.search(f"{text}, {lead}")
    fact = statement.fact(
        "brake_pipe_pressure",
        value=int(printed),
        unit="psi",
        printed=printed,
        places=(),
        trains=phrases.trains(text.split(" instead of ")[0]) or phrases.trains(lead),
        direction=phrases.direction(text) or phrases.direction(lead),
        condition=condition and tidy(condition[0]),
    )
    stretches = statement.gazetteer.stretches_in(text.replace(" destined ", " to "))
    lines = statement.gazetteer.lines_in(text)
    for first, last in stretches:
        yield replace(fact, places=(first, last), stretch=True, one_way=f"{first} and {last}" not in text)
    if not stretches:
        unplaced = bool(lead) and not lines and not statement.line
        doubt = fact.suspect or ("its territory is broken across lines" if unplaced else None)
        yield from (replace(fact, line=line, suspect=doubt) for line in lines or (fact.line,))
