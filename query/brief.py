"""All that applies at a station or on a line, cited, book by book."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

from query import phrasing
from query.answers.location import Fit, Location
from query.desk import Desk
from query.engines import Engine
from query.facts import FactRecord
from query.names import PlaceName
from query.question.slots import Named, Question
from query.question.words import Wording
from query.reply import Citation
from query.rules import cite_rule, passages_of
from query.selection import concerns_engine, find_engine, find_place

# These describe engines or words, not what may be done at a place. Rule changes are read in the rules themselves.
_LEFT_OUT = frozenset({"engine_class", "car_series", "definition", "rule_change"})
_ROWS_ABOVE = "(The rows that apply here are listed above.)"


@dataclass(frozen=True, slots=True)
class Item:
    text: str
    citation: Citation
    warning: str | None = None


@dataclass(frozen=True, slots=True)
class Part:
    heading: str
    items: tuple[Item, ...]


@dataclass(frozen=True, slots=True)
class Chapter:
    book: str  # its label
    parts: tuple[Part, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Brief:
    title: str
    chapters: tuple[Chapter, ...]


def brief(desk: Desk, place: str, engine: str | None = None, book: str | None = None) -> Brief:
    places = find_place(desk, place, desk.books(book))
    wanted = find_engine(engine, [each.book for each in places]) if engine else None
    title = places[0].name + (f", for {engine}" if engine else "")
    return Brief(title, tuple(_chapter(desk, each, wanted) for each in places))


def _chapter(desk: Desk, place: PlaceName, engine: Engine | None) -> Chapter:
    named = [Named(place.name, frozenset({place.iri}))]
    question = Question(
        Wording(place.name), [place.book], lines=named * place.is_line, stations=named * (not place.is_line)
    )
    location = Location(question, place.book)
    parted: dict[tuple[int, str, bool, str], list[FactRecord]] = defaultdict(list)
    for fact in desk.select_facts("?fact a rk:Fact .", [place.book]):
        fit = location.fit(fact)
        if fit and fact.kind not in _LEFT_OUT and _is_wanted(fact, engine):
            parted[*_reach(desk, place, fact, fit), fact.kind != "speed_limit", fact.kind].append(fact)
    parts = [
        Part(f"{desk.label(desk.graph.kinds[kind]).capitalize()}{reach}", _items(desk, facts, engine))
        for (_, reach, _, kind), facts in sorted(parted.items())
    ]
    here, general = _rules(desk, place, location)
    parts += [
        Part(heading, items) for heading, items in (("Local rules", here), ("Division-wide rules", general)) if items
    ]
    notes = []
    if engine and not engine.in_book(place.book.iri):
        notes.append(f"This book lists no engine {engine.label}; only what applies to all engines is shown.")
    return Chapter(place.book.label, tuple(parts), tuple(notes))


def _reach(desk: Desk, place: PlaceName, fact: FactRecord, fit: Fit) -> tuple[int, str]:
    """How widely a fact holds, as a rank and as the end of a heading: a line's own must not pass for one station's."""
    if fit == Fit.BOOK:
        return 2, ", division-wide"
    if fit <= Fit.LINE and fact.line_iri and fact.line_iri != place.iri:
        return 1, f", for the {desk.label(fact.line_iri)}"
    return 0, ""


def _is_wanted(fact: FactRecord, engine: Engine | None) -> bool:
    for_some = (fact.engine_iris or fact.engine_numbers) and not fact.equipment
    return engine is None or not for_some or concerns_engine(engine, fact)


def _items(desk: Desk, facts: list[FactRecord], engine: Engine | None) -> tuple[Item, ...]:
    """One item for each row or clause, however many figures it holds."""
    by_source = defaultdict(list)
    for fact in facts:
        by_source[fact.source_iri].append(fact)
    items = []
    for source, stated in by_source.items():
        citation = desk.cite(source)
        is_row = bool(desk.graph.objects(source, "table"))
        warnings = [f"May be misread: {fact.suspect}." for fact in stated if fact.suspect]
        batches = engine.in_book(stated[0].book_iri) if engine else []
        if any(batch.iri in fact.undecided_iris for batch in batches for fact in stated):
            warnings.append("The book gives too little to tell whether this bars the engine.")
        if citation.corrected:
            warnings.append("Read with a correction.")
        exceptions = dict.fromkeys(f"Exception: {each}" for fact in stated for each in fact.exceptions)
        text = ". ".join([phrasing.statements(stated).rstrip("."), *exceptions]) if is_row else citation.text
        items.append(Item(text, citation, " ".join(dict.fromkeys(warnings)) or None))
    return tuple(items)


def _rules(desk: Desk, place: PlaceName, location: Location) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
    """Clauses that name the place, or stand in its line's section and name no other station; then the general rules."""
    graph, book = desk.graph, place.book
    stations = {iri for iri, each in book.places.items() if each["kind"] == "station"}
    here = set(graph.subjects("mentions", place.iri))
    general = []
    for section in graph.subjects("eli:is_part_of", book.iri):
        lines, is_general = set(graph.objects(section, "line")), graph.objects(section, "divisionWide")[0]
        if is_general:
            general += [rule for rule in graph.subjects("eli:is_part_of", section) if graph.objects(rule, "number")]
        elif lines & (location.lines | location.wider_lines):
            whole = place.is_line and book.places[place.iri]["kind"] == "subdivision"
            parts = graph.subjects("section", section)
            here |= {iri for iri in parts if whole or not stations.intersection(graph.objects(iri, "mentions"))}
    clauses = [iri for iri in here if desk.text(iri) and (not graph.objects(iri, "table") or not desk.facts_from(iri))]
    local = (
        desk.cite(iri)
        for iri in desk.in_order(clauses)
        if not desk.text(iri).endswith(":") or place.name in desk.text(iri)
    )
    wide = (Item(_without_typed_rows(desk, rule), cite_rule(desk, rule)) for rule in desk.in_order(general))
    return tuple(Item(each.text, each) for each in local), tuple(wide)


def _without_typed_rows(desk: Desk, rule: str) -> str:
    """A general rule's table has rows for other places too. Those that hold here are listed as facts."""

    def is_typed(iri: str) -> bool:
        facts = desk.facts_from(iri) if desk.graph.objects(iri, "table") else []
        return any(fact.kind not in _LEFT_OUT for fact in facts)

    texts = (_ROWS_ABOVE if is_typed(iri) else desk.text(iri) for iri in passages_of(desk, rule))
    return "\n".join(text for text, _ in groupby(texts))
