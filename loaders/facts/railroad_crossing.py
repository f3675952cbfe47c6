"""Crossings at grade with other railroads, and junctions."""

import re
from collections.abc import Iterator
from dataclasses import replace

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, tidy

_CROSSED = r"(?:railroad|railway|line) crossed|junction with|other railroad|crossing with"
_INITIALS = r"(?:[A-Z]\. ?(?:& ?)?){1,4}[A-Z]\."
_SUFFIX = r"(?:RR|[Rr]y\b\.?|Co\.|Railway|Railroad)"
_LETTERS = rf"(?!MP\b|CTC\b|STOP\b)[A-Z]{{1,4}}?(?:&[A-Z]{{1,3}}?|[A-Z])(?: ?{_SUFFIX}|\b(?![- ]\d|&))"
_SPELT_OUT = r"(?:(?!The |At |Interlocked )[A-Z][a-z]{2,15} ){1,3}(?:RR|Ry\.|Railway)"
_RAILROAD = rf"(?<![\w.&-])(?!M\. ?P\.)(?:{_INITIALS}|{_LETTERS}|{_SPELT_OUT})"
_OPENS_WITH_RAILROAD = re.compile(rf"{_RAILROAD}[,.]? ")
_OF_THE_NEXT_ROW = re.compile(rf" {phrases.MILEPOST_MARK}[- ]?[\d.]+ on$")
_MARK = re.compile(_RAILROAD)
_IN_SENTENCE = re.compile(
    rf"({_RAILROAD}),? (?:Railroad )?[Cc]rossings?\b"
    rf"|\b(?:[Mm]ovements? (?:across|over)|cross(?:es|ing)?(?: two| over)?|made over) ({_RAILROAD})"
)
_LEAD_IN = re.compile(r"\b(?:railroad|railway) crossings?\b|\bcrossings\b.{0,120}\bintersecting line", re.I)
_GOVERNED = (
    (re.compile(r"automatic interlocking", re.I), "Automatic interlocking"),
    (re.compile(r"interlocking", re.I), "Interlocking"),
    (re.compile(r"centralized traffic control", re.I), "Centralized traffic control"),
)
_CONTROL = re.compile(r"under control of [^.,]{3,60}|\bSTOP\b.{0,200}")
_JUNCTION = re.compile(r"\bjunction switch (?:is at|is located|between|MP)|\bjunction with\b", re.I)
_NAME_ALONE = re.compile(r"((?:\d\w+ |[A-Z]\w+ ){0,2}[A-Z]\w+)\.? ?\(")
_IN_PASSING = re.compile(r"\b(?:east|west|north|south) of (?:the )?$|\bmust stop\b")
_NAMES_A_PARTY = re.compile(r"[A-Z]\.|[A-Z]{2}|\b(?:Branch|Division|Subdivision|Line)\b|ward\b|\btrains\b")


def read(context: Context) -> Iterator[Fact]:
    yield from (_in_table(entry) for entry in context.entries if entry.has_column(_CROSSED))
    listed = list(_listed(context))
    yield from map(_in_list, listed)
    yield from _in_prose(context, {entry.source for entry in listed})
    for sentence, _ in context.saying(_JUNCTION, "junction"):
        for milepost in phrases.mileposts(sentence.text)[:1]:
            other = next(iter(context.gazetteer.lines_in(sentence.text)), "")
            line = context.line(sentence.block)
            yield sentence.fact("junction", mileposts=(milepost,), line=line, details={"other_railroad": other})


def _listed(context: Context) -> Iterator[Statement]:
    """The items under a lead-in about crossings, and the paragraphs after it that open with a railroad's name."""
    entries = [entry for entry in context.listed_under(_LEAD_IN) if not entry.has_column(f"{_CROSSED}|speed")]
    spilt = ""
    for entry in entries:
        text = f"{spilt} {entry.text}".strip()
        end = _OF_THE_NEXT_ROW.search(text)
        spilt = end[0] if end else ""
        if _MARK.search(text):
            yield replace(entry, text=text.removesuffix(spilt))
    leads = {
        block.rule: block.text
        for block in context.paragraphs
        if block.text.endswith(":") and _LEAD_IN.search(block.text)
    }
    done = {entry.source for entry in entries}
    for sentence in context.prose:
        block = sentence.block
        if block.rule and block.rule in leads and block.key not in done and _OPENS_WITH_RAILROAD.match(block.text):
            done.add(block.key)
            yield replace(sentence, text=block.text, lead=leads[block.rule])


def _in_table(entry: Statement) -> Fact:
    where = entry.under("location|station") or entry.location
    precedence = tidy(entry.under("precedence|which have"))
    garbled = bool(precedence) and not _NAMES_A_PARTY.search(precedence)
    named = _NAME_ALONE.match(where)
    places = entry.gazetteer.stations_in(where.split("(")[0])
    if not places and named and not entry.gazetteer.lines_in(where):
        places = (named[1],)
    return entry.on_line_named_in(where).fact(
        "railroad_crossing",
        places=places,
        mileposts=entry.mileposts() if entry.has_column(r"\bM\.? ?P\b|mile") else phrases.mileposts(where)[:2],
        details={
            "other_railroad": tidy(entry.under(_CROSSED)),
            "precedence": "" if garbled else precedence,
            "governed_by": tidy(entry.under("governed|protect")),
            "offset": entry.offset(where),
        },
        suspect="the cell for precedence is unreadable" if garbled else None,
    )


def _in_list(entry: Statement) -> Fact:
    other = _MARK.search(entry.text)
    stop = _CONTROL.search(entry.text)
    lead = entry.lead.rpartition(": ")[2] or entry.lead
    return entry.on_line_named_in(entry.text).fact(
        "railroad_crossing",
        places=entry.gazetteer.stations_in(entry.text),
        mileposts=phrases.mileposts(entry.text)[:2],
        details={
            "other_railroad": other and other[0],
            "governed_by": tidy(entry.under("^type|governed|protect") or (stop[0] if stop else lead)),
            "offset": entry.offset(entry.text),
        },
    )


def _in_prose(context: Context, listed: set[str]) -> Iterator[Fact]:
    """The sentence that brings a crossing in. Those that go on about it state nothing new."""
    told: set[tuple[str | None, tuple[str, ...]]] = set()
    for sentence, words in context.saying(_IN_SENTENCE, "cross", "over"):
        other = words[1] or words[2]
        named = any(found.start <= words.start() < found.end for found in context.gazetteer.find(sentence.text))
        if sentence.source in listed or named or _IN_PASSING.search(sentence.text[: words.start()]):
            continue
        places = context.places_at(sentence.block) or sentence.places
        mileposts = phrases.mileposts(sentence.text)[:2]
        if not mileposts and (not places or (sentence.block.rule, places) in told):
            continue
        told.add((sentence.block.rule, places))
        control = _CONTROL.search(sentence.block.text[:400])
        system = next((name for pattern, name in _GOVERNED if pattern.search(sentence.setting)), "")
        details = {"other_railroad": other, "governed_by": system or (control and tidy(control[0]))}
        yield sentence.fact("railroad_crossing", places=places, mileposts=mileposts, details=details)
