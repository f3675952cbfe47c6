"""Sorting the words beside a speed into where it holds, for what, and on what condition."""

import re
from dataclasses import replace
from functools import cache, lru_cache

from loaders import phrases
from loaders.fact import Fact, Running, Scope, Train
from loaders.facts.context import Context
from loaders.facts.engine_labels import Engines, find_engines
from loaders.facts.stretches import route
from loaders.knowledge import load
from loaders.places.names import could_be_station

_NOT_A_TRAIN = re.compile(
    r"\b(?:passenger|freight) (?:cars?|depot|station|equipment|house|lead|line|yard|main|engines?|platform)", re.I
)
_NOT_A_DIRECTION = re.compile(r"\b\w+ward (?:and \w+ward )?(?:main |absolute )?(?:track|siding|signal|main)", re.I)
_BACKWARD = re.compile(r"\bback(?:ward|ing)\b|\bin reverse\b", re.I)
_FORWARD = re.compile(r"(?:\brunning |\bin |^)forward\b(?! light)|^forward light", re.I)
_CLOCK = r"\d{1,2}(?::\d\d)? ?(?:[AP]\.? ?M\b|noon)"
CONDITION = re.compile(
    rf"\b(?:when|while|unless|if|until|provided|during|should|against(?= (?:the )?current)|against-the"
    rf"|(?:on )?(?:de|a)scending|(?:between )?{_CLOCK})",
    re.I,
)
_REPORTING_MARK = re.compile(r"^\(?(?:[A-Z]{2,4}|Nos?\.) \d{3,6}\b(?!\.\d)")
_COLON_AFTER_MARK = re.compile(r"(?<=[Pp]osts): ")
_OWN_STATION = re.compile(r"[A-Z][a-z]+\.?(?: [A-Z][a-z]+\.?){0,2}")
_DRIVERS = re.compile(r"\bwith (\d\d)-inch drivers")


@cache
def nouns(group: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{phrases.any_name(load('speeds')[group])})s?\b", re.I)


@lru_cache(maxsize=1024)
def trains_in(text: str) -> tuple[Train, ...]:
    """The kinds of train named. A passenger depot is none."""
    return phrases.trains(_NOT_A_TRAIN.sub("", text))


@lru_cache(maxsize=1024)
def running_in(text: str) -> Running | None:
    backward, forward = _BACKWARD.search(text), _FORWARD.search(text)
    return "backward" if backward and not forward else "forward" if forward and not backward else None


def with_engines(fact: Fact, engines: Engines) -> Fact:
    return replace(fact, **engines.as_fields()) if engines else fact


def with_movement(fact: Fact, text: str) -> Fact:
    """Take the direction, trains, way of running and engines that some words name."""
    engines = find_engines(text)
    fact = with_engines(fact, engines) if engines.labels or engines.numbers else fact
    directions = phrases.directions(_NOT_A_DIRECTION.sub("", text))
    return replace(
        fact,
        direction=(directions[0] if len(directions) == 1 else None) if directions else fact.direction,
        trains=trains_in(text) or fact.trains,
        running=running_in(text) or fact.running,
    )


def with_location(context: Context, fact: Fact, text: str, *, bare: bool = False) -> Fact:
    """Take the stations and mileposts that some words name."""
    text = _COLON_AFTER_MARK.sub(" ", text)
    mileposts = phrases.mileposts(text, bare=bare) or phrases.bridge_mileposts(text)
    stations = context.gazetteer.stations_in(text)
    stretches = context.gazetteer.stretches_in(text)
    if stations:
        ends = context.gazetteer.stations_in(text.partition(" via ")[0])
        stretch = len(stretches) == 1 and set(ends) == set(stretches[0])
        fact = replace(fact, places=stretches[0] if stretch else stations, stretch=stretch)
        if stretch and (via := route(text)):
            details = dict(fact.details, via=phrases.sentences(via)[0].partition(" and ")[0])
            fact = replace(fact, details=tuple(details.items()))
    return replace(fact, mileposts=mileposts[:2]) if mileposts else fact


def joined(first: str | None, second: str | None) -> str | None:
    return "; ".join(dict.fromkeys(filter(None, (first, second)))) or None


def says_more(text: str) -> bool:
    """Whether any of its words is more than a filler."""
    return bool(_telling_words(text))


def _telling_words(text: str) -> list[str]:
    fillers = load("speeds")["fillers"].split()
    words = re.findall(r"[A-Za-z&-]+", re.sub(r"\b[A-Z]\.|\bMP-|(?<=\d)X\b|\b[A-Z]{2} (?=\d+\.\d)", " ", text))
    kept = (word for word in words if word.lower() not in fillers and word.strip("-&"))
    return [word for word in kept if not phrases.directions(word) and not trains_in(word)]


def _leftover(context: Context, text: str) -> str:
    """The words of a phrase that name no place, milepost, direction, train or engine class."""
    named = (*context.gazetteer.lines_in(text), *context.gazetteer.stations_in(text), *find_engines(text).labels)
    for name in named:
        text = re.sub(re.escape(name), " ", text, flags=re.I)
    return " ".join(_telling_words(text))


def with_phrase(context: Context, fact: Fact, phrase: str, *, beside_mileposts: bool = False) -> Fact:
    """File one phrase of a row under equipment, structure, track or condition."""
    phrase = phrase.strip(" .,:;")
    if drivers := _DRIVERS.search(phrase):
        details = (*fact.details, ("drivers_inches", int(drivers[1])))
        return replace(fact, condition=joined(fact.condition, drivers[0]), details=details)
    if condition := CONDITION.search(phrase):
        start = condition.start() if _leftover(context, phrase[: condition.start()]).lower() != "moving" else 0
        fact = replace(fact, condition=joined(fact.condition, phrase[start:]))
        phrase = phrase[:start].strip(" ,(")
    if re.fullmatch(r"With .{1,60} engines", phrase) and find_engines(phrase):
        return fact
    if _REPORTING_MARK.match(phrase) or phrase.startswith("With "):
        return replace(fact, equipment=joined(fact.equipment, phrase))
    words = _leftover(context, phrase)
    if not words:
        return replace(fact, condition=joined(fact.condition, phrase)) if re.match(r"Trains? \d", phrase) else fact
    if nouns("equipment").search(re.sub(r"with(?: or without|out) cars", "", phrase)):
        return replace(fact, equipment=joined(fact.equipment, phrase))
    structure, track = nouns("structures").search(words), nouns("tracks").search(words)
    if structure and (not track or structure.start() < track.start()):
        return replace(fact, structure=joined(fact.structure, phrase))
    if track:
        return replace(fact, track=joined(fact.track, phrase))
    if beside_mileposts and not fact.places and _OWN_STATION.fullmatch(phrase) and could_be_station(phrase):
        return replace(fact, places=(*fact.places, phrase))
    return replace(fact, condition=joined(fact.condition, phrase))


def scope_of(fact: Fact) -> Scope:
    """The scope of a limit that is not simply a row of a territory table."""
    if fact.equipment:
        return "equipment"
    if fact.engines or fact.engine_numbers or fact.bound == "unlisted":
        return "engine"
    if fact.track or fact.structure:
        return "track"
    if fact.stretch or len(fact.mileposts) == 2:
        return "territory"
    return "situation" if fact.condition or fact.running else "territory"
