"""Yard limits, given by mileposts or only by a list of stations."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, tidy

_LEAD_IN = re.compile(r"\byard limits?\b.{0,120}\b(?:established|located|as follows|in effect)|^yard limits\W*$", re.I)
_FIGURE = re.compile(r"(?<![\w.])\d{1,4}\.\d{1,3}")
_END_OF_TRACK = re.compile(r"end of (?:track|branch|line)", re.I)
_LIMIT_HEADER = re.compile(r"\b(west|east|north|south)\b", re.I)
_BRACKETS = re.compile(r"\(([^()]{2,200})\)")
_INCLUDING = re.compile(r",? \(?\b(?:including|embracing) ")
_WHOLE_LINES = re.compile(r"\b(?:is|are) (?:operated under .{0,40}Rule 93\b|(?:wholly |entirely )?within yard limits)")
_EXTENDING = re.compile(r"\byard limits? (?:\w+ ){0,4}?extend(?:s|ing)? (?:between|from)\b", re.I)


def read(context: Context) -> Iterator[Fact]:
    for entry in context.listed_under(_LEAD_IN):
        if _FIGURE.search(entry.text) or _END_OF_TRACK.search(entry.text):
            yield _by_mileposts(entry)
        else:
            yield from _by_name(entry)
    for sentence, _ in context.saying(_WHOLE_LINES):
        for line in context.gazetteer.lines_in(sentence.text):
            yield sentence.fact("yard_limit", line=line, places=())
    for sentence, words in context.saying(_EXTENDING):
        stretch = next(iter(context.gazetteer.stretches_in(sentence.text[words.start() :])), None)
        mileposts = phrases.mileposts(sentence.text)[:2]
        if stretch or mileposts:
            yield sentence.fact(
                "yard_limit", places=stretch or sentence.places, stretch=bool(stretch), mileposts=mileposts
            )


def _by_mileposts(entry: Statement) -> Fact:
    text = entry.text
    mileposts = phrases.mileposts(text, bare=True)[:2]
    places = entry.gazetteer.stations_in(_BRACKETS.sub("", text))
    aside = next(iter(_BRACKETS.findall(text)), "")
    on_line = entry.on_line_named_in(text)
    details = {"limit_end": _lone_end(entry) if len(mileposts) == 1 else ""}
    return on_line.fact(
        "yard_limit",
        places=places or (entry.places if aside else ()),
        mileposts=mileposts,
        track="" if entry.gazetteer.lines_in(aside) else aside,
        details={**details, "to_end_of_track": bool(_END_OF_TRACK.search(text)) or None},
    )


def _lone_end(entry: Statement) -> str:
    """Which limit a row's only milepost is: "west" or "east"."""
    header = next((name for name, text in entry.cells if _FIGURE.search(text)), "")
    end = _LIMIT_HEADER.search(header)
    return end[1].lower() if end else ""


def _by_name(entry: Statement) -> Iterator[Fact]:
    """Each cell of a grid is a yard; "Alkali, including Borax" is one yard at two stations."""
    for cell in [text for _, text in entry.cells] or entry.text.split(";"):
        name, *included = _INCLUDING.split(cell, maxsplit=1)
        own = entry.gazetteer.stations_in(name)
        on_line = entry.on_line_named_in(cell) if entry.gazetteer.lines_in(cell) else entry
        line = on_line.line if entry.gazetteer.lines_in(cell) or not entry.gazetteer.lines_in(entry.text) else None
        if included or "-" in name:
            yield entry.fact(
                "yard_limit",
                places=entry.gazetteer.stations_in(cell),
                line=line,
                track=tidy(" ".join(included).rstrip(")")),
            )
        else:
            yield from (entry.fact("yard_limit", places=(place,), line=line) for place in own)
