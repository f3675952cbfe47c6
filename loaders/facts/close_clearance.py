"""Structures that stand closer to the track than is standard."""

import re
from collections.abc import Iterator
from dataclasses import replace

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, exceptions_in, is_gibberish, searcher, tidy

_heads_clearances = searcher(
    r"(?:close|impaired|not standard|restricted|substandard) clearances?|clearance of engine"
    r"|(?:overhead|side) obstructions",
    re.I,
)
_EQUIPMENT = re.compile(r"(?:\w+ ){0,2}(?:plows?|spreaders?)\b(?: with wings out)?", re.I)
_heads_equipment = searcher(r"will not clear the following|plow.{0,120}\bclears\b", re.I)
_SIDE_WORD = r"(?:top|sides?|overhead)"
_SIDES = re.compile(rf"\b{_SIDE_WORD}(?: (?:and|&) {_SIDE_WORD})?\b(?=[.,]| on | \(| ?$| {_SIDE_WORD})", re.I)
_ON_TRACK = re.compile(r"\b(?:\w+ward|both)(?: main)? tracks?", re.I)
_MISREAD_MARK = re.compile(r"\b[A-LN-Z]\. ?P\.(?= ?\d)")
_AFTER_MILEPOST = re.compile(rf"^[^,]{{3,40}}, {phrases.MILEPOST_MARK} ?[\d.]+, ")
_IN_SENTENCE = re.compile(
    r"\bwill not clear\b|\b(?:close|impaired|insufficient) clearance\b|\bclearances? to .{0,80} are close\b", re.I
)
_STRUCTURE = re.compile(
    r"(?:\w+ ){0,1}(?:sheds?|platforms?|wires|poles|beam|viaduct|tunnel|bridge|cross-?over|switches)\b", re.I
)
_GENERAL_WARNING = re.compile(r"\bas shown below|\bfollowing\b|\bwhere (?:there|impaired)", re.I)


def read(context: Context) -> Iterator[Fact]:
    for entry in context.entries:
        if _heads_equipment(entry.lead):
            yield _for_equipment(entry)
        elif entry.cells and _heads_clearances(f"{entry.columns} {entry.lead}") and len(entry.text) < 200:
            yield from _in_row(entry)
    for sentence, words in context.saying(_IN_SENTENCE, "clear"):
        if not _GENERAL_WARNING.search(sentence.text):
            yield from _in_sentence(sentence, words)


def _side(words: str) -> str:
    words = words.lower()
    named = [
        side
        for side, there in (("overhead", "top" in words or "overhead" in words), ("side", "side" in words))
        if there
    ]
    return " and ".join(named)


def _in_row(entry: Statement) -> Iterator[Fact]:
    where = _MISREAD_MARK.sub("M.P.", entry.under(r"^location") or entry.location)
    column = entry.under(r"^M\.? ?P\b|mile")
    closeness = entry.under("clearance") or (entry.parts[-1] if entry.parts else "")
    sides = list(_SIDES.finditer(closeness))
    described = [
        part for part in entry.parts if part != column and (entry.location or part not in entry.under("^location"))
    ]
    structure = " ".join(described)
    if sides:
        structure = structure.removesuffix(closeness) + (
            "" if entry.has_column("clearance") else closeness[: sides[-1].start()]
        )
    structure = tidy(structure) or tidy(_AFTER_MILEPOST.sub("", where) if _AFTER_MILEPOST.match(where) else "")
    track = _ON_TRACK.search(f"{closeness} {structure}")
    fact = entry.fact(
        "close_clearance",
        places=entry.gazetteer.stations_in(where) or entry.places,
        mileposts=phrases.mileposts(column, bare=True) or phrases.mileposts(where),
        stretch=bool(entry.gazetteer.stretches_in(where)),
        condition="" if entry.location else tidy(where),
        structure=structure,
        track=track and track[0].lower(),
        direction=phrases.direction(track[0]) if track else None,
        details={"clearance_side": _side(sides[-1][0]) if sides else "", "offset": entry.offset(where)},
        suspect=_doubt(entry, where, structure, len(sides)),
    )
    yield from _unfused(fact, [_side(side[0]) for side in sides])


def _doubt(entry: Statement, where: str, structure: str, sides: int) -> str | None:
    if sides > 1 and entry.has_column("clearance"):
        return "several rows have run together"
    if _MISREAD_MARK.search(entry.text):
        return "the milepost's mark is misread"
    if (not where or entry.gazetteer.lines_in(where)) and not (entry.mileposts() or entry.places):
        return "the location is missing"
    if not structure or is_gibberish(structure):
        return "the structure is missing or unreadable"
    return None


def _unfused(fact: Fact, sides: list[str]) -> Iterator[Fact]:
    """One fact for each location of a row that has swallowed the next."""
    if len(sides) < 2 or len(sides) not in (len(fact.places), len(fact.mileposts)):
        yield replace(fact, mileposts=fact.mileposts[:2])
        return
    words = (fact.structure or "").split()
    first = words[: len(words) // len(sides)]
    structure = " ".join(first) if first * len(sides) == words else fact.structure
    for index, side in enumerate(sides):
        places, mileposts = fact.places[index : index + 1], fact.mileposts[index : index + 1]
        yield replace(
            fact, places=places, mileposts=mileposts, structure=structure, details=(("clearance_side", side),)
        )


def _for_equipment(entry: Statement) -> Fact:
    """Bridges, which are numbered by their mileposts, or switches that a plow will not clear."""
    equipment = _EQUIPMENT.search(entry.lead)
    bridge, track = entry.under("bridge"), tidy(entry.under("^track"))
    headed = re.findall(r"east|west|north|south", entry.under("direction").lower())
    return entry.fact(
        "close_clearance",
        mileposts=phrases.mileposts(bridge, bare=True) or entry.mileposts(),
        structure=f"Bridge {bridge}" if bridge else tidy(entry.under("location of")) or entry.body,
        track=track,
        direction=phrases.direction(track or " ".join(f"{way}ward" for way in headed)),
        equipment=equipment and re.sub(r"^(?:\w+ )?of ", "", equipment[0]),
    )


def _in_sentence(sentence: Statement, words: re.Match[str]) -> Iterator[Fact]:
    text = sentence.text
    structure = _STRUCTURE.search(text)
    equipment = _EQUIPMENT.search(text)
    sides = re.findall(
        r"\b(?:on top|on side|overhead|side clearance)", text[words.start() - 20 if words.start() > 20 else 0 :]
    )
    for places, mileposts in sentence.spots(text):
        if (places or text.startswith("There is")) and "loads that" not in text:
            yield sentence.fact(
                "close_clearance",
                places=places,
                mileposts=mileposts or phrases.mileposts(sentence.block.text[:40])[:1],
                structure=structure and re.sub(r"^(?:the|has|these|such|at|of|to) ", "", structure[0]),
                equipment=equipment and equipment[0],
                exceptions=exceptions_in(text),
                details={"clearance_side": _side(" ".join(sides))},
            )
