"""Yard limits, given by mileposts or only by a list of stations."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement

_LEAD_IN = re.compile(
    r"\byard limits\b(?: in which .{0,100}?)?,? (?:are|is) (?:established|located|as follows|in effect)"
    r"|^yard limits(?:\W{1,3}in effect| (?:indicated|designated) .{0,60}as follows)?\W*$",
    re.I,
)
_FIGURE = re.compile(r"(?<![\w.])\d{1,4}\.\d{1,3}")
_END_OF_TRACK = re.compile(r"end of (?:track|branch|line)", re.I)
_LIMIT_HEADER = re.compile(r"\b(west|east|north|south)\b", re.I)
_BRACKETS = re.compile(r"\(([^()]{2,200})\)")
_INCLUDING = re.compile(r",? \(?\b(?:including|includes|embracing) ")
_WHOLE_LINES = re.compile(r"\b(?:is|are) (?:operated under .{0,40}Rule 93\b|(?:wholly |entirely )?within yard limits)")
_EXTENDING = re.compile(r"\byard limits? (?:\w+ ){0,4}?extend(?:s|ing)? (?:between|from)\b", re.I)


def read(context: Context) -> Iterator[Fact]:
    above: tuple[str, ...] = ()
    for entry in context.listed_under(_LEAD_IN):
        if _FIGURE.search(entry.text) or _END_OF_TRACK.search(entry.text):
            fact = _by_mileposts(entry, above)
            above = fact.places
            yield fact
        else:
            yield from _by_name(entry)
    for sentence, _ in context.saying(_WHOLE_LINES, "93", "yard limit"):
        for line in context.gazetteer.lines_in(sentence.text):
            yield sentence.fact("yard_limit", line=line, places=())
    for sentence, words in context.saying(_EXTENDING, "yard limit"):
        stretch = next(iter(context.gazetteer.stretches_in(sentence.text[words.start() :])), None)
        mileposts = phrases.mileposts(sentence.text)[:2]
        if stretch or mileposts:
            yield sentence.fact(
                "yard_limit", places=stretch or sentence.places, stretch=bool(stretch), mileposts=mileposts
            )


def _by_mileposts(entry: Statement, above: tuple[str, ...]) -> Fact:
    """A row with only "(Borax Branch)" for its name has lost the ditto for the station above."""
    text = entry.text
    mileposts = phrases.mileposts(text, bare=True)[:2]
    places = _with_joint_name(entry, _BRACKETS.sub("", text))
    aside = next(iter(_BRACKETS.findall(text)), "")
    on_line = entry.on_line_named_in(text)
    details = {"limit_end": _lone_end(entry) if len(mileposts) == 1 else ""}
    return on_line.fact(
        "yard_limit",
        places=places or (above if aside else ()),
        mileposts=mileposts,
        track="" if entry.gazetteer.lines_in(aside) else aside,
        details={**details, "to_end_of_track": bool(_END_OF_TRACK.search(text)) or None},
    )


def _with_joint_name(entry: Statement, text: str) -> tuple[str, ...]:
    """A yard printed as "Alkali-Borax" goes by that name, and lies at both stations."""
    stations = entry.gazetteer.stations_in(text)
    joint = "-".join(stations[:2])
    return (joint, *stations) if len(stations) > 1 and joint in text else stations


def _lone_end(entry: Statement) -> str:
    """Which limit a row's only milepost is: "west" or "east"."""
    header = next((name for name, text in entry.cells if _FIGURE.search(text)), "")
    end = _LIMIT_HEADER.search(header)
    return end[1].lower() if end else ""


def _by_name(entry: Statement) -> Iterator[Fact]:
    """Each cell of a grid is a yard; "Alkali, including Borax" is one yard at two stations."""
    gazetteer = entry.gazetteer
    for cell in [text for _, text in entry.cells] or entry.text.split(";"):
        name, *included = _INCLUDING.split(cell, maxsplit=1)
        line = next(iter(gazetteer.lines_in(cell)), None if gazetteer.lines_in(entry.text) else entry.line)
        if included or "-" in name:
            yield entry.fact("yard_limit", places=_with_joint_name(entry, cell), line=line)
        else:
            yield from (entry.fact("yard_limit", places=(place,), line=line) for place in gazetteer.stations_in(name))
