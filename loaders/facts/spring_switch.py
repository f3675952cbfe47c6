"""Spring switches, and the track that each is normally lined for."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, tidy

_LEAD_IN = re.compile(r"\bspring switch(?:es)?\b.{0,80}\blocated (?:as follows|at)\W*$|^spring switches\W*$", re.I)
_MENTION = re.compile(r"\bspring switch(?:es)?\b", re.I)
_LOCK = re.compile(r"\b(not equipped with|without)?(?: ?equipped with| ?with)? ?facing point locks?", re.I)
_LINED_FOR = re.compile(r"normally lined for ([^.,;]{3,60})")
_SPEED = re.compile(r"\bMPH\b|\bspeed\b", re.I)


def read(context: Context) -> Iterator[Fact]:
    listed = context.listed_under(_LEAD_IN)
    yield from (_in_table(entry) for entry in listed if _has_own_place(entry))
    sources = {entry.source for entry in listed}
    for entry in context.entries:
        if (
            entry.source not in sources
            and _MENTION.search(entry.text)
            and not _SPEED.search(entry.columns + entry.lead)
        ):
            yield from _in_other_list(entry)
    for sentence, mention in context.saying(_MENTION, "spring"):
        named_after = any(found.start - mention.end() in (1, 2) for found in context.gazetteer.find(sentence.text))
        lined = _LINED_FOR.search(sentence.text)
        details = {"normal_position": lined and lined[1], "facing_point_lock": _locked(sentence.text)}
        sentence = sentence if sentence.places else replace(sentence, places=_named_just_before(context, sentence))
        for places, mileposts in sentence.spots(sentence.text[mention.start() if named_after else 0 :]):
            if places:
                yield sentence.fact("spring_switch", places=places, mileposts=mileposts, details=details)


def _named_just_before(context: Context, sentence: Statement) -> tuple[str, ...]:
    """The one station of the nearest sentence before it in its paragraph that names any."""
    paragraph = (other for other in context.around(sentence) if other.source == sentence.source)
    named = [other.places for other in takewhile(lambda other: other is not sentence, paragraph) if other.places]
    return named[-1] if named and len(named[-1]) == 1 else ()


def _locked(text: str) -> bool | None:
    lock = _LOCK.search(text)
    return not lock[1] if lock else None


def _in_table(entry: Statement) -> Fact:
    parts = [part for part in entry.parts if not part.isdigit()]
    if entry.under("position") and not re.search(r"position\W*$", entry.columns, re.I):
        position = entry.under("position")
        track = [part for part in parts if part != position]
    elif len(parts) > 1 and (entry.has_column("position") or not entry.has_column(r"\w")):
        *track, position = parts
    else:
        track, position = parts, ""
    locked = _locked(entry.body)
    return entry.fact(
        "spring_switch",
        mileposts=entry.mileposts(),
        track=tidy(", ".join(track)),
        details={
            "normal_position": tidy(position),
            "facing_point_lock": _locked(entry.lead) if locked is None else locked,
        },
        suspect="its normal position is missing" if not position and entry.has_column("position") else None,
    )


def _has_own_place(entry: Statement) -> bool:
    return bool(entry.location) and entry.location in entry.text


def _in_other_list(entry: Statement) -> Iterator[Fact]:
    """A table of signals or indicators that names a spring switch as the thing protected."""
    words = next((part for part in (entry.under("protect"), *entry.parts) if _MENTION.search(part)), "")
    mention = _MENTION.search(words)
    if not mention or re.match(r"[\d.]+ to ", entry.text) or words.startswith(" is ", mention.end()):
        return
    words = words[mention.start() :]
    places = entry.places if _has_own_place(entry) and not entry.has_column("protect") else ()
    detector = re.search(r"\band \w+ detector", words, re.I)
    at = replace(entry, places=places)
    for spot, mileposts in at.spots(words):
        track = tidy(re.split(r"(?i)\bspring switch(?:es)?", words)[1].removeprefix(" at ").partition(". ")[0])
        yield at.fact("spring_switch", places=places or spot, mileposts=() if detector else mileposts, track=track)
