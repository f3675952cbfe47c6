"""A book, its sections and its source; and the entry for a place, engine class or base rule."""

import re

from query import entries
from query.contents import passages_in, rules_of, sections_of
from query.profile import speed_profile
from query.rules import read_rule
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.reader.sheet import NOTHING_HERE, Sheet
from railkg.web.worker import Desk

_LINES_TO_A_PAGE = 4000
_LINE_RANGE = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")
_ENTRIES = {
    "Station": entries.place_entry,
    "Subdivision": entries.place_entry,
    "Branch": entries.place_entry,
    "SharedPlace": entries.shared_place_entry,
    "EngineClass": entries.class_entry,
    "BaseRule": entries.base_rule_entry,
}


def read(desk: Desk, visit: Visit, path: str) -> Document:
    sheet = Sheet(desk, visit)
    iri, kind = sheet.resource(path)
    if kind == "Book":
        return _book(sheet, iri)
    if kind == "Section":
        return _section(sheet, iri)
    if kind not in _ENTRIES:
        raise Refusal(404, NOTHING_HERE)
    return sheet.render(
        "entry",
        iri=iri,
        kind=kind,
        entry=_ENTRIES[kind](sheet.desk, iri),
        book=None if kind in ("SharedPlace", "BaseRule") else sheet.desk.names.book_of(iri),
        has_profile=kind in ("Subdivision", "Branch") and bool(speed_profile(sheet.desk, iri)),
    )


def source(desk: Desk, visit: Visit, book_id: str, lines: str) -> Document:
    sheet = Sheet(desk, visit)
    book = next((each for each in sheet.desk.names.books if each.id == book_id), None)
    if book is None:
        raise Refusal(404, "The library has no such book.")
    printed = sheet.desk.snapshot.source(book.id)
    marked = _marked(lines, len(printed.lines))
    start = (marked[0] - 1) // _LINES_TO_A_PAGE * _LINES_TO_A_PAGE + 1 if marked else 1
    # A citation that crosses the end of a page is shown whole, but no address gets more than two pages.
    end = min(max(start + _LINES_TO_A_PAGE, marked.stop), start + 2 * _LINES_TO_A_PAGE, len(printed.lines) + 1)
    corrections = sheet.desk.snapshot.corrections(book.id)
    return sheet.render(
        "source", book=book, source=printed, shown=range(start, end), marked=marked, corrections=corrections
    )


def _marked(lines: str, count: int) -> range:
    if not lines:
        return range(0)
    given = _LINE_RANGE.fullmatch(lines)
    if not given or not 1 <= int(given[1]) <= int(given[2] or given[1]) <= count:
        raise Refusal(400, f"Give lines as 12 or 12-14, between 1 and {count}.")
    return range(int(given[1]), int(given[2] or given[1]) + 1)


def _book(sheet: Sheet, iri: str) -> Document:
    desk, book = sheet.desk, sheet.desk.names.book_of(iri)
    places = sorted(book.places.values(), key=lambda place: place["name"])
    lines = [place["iri"] for place in places if place["kind"] != "station"]
    return sheet.render(
        "book",
        book=book,
        sections={section: rules_of(desk, section) for section in sections_of(desk, book)},
        lines=lines,
        profiled=[line for line in lines if speed_profile(desk, line)],
        stations=[place["iri"] for place in places if place["kind"] == "station"],
        classes=sorted(book.classes, key=lambda each: _natural(book.classes[each]["label"])),
        earlier=[desk.names.book_of(each) for each in desk.graph.objects(iri, "previousEdition")],
    )


def _natural(label: str) -> list[str]:
    """Sorts "C-9" before "C-10"."""
    return [part.zfill(9) if part.isdecimal() else part for part in re.findall(r"\d+|[^\W\d]+", label.lower())]


def _section(sheet: Sheet, iri: str) -> Document:
    desk, book = sheet.desk, sheet.desk.names.book_of(iri)
    sections, rules = sections_of(desk, book), rules_of(desk, iri)
    position = sections.index(iri)
    passages = passages_in(desk, iri)
    return sheet.render(
        "section",
        book=book,
        iri=iri,
        passages=passages,
        openings={passage.rule: passage.iri for passage in reversed(passages) if passage.rule in rules}.values(),
        rules={rule: read_rule(desk, rule) for rule in rules},
        doubts={rule: desk.graph.objects(rule, "suspect") for rule in rules},
        before=sections[:position][-1:],
        after=sections[position + 1 :][:1],
    )
