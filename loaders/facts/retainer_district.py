"""Grades on which retaining valves must be used."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, condition_in, exceptions_in, tidy, without_exception
from loaders.places.heads import without_number

_VALVES = r"(?:retaining valves?|retainers?)"
_REQUIRED = re.compile(
    rf"{_VALVES}(?: in train)? (?:must|will|shall) be (?:used|turned up|placed)|\b(?:must|will) use .{{0,40}}{_VALVES}",
    re.I,
)
_RATE = re.compile(rf"\bone (?:operative )?{_VALVES}\b.{{0,20}} for (?:each|every) ({phrases.NUMBER}) (Ms|tons)", re.I)
_SHARE = re.compile(
    rf"(?:(\d{{1,3}})(?:%| per ?cent)|(one-half)) of (?:the )?(?:cars|{_VALVES})|\b(all) {_VALVES}", re.I
)
_AVERAGING = re.compile(
    r"[Tt]rains (?:averaging(?: (?:not )?(?:in excess of|over|more than))?|of) \d.{3,50}?(?=,| will|\.?$)|gravel trains"
)
_TO_A_MILEPOST = re.compile(rf" to {phrases.MILEPOST_MARK}[- ]?[\d.]+")
_UNFINISHED = re.compile(r" (?:at|to|passed)$")
_LONGEST_OPENING = 600
_NAMES_ITS_TRAINS = r"passenger|freight"


def read(context: Context) -> Iterator[Fact]:
    listed = [entry for entry in context.listed_under(_REQUIRED) if not entry.has_column("axle")]
    begun = ""
    for entry in listed:
        text = f"{begun} {entry.own_text or entry.text}".strip()
        begun = text if _UNFINISHED.search(text) else ""
        if entry.has_column(_NAMES_ITS_TRAINS):
            yield from _by_train(entry)
        elif not begun:
            yield from _districts(entry, text, entry.lead)
    sources = {entry.source for entry in listed}
    for sentence, _ in context.saying(_REQUIRED, "retain"):
        if sentence.source not in sources and not sentence.text.endswith(":"):
            yield from _districts(sentence, sentence.text, "")
            yield from _on_grades_named_before(sentence)


def _on_grades_named_before(sentence: Statement) -> Iterator[Fact]:
    """A paragraph may open with its grades, and say only later how many valves a heavy train needs on them."""
    if not _how_many(sentence.text) or sentence.gazetteer.find(sentence.text):
        return
    opening = phrases.sentences(without_number(sentence.block.text[:_LONGEST_OPENING]))[0]
    fact = _requirement(sentence, sentence.text, opening)
    for first, last in sentence.gazetteer.stretches_in(opening):
        yield replace(fact, places=(first, last), stretch=True, one_way=f"{first} to " in opening)


def _by_train(entry: Statement) -> Iterator[Fact]:
    """A column for each kind of train. With one cell filled and a column lost, the kind is in doubt."""
    filled = [(header, text) for header, text in entry.cells if entry.gazetteer.stretches_in(text)]
    for header, text in filled:
        if phrases.trains(header):
            doubt = (
                "the cell may have slid from the next column"
                if len(entry.cells) < entry.columns.count("|") + 1
                else None
            )
            stretch = entry.gazetteer.stretches_in(text)[0]
            yield entry.fact(
                "retainer_district",
                places=stretch,
                stretch=True,
                trains=phrases.trains(header),
                suspect=doubt,
            )


def _as_stated(text: str) -> str:
    return re.split(r", and must stop| \| On all ", without_exception(text))[0]


def _requirement(statement: Statement, text: str, lead: str) -> Fact:
    stated = _as_stated(text)
    averaging = _AVERAGING.search(stated)
    return statement.fact(
        "retainer_district",
        direction=phrases.direction(stated) or phrases.direction(lead),
        trains=phrases.trains(stated) or phrases.trains(lead),
        condition=tidy(averaging[0]) if averaging else condition_in(stated),
        exceptions=exceptions_in(text),
        **_how_many(stated),
    )


def _districts(statement: Statement, text: str, lead: str) -> Iterator[Fact]:
    stated, fact = _as_stated(text), _requirement(statement, text, lead)
    stretches = statement.gazetteer.stretches_in(stated)
    for first, last in stretches:
        yield replace(fact, places=(first, last), stretch=True, one_way=f"{first} to " in stated)
    for found in statement.gazetteer.find(stated):
        if end := _TO_A_MILEPOST.match(stated, found.end):
            yield replace(fact, places=(stated[found.start : found.end],), mileposts=phrases.mileposts(end[0]))
    if (
        lead
        and not stretches
        and not _TO_A_MILEPOST.search(stated)
        and len(places := statement.gazetteer.stations_in(stated)) == 2
    ):
        yield replace(fact, places=places, stretch=True, one_way=True)
    elif lead and not statement.gazetteer.find(stated) and len(mileposts := phrases.mileposts(stated)) == 2:
        yield replace(fact, places=(), mileposts=mileposts, line=statement.on_line_named_in(stated).line)


def _how_many(text: str) -> dict[str, Any]:
    """The weight of train that each valve is to hold, or else the share of the valves to be used."""
    if rate := _RATE.search(text):
        return {"value": phrases.number(rate[1]), "unit": "Ms" if rate[2] == "Ms" else "ton", "printed": rate[1]}
    if share := _SHARE.search(text):
        percent = int(share[1]) if share[1] else 50 if share[2] else 100
        return {"value": percent, "unit": "percent", "printed": share[1] or share[2] or share[3]}
    return {}
