"""Number series of cars and work equipment."""

import re
from collections.abc import Iterator

from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import read_car_numbers
from loaders.facts.speed_scope import nouns
from loaders.records import Span

_NUMBER = r"\d{4,7}(?![\d,.]\d)"
_LONG_NUMBER = re.compile(r"\d{4}")
_SERIES = rf"{_NUMBER}(?:(?:, | and | to | through | ?- ?){_NUMBER}){{0,40}}"
_MARK = r"(?!MP\b|BE\b|RULES?\b|FRA\b|SA\b)[A-Z][A-Z&]{1,4}"
_MARKED = re.compile(rf"(?<![\w&-])(?P<owner>{_MARK}) (?P<numbers>{_SERIES})(?! ?(?:feet|ft|class|pounds|tons))")
_NAMED = re.compile(
    r"\b(?P<noun>cars?|cabooses?|outfits?|[Dd]rivers?|plows?|cranes?|derricks?),? (?:in )?(?:series |Nos?\. )?"
    rf"(?P<numbers>{_SERIES})(?! ?(?:feet|ft|pounds|lbs|tons))"
)
_DESCRIPTION = re.compile(
    r"(?<![\w-])(?:(?!(?:and|on|in|of|the|[Ww]ith|this|handling|are|Trains)\b)[A-Za-z][\w-]*\.? ){0,4}$"
)
_OWNER_FIRST = re.compile(r"(?:(?:[A-Z]\. ){2,4}|[A-Z][A-Z&]{1,4} |(?:[A-Z][a-z]+ ){1,2}(?=[a-z]+ [a-z]))")


def read(context: Context) -> Iterator[Fact]:
    for table, row in context.rows():
        text = " ".join(cell.text for cell in row.cells)
        if not _LONG_NUMBER.search(text):
            continue
        if len(row.cells) == 2 and _MARKED.fullmatch(row.label) and not row.cells[1].text[0].isdigit():
            yield from _series(row.label, row.key, row.span, row.cells[1].text)
        elif not re.search(r"\bsignal|\btype\b|\bclass", " ".join(table.columns), re.I):
            yield from _series(text, row.key, row.span, _equipment(f"{text} {row.group or ''}"))
    for sentence in context.prose:
        if _LONG_NUMBER.search(sentence.text):
            yield from _series(sentence.text, sentence.source, sentence.span, _equipment(sentence.text))


def _equipment(text: str) -> str | None:
    noun = nouns("equipment").search(text)
    return _described(text, noun.start()) + noun[0] if noun else None


def _described(text: str, end: int) -> str:
    """The few words that qualify the noun at `end`."""
    words = _DESCRIPTION.search(text, max(0, end - 60), end)
    return words[0] if words else ""


def _series(text: str, source: str, span: Span, equipment: str | None) -> Iterator[Fact]:
    if not equipment:
        return
    for marked in _MARKED.finditer(text):
        label = text[max(0, marked.start() - 30) : marked.start()]
        equipment = heading[1] if (heading := re.search(r"([A-Z][a-z]+(?: [a-z]+)?): $", label)) else equipment
        yield _fact(source, span, _numbers(marked), equipment, marked["owner"])
    for named in _NAMED.finditer(text):
        words = _described(text, named.start())
        owner = _OWNER_FIRST.match(words + named["noun"] + " ")
        prefix = owner[0] if owner and not nouns("equipment").match(f"{words}{named['noun']}") else ""
        yield _fact(source, span, _numbers(named), words.removeprefix(prefix) + named["noun"], prefix.strip())


def _numbers(match: re.Match[str]) -> str:
    return match["numbers"] + " series" * match.string.startswith(" series", match.end("numbers"))


def _fact(source: str, span: Span, numbers: str, equipment: str, owner: str) -> Fact:
    details = (("owner", owner),) if owner else ()
    return Fact(
        "car_series", source, span, engine_numbers=read_car_numbers(numbers), equipment=equipment, details=details
    )
