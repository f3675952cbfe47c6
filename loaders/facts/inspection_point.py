"""Places where trains must stop to be inspected, or be looked over as they run."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.operating import stops_in, whole_items
from loaders.facts.statements import Statement, condition_in, exceptions_in, tidy

_STOP_TO_INSPECT = (
    r"(?<!need not )(?<!will not )\bstop\b.{0,90}?\b(?:inspect\w*|wheels to cool)|must be inspected at"
    r"|(?:must|will) make (?:walking|rolling|running) inspection|[Ii]nspection (?:of|required by) .{0,70}must be made"
)
_IN_SENTENCE = re.compile(_STOP_TO_INSPECT)
_LEAD_IN = re.compile(rf"(?:{_STOP_TO_INSPECT}).{{0,140}}:$")
_ON_CURVES = re.compile(r"\binspect train on curves\b", re.I)
_OBLIGES = re.compile(r"\b(?:must|will|shall)\b(?! not)")
_NOT_A_POINT = re.compile(r"\bswitch|\bsignal|^If\b|\bmay\b|points except", re.I)
_STANDING = re.compile(rf"\b(?:standing|stop) ({phrases.NUMBER}) min")
_SUBJECT = re.compile(
    r"\b(?:All |every )?(?:[Gg]ravel|[Mm]ilitary|solid express)? ?[Tt]rains? (?:handl|consisting|using|with)\w* "
    r".{3,90}?(?=,? must| will|—|$| \|)|\b(?:[Gg]ravel|solid express) trains"
)


def read(context: Context) -> Iterator[Fact]:
    for entry in whole_items(context.listed_under(_LEAD_IN)):
        yield from _at_stops(entry, entry.lead)
    for entry in context.listed_under(_ON_CURVES):
        if mileposts := entry.mileposts():
            yield entry.fact("inspection_point", mileposts=mileposts, track="curves", condition="while running")
    for sentence, _ in context.saying(_IN_SENTENCE, "inspect", "cool"):
        if _OBLIGES.search(sentence.text) and not _NOT_A_POINT.search(sentence.text):
            yield from _at_stops(sentence, "")


def _at_stops(statement: Statement, lead: str) -> Iterator[Fact]:
    lead = re.sub(r"^In addition to [^,]*,", "", lead)
    standing = _STANDING.search(f"{statement.text} {lead}")
    for stop in stops_in(statement, lead or statement.text):
        subjects = (tidy(found[0]) for text in (lead, statement.text) if (found := _SUBJECT.search(text)))
        running = re.search(r"(?:rolling|running) inspection", statement.text)
        conditions = (*subjects, condition_in(stop.words), running[0] if running else "")
        yield statement.fact(
            "inspection_point",
            places=(stop.place,),
            direction=stop.direction,
            trains=phrases.trains(statement.text if lead else stop.words) or phrases.trains(lead or statement.text),
            value=phrases.number(standing[1]) if standing else None,
            unit="minute" if standing else None,
            printed=standing and standing[1],
            condition="; ".join(filter(None, conditions)),
            exceptions=exceptions_in(statement.text),
        )
