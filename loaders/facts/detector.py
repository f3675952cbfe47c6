"""Hot box, dragging equipment, slide and flood detectors."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, searcher

_TYPES = {
    "hot box": r"hot (?:box|bearing|journal) detector|scanner site",
    "dragging equipment": r"dragging\b.{0,30}equipment detector",
    "slide": r"slide (?:detector|(?:warning )?fence)",
    "high water": r"(?:flood|high water) detector",
    "barricade": r"barricade detector",
    "fire": r"fire detector",
    "excess dimension": r"(?:dimension|high.{1,5}wide) (?:load )?detector",
}
_DETECTOR = re.compile("|".join(f"({pattern})" for pattern in _TYPES.values()), re.I)
_names_detector = searcher(_DETECTOR.pattern, re.I)
_IN_SERVICE = re.compile(r"\b(?:in service|located|installed|connected with)\b")
_WAY = re.compile(r"east|west|north|south", re.I)


def read(context: Context) -> Iterator[Fact]:
    for entry in context.entries:
        protects = entry.under("protect")
        if found := _DETECTOR.search(protects):
            yield _detector(entry, found, protects, phrases.mileposts(protects))
        elif (found := _names_detector(f"{entry.lead} {entry.setting}")) and _lists_sites(entry):
            yield _detector(entry, found, entry.text, entry.mileposts())
    for sentence, found in context.saying(_DETECTOR, "detector", "fence", "scanner"):
        mileposts = phrases.mileposts(sentence.text)
        if _IN_SERVICE.search(sentence.text) and (mileposts or sentence.places):
            yield _detector(sentence, found, sentence.text, mileposts)


def _lists_sites(entry: Statement) -> bool:
    return bool(entry.mileposts()) and not entry.has_column("signal|letter|illum")


def _detector(statement: Statement, found: re.Match[str], where: str, mileposts: tuple[float, ...]) -> Fact:
    stretch = next(iter(statement.gazetteer.stretches_in(where)), None)
    ways = " ".join(f"{way}ward" for way in _WAY.findall(statement.under("direction")))
    detector_type = list(_TYPES)[(found.lastindex or 1) - 1]
    return statement.fact(
        "detector",
        places=stretch or statement.gazetteer.stations_in(where),
        stretch=bool(stretch),
        mileposts=mileposts[:2],
        direction=phrases.direction(ways),
        structure=f"{detector_type} detector",
        details={"detector_type": detector_type, "detector_model": statement.under("^type")},
    )
