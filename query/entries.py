"""What the books say of one place, engine class or base rule, as an entry in a gazetteer would."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from query import phrasing
from query.brief import Chapter, Item, Part
from query.desk import Desk
from query.engines import Engine, members
from query.facts import FactRecord
from query.mentions import Piece
from query.rules import cite_rule
from query.selection import concerns_engine

_UNDECIDED = "The book gives too little to tell whether this bars the class."


class Entry(NamedTuple):
    name: str
    kind: str
    particulars: dict[str, list[Piece]]
    chapters: list[Chapter]  # one without a name, unless the entry spans several books


def place_entry(desk: Desk, iri: str) -> Entry:
    """A station or line of one book."""
    graph, book = desk.graph, desk.names.book_of(iri)
    place, is_line = book.places[iri], book.places[iri]["kind"] != "station"
    on_it = sorted((each for each in book.places.values() if iri in each["lines"]), key=lambda each: each["name"])
    shared = graph.objects(iri, "samePlace")
    namesakes = [other for each in shared for other in graph.subjects("samePlace", each) if other != iri]
    particulars = {
        "Also printed": [Piece(name) for name in place["spellings"]],
        "Part of" if is_line else "On": _named(desk, place["lines"]),
        "Mileposts": [Piece(f"{miles:g} ({desk.label(line)})") for line, miles in place["positions"] if line],
        "Branches": _named(desk, (each["iri"] for each in on_it if each["kind"] != "station")),
        "Stations": _named(desk, (each["iri"] for each in on_it if each["kind"] == "station")),
        "In other books": _by_book(desk, namesakes) + [Piece("all together", each) for each in shared],
    }
    return Entry(place["name"], place["kind"], particulars, [Chapter("", _place_parts(desk, iri, is_line))])


def shared_place_entry(desk: Desk, iri: str) -> Entry:
    """A station that several books name, book by book."""
    stations = _by_book(desk, desk.graph.subjects("samePlace", iri))
    chapters = [Chapter(book, _place_parts(desk, station, is_line=False)) for book, station in stations if station]
    return Entry(desk.label(iri), "place in several books", {"Named in": stations}, chapters)


def class_entry(desk: Desk, iri: str) -> Entry:
    book = desk.names.book_of(iri)
    own = book.classes[iri]
    engine = Engine(own["label"], None, tuple(members(book, [iri])))
    figures = defaultdict(list)
    for name, value in own["figures"]:
        figures[name.replace("_", " ").capitalize()].append(Piece(f"{value:,}" if type(value) is int else str(value)))
    particulars = {
        "Also printed": [Piece(name) for name in own["names"]],
        "Numbers": [Piece(f"{first}–{last}" if last > first else str(first)) for first, last in own["numbers"]],
        **figures,
        "Belongs to": _named(desk, own["families"]),
        "Includes": _named(desk, (other for other, each in book.classes.items() if iri in each["families"])),
    }
    links = "rk:engineClass|rk:numberRange|rk:barsClass|rk:undecidedClass"
    naming = desk.select_facts(f"?fact a rk:Fact ; {links} ?any .", [book])
    facts = [fact for fact in naming if concerns_engine(engine, fact)]
    batches = frozenset(batch.iri for batch in engine.batches)
    return Entry(own["label"], "engine class", particulars, [Chapter("", _parts(desk, iri, facts, batches))])


def base_rule_entry(desk: Desk, iri: str) -> Entry:
    """A rule of the railroad's main rule book, known only by what the books here do to it."""
    graph = desk.graph
    changing = {*graph.subjects("eli:amends", iri), *graph.subjects("eli:repeals", iri)}
    citing = set(graph.subjects("citesRule", iri)) - changing

    def cited(rules: set[str]) -> tuple[Item, ...]:
        ordered = sorted(desk.in_order(rules), key=lambda rule: desk.names.books.index(desk.names.book_of(rule)))
        return tuple(Item(each.text, each) for each in (cite_rule(desk, rule) for rule in ordered))

    parts = [Part(name, cited(rules)) for name, rules in (("Changed by", changing), ("Cited by", citing)) if rules]
    particulars = {"Railroad": _named(desk, graph.objects(iri, "railroad"))}
    return Entry(desk.label(iri), "base rule", particulars, [Chapter("", tuple(parts))])


def _named(desk: Desk, iris: Iterable[str]) -> list[Piece]:
    return [Piece(desk.label(iri), iri) for iri in iris]


def _by_book(desk: Desk, stations: list[str]) -> list[Piece]:
    names = desk.names
    return [Piece(book.label, iri) for book in names.books for iri in stations if names.book_of(iri) is book]


def _place_parts(desk: Desk, iri: str, is_line: bool) -> tuple[Part, ...]:
    linked = desk.graph.subjects("line" if is_line else "place", iri)
    return _parts(desk, iri, desk.facts(each for each in linked if desk.graph.objects(each, "source")))


def _parts(desk: Desk, iri: str, facts: list[FactRecord], batches: frozenset[str] = frozenset()) -> tuple[Part, ...]:
    """Facts by kind, one item for each row or clause; then the other passages that mention the subject."""
    kinds: dict[str, dict[str, list[FactRecord]]] = defaultdict(lambda: defaultdict(list))
    for fact in facts:
        kinds[fact.kind][fact.source_iri].append(fact)
    parts = [
        Part(desk.label(desk.graph.kinds[kind]).capitalize(), tuple(_item(desk, each, batches) for each in by.values()))
        for kind, by in sorted(kinds.items(), key=lambda pair: (pair[0] != "speed_limit", pair[0]))
    ]
    others = set(desk.graph.subjects("mentions", iri)) - {fact.source_iri for fact in facts}
    mentions = tuple(Item(each.text, each) for each in map(desk.cite, desk.in_order(others)))
    return (*parts, Part("Also mentioned in", mentions)) if mentions else tuple(parts)


def _item(desk: Desk, stated: list[FactRecord], batches: frozenset[str]) -> Item:
    citation = desk.cite(stated[0].source_iri)
    warnings = [f"May be misread: {fact.suspect}." for fact in stated if fact.suspect]
    warnings += [_UNDECIDED] * any(batches & fact.undecided_iris for fact in stated)
    warnings += ["Read with a correction."] * citation.corrected
    is_row = bool(desk.graph.objects(citation.iri, "table"))
    text = (phrasing.statements(stated) if is_row else "") or citation.text
    return Item(text, citation, " ".join(dict.fromkeys(warnings)) or None)
