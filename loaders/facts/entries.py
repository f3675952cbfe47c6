"""Turning a book's rows, one-paragraph list items and sentences into statements."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from loaders import phrases
from loaders.cleaning import abridged
from loaders.facts.statements import Statement, tidy
from loaders.places.heads import without_number
from loaders.records import Block, Row, Table

if TYPE_CHECKING:
    from loaders.facts.context import Context

_PART_BREAK = re.compile(r" ?\.{2,}[. ]*|(?<![-—o]) ?— ?(?=[\w\"“])(?![o0]\b)|(?:^| )[-–] ?(?=[A-Z])|\t|\|")
_INTRODUCES = re.compile(r"(?::|as follows\W{0,2}|located at|to left of track\.|: \([^()]{1,200}\)\.?)$")
_IS_SENTENCE = re.compile(r"\b(?:must|will|shall|may|is|are|need|should|do not|refer|governs?|extends?)\b", re.I)
_OPENS_WITH_DASH = re.compile(r"[-–—]")
_MILEPOST_FIRST = re.compile(r"\W{0,2}[A-Z]\.? ?P\.?[ -]?O?\.? ?\d")
_NEAR = re.compile(r"\W{0,3}(?:(?:At|Near|Between|On|[\w½ ]{0,16}?(?i:east|west|north|south) of) )?")
_LOCATION_HEADER = re.compile(r"^(?:location|station|city)\b(?! of)|(?:originating point|register location)$", re.I)
_LONGEST_HEAD = 40
_LONGEST_ITEM = 120
_LONGEST_SUB_HEADING = 11


def entries(context: Context) -> Iterator[Statement]:
    """Every row, and every paragraph that stands as an item of a list, in the book's order."""
    lead, rule = "", None
    above: Statement | None = None
    for block in context.outline.blocks:
        if block.kind == "furniture":
            continue
        if block.rule != rule:
            lead, rule, above = "", block.rule, None
        if block.kind == "tabular":
            lead = lead or without_number(context.lead_in(block))
            for table in context.tables_in(block):
                for row in table.rows:
                    if any(character.isalnum() for cell in row.cells for character in cell.text):
                        above = _from_row(context, table, row, lead, above)
                        yield above
        elif lead and block.kind != "title" and _is_item(context, block.text, lead, above):
            above = _located(_statement(context, block, lead, block.text), split_parts(block.text), above)
            if block.kind == "paragraph":
                yield above
        else:
            lead, above = abridged(_lead_after(context, block, lead, has_items=above is not None)), None


def sentences(context: Context) -> Iterator[Statement]:
    """Every sentence of every paragraph, at the stations that it names or else those of its head."""
    for block in context.paragraphs:
        whole = _statement(context, block, context.lead_in(block), block.text)
        head = re.split(r"[:.]", without_number(block.text))[0][:_LONGEST_HEAD]
        for text in phrases.sentences(without_number(block.text)):
            places = context.gazetteer.stations_in(text) or whole.places
            line = context.line(block, text if context.gazetteer.lines_in(text) else head)
            yield replace(whole, text=text, places=places, line=line)


def split_parts(text: str) -> list[str]:
    return [part.strip() for part in _PART_BREAK.split(text) if part.strip(" .")]


def _lead_after(context: Context, block: Block, lead: str, *, has_items: bool) -> str:
    """A sub-heading such as "At Alkali:" keeps the lead-in above it in force."""
    text = without_number(block.text)
    if block.kind == "heading":
        return text if len(text) > _LONGEST_SUB_HEADING or not lead or not text.isupper() else lead
    if not _INTRODUCES.search(text):
        return ""
    narrows = not has_items or context.gazetteer.find(text) or phrases.directions(text)
    return f"{lead} {text}" if lead and narrows and len(text) < 50 and not _IS_SENTENCE.search(text) else text


def _is_item(context: Context, text: str, lead: str, above: Statement | None) -> bool:
    """Whether a paragraph is an item that the scan set apart from its list."""
    parts = split_parts(text)
    if _OPENS_WITH_DASH.match(text) or (len(parts) > 1 and _is_location(context, parts[0]) and ":" not in parts[0]):
        return True
    if _MILEPOST_FIRST.match(text):
        return not _IS_SENTENCE.search(text)
    after_table = bool(above and above.columns.strip(" |"))
    if after_table or not _INTRODUCES.search(lead) or not text[:1].isalnum() or text.endswith(":") or text.isupper():
        return False
    subject = text.split(", except")[0] if context.gazetteer.find(text) else text
    return len(subject) < _LONGEST_ITEM and not _IS_SENTENCE.search(subject)


