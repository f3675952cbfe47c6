"""Signals and indicators: what each protects or governs, and what its letters and aspects mean."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, searcher, tidy

_NUMBER = r"(?:[A-Z]-)?\d{2,5}\b(?! f(?:ee)?t)"
_IN_CELL = re.compile(r"M\.? ?P\.?[- ]?[\d.]+|\b[A-Z]-(?:\d{1,5}|[A-Z]{1,2})\b|\b\d{2,5}\b")
_UNIT = r"(?:top|upper|center|middle|bottom|lower) (?:units?|arm)"
_NAMED = re.compile(rf"\b[Ss]ignals? ({_NUMBER}(?:(?:, | and ){_NUMBER}){{0,6}})")
_GOVERNS = re.compile(r"(?<! to) governs? (?!movements? as follows)(?=(?:\w+ ){0,3}?(?:movements?|use)\b)")
_ONE_UNIT = re.compile(rf"\b{_UNIT}\b", re.I)
_heads_units = searcher(r"\bsignals?\b.{0,160}\bgoverns? movements? as follows", re.I)
_heads_aspects = searcher(r"\bindicat(?:ions?|or lights)\b.{0,200}(?:as follows|effective)", re.I)
_ASPECT = re.compile(r"((?:flashing |not )?(?:red|green|yellow|lunar|lighted)(?: over \w+)?)\b[\s:|.—-]+(\w.*)", re.I)
_heads_places = searcher(
    r"(?P<what>switch[- ]point indicators?|starting signals|flashing light|overlap post)\W.{0,40}$", re.I
)
_LETTER = re.compile(r"([A-Z])\b\W*")
_SUBJECT = re.compile(r"\b(?:dwarf |absolute |interlocking |block |light )?signals?\b", re.I)


def read(context: Context) -> Iterator[Fact]:
    above: Statement | None = None
    for entry in context.entries:
        if entry.has_column("signal") and entry.has_column("protect"):
            above = entry if entry.under("protect") else above
            yield from _protecting(entry, above)
        elif entry.has_column(r"\bletter\b|\billum") and entry.cells:
            yield from _lettered(entry)
        elif _heads_units(entry.lead):
            yield from _unit(entry)
        elif _heads_aspects(entry.lead) and (aspect := _ASPECT.match(entry.own_text or entry.text)):
            yield entry.fact("signal", details={"aspect": aspect[1].lower(), "meaning": tidy(aspect[2])})
        elif (placed := _heads_places(entry.lead)) and entry.parts:
            structure = placed["what"].lower().removesuffix("s").replace("-", " ")
            direction = phrases.direction(entry.body) if "switch" not in structure else None
            yield entry.fact(
                "signal", structure=structure, track=entry.body, direction=direction, mileposts=entry.mileposts()
            )
    yield from _in_prose(context)


def _protecting(entry: Statement, above: Statement | None) -> Iterator[Fact]:
    """A brace once joined a row without a device to its neighbour; which neighbour is lost."""
    own = tidy(entry.under("protect"))
    protects = own or (tidy(above.under("protect")) if above else "")
    for header, text in entry.cells:
        for signal in _IN_CELL.findall(text) if "signal" in header.lower() else ():
            yield entry.fact(
                "signal",
                structure=f"Signal {signal}",
                direction=phrases.direction(header),
                places=entry.gazetteer.stations_in(protects),
                mileposts=phrases.mileposts(protects)[:2],
                details={"protects": protects},
                suspect=None if own else "its device is taken from the row above",
            )


def _lettered(entry: Statement) -> Iterator[Fact]:
    letter = _LETTER.match(entry.text)
    if not letter:
        return
    rest = entry.text[letter.end() :]
    first = next(iter(entry.gazetteer.find(rest)), None)
    on = tidy(rest.split(" | ")[0])
    last = tidy(entry.cells[-1][1])
    readout = entry.has_column("readout")
    yield entry.fact(
        "signal",
        structure=f"Signal {on}" if re.fullmatch(_NUMBER, on) else on,
        places=(rest[first.start : first.end],) if first else (),
        mileposts=phrases.mileposts(on)[:1],
        direction=phrases.direction(on),
        details={
            "letter": letter[1],
            "meaning": "" if readout else last,
            "readout": tidy(entry.under("readout")) if readout else "",
        },
        suspect=None if first else "the station that it approaches is missing",
    )


def _unit(entry: Statement) -> Iterator[Fact]:
    unit = _ONE_UNIT.match(entry.text)
    if unit and "will display" not in entry.text:
        yield entry.fact(
            "signal",
            places=entry.gazetteer.stations_in(entry.lead)[:1] or entry.places,
            mileposts=phrases.mileposts(entry.lead)[:1],
            direction=next(iter(phrases.directions(entry.lead)), None),
            structure=tidy(re.split(r",? governs? ", entry.lead.rpartition(": ")[2] or entry.lead)[0]),
            details={
                "signal_unit": unit[0].lower(),
                "protects": tidy(re.sub(r"^\W*(?:governs )?", "", entry.text[unit.end() :])),
            },
        )


def _in_prose(context: Context) -> Iterator[Fact]:
    """ "Lower unit governs ..." is about the signal last named in its paragraph."""
    named: dict[str, list[str]] = {}
    for sentence in context.prose:
        if "govern" not in sentence.block.text:
            continue
        governs = _GOVERNS.search(sentence.text)
        subject = sentence.text[: governs.start()] if governs else sentence.text
        if numbered := _NAMED.search(subject):
            named[sentence.source] = [f"Signal {number}" for number in re.findall(_NUMBER, numbered[1])]
        unit, kind = _ONE_UNIT.search(subject), _SUBJECT.search(subject)
        places = context.places_at(sentence.block) or sentence.places[:1]
        if not governs or not (unit or kind) or not (places or numbered):
            continue
        protects = tidy(sentence.text[governs.end() :])
        structures = named.get(sentence.source, []) if numbered or not kind else []
        for structure in structures or [kind[0].lower() if kind else "signal"]:
            yield sentence.fact(
                "signal",
                places=places,
                line=context.line(sentence.block),
                structure=structure,
                mileposts=phrases.mileposts(subject)[:1],
                direction=phrases.direction(
                    " ".join(protects.split()[:1]) + " " + subject.partition(" signal")[0][:20]
                ),
                details={"signal_unit": unit and unit[0].lower(), "protects": protects},
            )
