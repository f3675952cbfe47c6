"""Whistle signals: "o" is a short sound and "—" a long one."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, searcher, tidy

_MARK = r"(?:[o0]{1,6}|[-–—_]{1,5})"
_SOUNDS = rf"(?<![^\s.,|]){_MARK}(?: ?{_MARK}){{0,7}}(?![^\s.,|])"
_AT_END = re.compile(rf"({_SOUNDS})[.,]? ?$")
_IN_SENTENCE = re.compile(rf"(?:[Ww]histle signal|sounded:|give|specified below,) ({_SOUNDS})")
_LEAD_IN = re.compile(r"\bwhistle signals?\b", re.I)
_heads_signals = searcher(_LEAD_IN.pattern, re.I)
_recalls_flagman = searcher(rf"({_SOUNDS}) shall be (?:the )?indication (?:that )?(.{{5,60}}?)(?: as prescribed|[:.])")
_COUNT = r"(?:one|two|three|four|five|six) (?:long|short)"
_IN_WORDS = re.compile(
    rf"\b({_COUNT}(?:(?:, | and |, and ){_COUNT}){{0,4}})"
    r" (?:blasts?|sounds?) of (?:the )?(?:engine )?(?:or motor )?whistle",
    re.I,
)
_LONGEST_MEANING = 200


def read(context: Context) -> Iterator[Fact]:
    for entry in context.entries:
        if flagman := _recalls_flagman(entry.lead):
            details = {"sound": _sound(flagman[1]), "meaning": flagman[2]}
            yield entry.fact("whistle_signal", details=details)
        elif _heads_signals(f"{entry.lead} {entry.setting}") and (entry.cells or _AT_END.search(entry.text)):
            yield from _in_list(context, entry)
    for sentence, words in context.saying(_IN_SENTENCE, "whistle", "sounded", "give", "below"):
        if not _recalls_flagman(sentence.text):
            yield _in_sentence(sentence, _sound(words[1]))
    for sentence, words in context.saying(_IN_WORDS, "whistle"):
        counts = (count.lower().split() for count in re.findall(_COUNT, words[1], re.I))
        sounds = (
            "o" if length == "short" else "—" for many, length in counts for _ in range(int(phrases.number(many) or 0))
        )
        yield _in_sentence(sentence, " ".join(sounds))


def _sound(printed: str) -> str:
    """In one spelling. An unbroken run of dashes is one long sound."""
    return " ".join("o" if mark in "o0" else "—" for mark in re.findall(r"[o0]|[-–_]+|—", printed))


def _in_list(context: Context, entry: Statement) -> Iterator[Fact]:
    sounds = _AT_END.search(entry.text)
    meaning = tidy((entry.text[: sounds.start()] if sounds else entry.text).rstrip(" |").replace(" | ", ", "))
    if not sounds and (meaning.endswith(" to") or not (re.match(r"(?i)for|to|from", meaning) or entry.cells[1:])):
        return
    heading = _LEAD_IN.split(entry.lead)[-1]
    where = heading if entry.gazetteer.find(heading) else entry.lead
    places = entry.gazetteer.stations_in(where)[-1:]
    inherited = entry.places if entry.location not in entry.text or not entry.location else ()
    yield entry.fact(
        "whistle_signal",
        places=inherited or places,
        line=context.line(entry.block),
        direction=next(
            reversed(phrases.directions(entry.location if inherited and entry.location else entry.lead)), None
        ),
        details={"sound": sounds and _sound(sounds[1]), "meaning": meaning},
        suspect=None if sounds else "its sounds are missing or unreadable",
    )


def _in_sentence(sentence: Statement, sound: str) -> Fact:
    details = {
        "sound": sound,
        "meaning": tidy(sentence.text[:_LONGEST_MEANING].rsplit(" ", len(sentence.text) > _LONGEST_MEANING)[0]),
    }
    return sentence.fact("whistle_signal", direction=phrases.direction(sentence.text), details=details)