def _statement(context: Context, block: Block, lead: str, text: str) -> Statement:
    rule = context.rule(block)
    setting = " ".join(filter(None, (block.topic, rule.title if rule else None)))
    places, line = context.places_at(block), context.line(block)
    return Statement(context.gazetteer, block.key, block.span, block, text, lead, setting, places=places, line=line)


def _from_row(context: Context, table: Table, row: Row, lead: str, above: Statement | None) -> Statement:
    headers = dict(enumerate(table.columns))
    cells = tuple((headers.get(cell.column, ""), cell.text) for cell in row.cells)
    statement = replace(
        _statement(context, context.block(table), lead, " | ".join(text for _, text in cells)),
        source=row.key,
        span=row.span,
        cells=cells,
        own_text=" | ".join(cell.text for cell in row.cells if not cell.inherited),
        columns=" | ".join(table.columns),
        suspect=row.suspect,
    )
    branch = statement.under("^branch")
    statement = statement.on_line_named_in(f"{tidy(branch)} Branch" if branch else "", row.group or "")
    first = next((column for column, header in headers.items() if _LOCATION_HEADER.search(header)), None)
    location = next((cell.text for cell in row.cells if cell.column == first), "")
    others = (cell.text for cell in row.cells if cell.column != first and cell.text != branch)
    parts = [*_location_parts(context, location), *(part for text in others for part in split_parts(text))]
    if any(table.columns):
        # Only a table that has lost its location column at a page break takes its place from the page before.
        inherits = not location and bool(
            above and above.block != statement.block and above.columns == statement.columns
        )
    else:
        inherits = len(parts) == 1
    return _located(statement, parts, above, inherits=inherits)


def _location_parts(context: Context, cell: str) -> list[str]:
    """The next cell may have run into a location's: "Alkali Oil Co. spur"."""
    parts = split_parts(cell)
    if parts:
        opening = context.gazetteer.station_opening(parts[0])
        if opening and not context.gazetteer.find(parts[0]) and not context.gazetteer.lines_in(parts[0]):
            return [opening, parts[0].removeprefix(opening).strip(), *parts[1:]]
    return parts


def _located(statement: Statement, parts: list[str], above: Statement | None, *, inherits: bool = True) -> Statement:
    """Set the part that says where apart from the rest. An item without one is at the place of the item above."""
    gazetteer = statement.gazetteer
    if len(parts) == 1:
        parts = _after_place(statement, parts[0])
    if parts and _opens_with_place(statement, parts[0]):
        location = parts[0]
        places = gazetteer.stations_in(location)
        located = replace(statement, location=abridged(tidy(location)), parts=tuple(parts[1:]), places=places)
        if above and not places and not above.places and above.block == statement.block and not statement.line:
            located = replace(located, line=above.line if not statement.columns.strip(" |") else None)
        return located.on_line_named_in(location)
    statement = replace(statement, parts=tuple(parts))
    if above and above.location and inherits:
        return replace(statement, location=above.location, places=above.places, line=above.line)
    return statement


def _after_place(statement: Statement, item: str) -> list[str]:
    """In "Alkali, east end of siding" only a comma sets the place apart."""
    gazetteer = statement.gazetteer
    place, _, rest = item.partition(", ")
    names_more = gazetteer.find(rest) or gazetteer.lines_in(rest) or phrases.mileposts(rest)
    return [place, rest] if rest and gazetteer.stations_in(place) == (place,) and not names_more else [item]


def _is_location(context: Context, text: str) -> bool:
    return len(text) < 60 and bool(context.gazetteer.find(text) or context.gazetteer.lines_in(text))


def _opens_with_place(statement: Statement, text: str) -> bool:
    if _MILEPOST_FIRST.match(text):
        return True
    opening = _NEAR.match(text)
    start = opening.end() if opening else 0
    if any(found.start <= start for found in statement.gazetteer.find(text)[:1]):
        return True
    return any(text[start:].lower().startswith(line.lower()[:6]) for line in statement.gazetteer.lines_in(text))
