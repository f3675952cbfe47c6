"""Load limits: the most that a car and its contents may weigh."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.stretches import read_stretch, route
from loaders.records import Cell, Row, Table
from loaders.tables.lookup import whole_number

_SUBJECT = re.compile(
    r"\bload limits?\b|\b(?:maximum|permissible|allowable) (?:gross )?(?:weight|load)|\bweight (?:limit|restriction)",
    re.I,
)
_WEIGHT = re.compile(
    r"(?<![\d,.])(?P<figure>\d{2,3},?\d{3}(?= ?(?:pounds|lbs?)\b)|\d{2,3}(?= [Tt]ons\b)) ?(?P<unit>\w+)"
)
_UNIT = re.compile(r"(?:pounds|lbs?|tons)\.?", re.I)
_NO_LIMIT = re.compile(r"no limit|unlimited|unrestricted", re.I)
_OVER = r"(?:more than|exceeding|in excess of|over) [\d,]{1,9} \w+\.?"
_ALLOWED = re.compile(
    rf"\bmay have (?:a )?gross weight|\b(?:{_OVER} gross|gross weight {_OVER}) "
    r".{0,20}(?:must not|prohibited|not permitted)",
    re.I,
)
_LISTED = re.compile(r"(?:^|[:;.] |pounds )(?P<stretch>[A-Z][A-Za-z .'-]{3,60}?)(?: ?\.{2,})?$")


def read(context: Context) -> Iterator[Fact]:
    for table in context.tables:
        if _SUBJECT.search(" ".join((table.caption, *table.columns))):
            for row in table.rows:
                yield from _in_row(context, table, row)
    introduced = False
    for paragraph in context.paragraphs:
        if not (paragraph.text.endswith(":") or re.search(r"pounds|lb|[Tt]ons", paragraph.text)):
            introduced = False
            continue
        named = bool(_SUBJECT.search(f"{paragraph.text} {context.lead_in(paragraph)} {context.topic(paragraph)}"))
        for text in phrases.sentences(paragraph.text):
            fact = Fact("load_limit", paragraph.key, paragraph.span, line=context.line(paragraph, text))
            yield from _in_sentence(context, fact, text, introduced=introduced or named)
        introduced = named and paragraph.text.endswith(":")


def _in_row(context: Context, table: Table, row: Row) -> Iterator[Fact]:
    fact = Fact("load_limit", row.key, row.span, suspect=row.suspect)
    if len(row.cells) == 1:
        yield from _in_sentence(context, replace(fact, line=context.line(table)), row.label, introduced=True)
        return
    fact = _over(context, replace(fact, line=context.line(table, row.label, row.group)), row.label)
    for cell in _with_units(row.cells[1:]):
        header = table.columns[cell.column]
        notes = [*row.cells[0].footnotes, *cell.footnotes, *([header] if re.search(r"axle", header, re.I) else [])]
        # A note with a weight of its own is an exception to the row, not a condition of it.
        exceptions = tuple(note for note in notes if _WEIGHT.search(note))
        conditions = (fact.condition, *(note for note in notes if note not in exceptions))
        noted = replace(fact, condition=" ".join(filter(None, conditions)) or None, exceptions=exceptions)
        value = whole_number(cell.text, r"(?:pounds|lbs?|tons)(?:, .*)?")
        in_tons = bool(re.search(r"\btons\b", f"{cell.text} {header}", re.I))
        if value and (in_tons or value >= 10_000):
            yield replace(noted, value=value, unit="ton" if in_tons else "lb", printed=cell.text)
        elif _NO_LIMIT.match(cell.text):
            yield replace(noted, printed=cell.text, details=(*noted.details, ("unlimited", True)))


def _with_units(cells: tuple[Cell, ...]) -> Iterator[Cell]:
    """A figure's unit may stand in a cell of its own."""
    for cell, after in zip_longest(cells, cells[1:]):
        yield replace(cell, text=f"{cell.text} {after.text}") if after and _UNIT.fullmatch(after.text) else cell


def _over(context: Context, fact: Fact, label: str) -> Fact:
    via = route(label)
    fact = replace(fact, mileposts=phrases.mileposts(label)[:2], details=(("via", via),) if via else ())
    stretch = read_stretch(label)
    if stretch and not fact.mileposts and not context.gazetteer.lines_in(label.partition(" via ")[0]):
        return replace(fact, places=stretch.ends, stretch=True)
    places = context.gazetteer.stations_in(label)
    located = places or fact.mileposts or context.gazetteer.lines_in(label)
    return replace(fact, places=places, condition=None if located else label.rstrip(".:"))


def _weighing(fact: Fact, weight: re.Match[str]) -> Fact:
    unit = "ton" if weight["unit"].lower() == "tons" else "lb"
    return replace(fact, value=phrases.number(weight["figure"]), unit=unit, printed=weight[0])


def _listed(context: Context, fact: Fact, text: str) -> Iterator[Fact]:
    """ "Alkali-Borax 210,000 pounds", with no leader left to make a table of it."""
    start = 0
    for weight in _WEIGHT.finditer(text):
        listed = _LISTED.search(text[max(start, weight.start() - 90) : weight.start()].strip())
        if listed and read_stretch(listed["stretch"]):
            yield _weighing(_over(context, fact, listed["stretch"]), weight)
        start = weight.end()


def _in_sentence(context: Context, fact: Fact, text: str, *, introduced: bool) -> Iterator[Fact]:
    weight = _WEIGHT.search(text)
    if not weight:
        return
    listed = list(_listed(context, fact, text)) if introduced else []
    yield from listed
    if (
        not listed
        and (_SUBJECT.search(text) or _ALLOWED.search(text))
        and not re.search(r"\b(?:train|brake|drivers)", text)
    ):
        stretches = context.gazetteer.stretches_in(text)
        places = stretches[0] if stretches else context.gazetteer.stations_in(text)
        condition = text if re.search(r"\b(?:if|when|unless|provided|with(?! (?:a )?gross))\b", text) else None
        yield _weighing(replace(fact, places=places, stretch=bool(stretches), condition=condition), weight)
