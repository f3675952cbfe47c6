"""A library opened for reading, with the look-ups that every kind of answer shares."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from kg.editions import in_force
from kg.shelf import Snapshot
from query.facts import FactRecord, read_fact
from query.graph import Graph, iri_term
from query.names import BookNames, Names
from query.reply import Citation

if TYPE_CHECKING:
    from query.sparql.in_memory import InMemory

_FACTS_KEPT = 20_000
_OPENING = 200  # characters


class Desk:
    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.fact = lru_cache(_FACTS_KEPT)(self._read_fact)
        self.opening = lru_cache(_FACTS_KEPT)(self._read_opening)  # a rule's first words, which set its scene
        self.label = lru_cache(_FACTS_KEPT)(self._read_label)

    @cached_property
    def graph(self) -> Graph:
        return Graph(self.snapshot.store)

    @cached_property
    def in_memory(self) -> "InMemory":
        from query.sparql.in_memory import InMemory

        return InMemory(self.snapshot)

    @cached_property
    def names(self) -> Names:
        return Names(self.snapshot.digest(entry.id) for entry in self.snapshot.books)

    def books(self, wanted: str | None = None, as_of: date | None = None) -> list[BookNames]:
        """The books that `--book` and `--as-of` leave, in date order."""
        books = self.names.matching(wanted) if wanted else self.names.books
        if as_of is None:
            return books
        current = {digest["id"] for digest in in_force((book.digest for book in self.names.books), as_of)}
        return [book for book in books if book.id in current]

    def facts(self, iris: Iterable[str]) -> list[FactRecord]:
        return sorted(map(self.fact, set(iris)), key=lambda fact: fact.order)

    def select_facts(self, pattern: str, books: Iterable[BookNames]) -> list[FactRecord]:
        """The facts that a graph pattern binds to ?fact in any of these books."""
        graphs = " ".join(f"FROM {iri_term(book.iri)}" for book in books)
        if not graphs:
            return []
        return self.facts(row[0] for row in self.graph.select(f"SELECT ?fact {graphs} {{ {pattern} }}", union=False))

    def facts_from(self, passage_iri: str) -> list[FactRecord]:
        return self.facts(self.graph.subjects("source", passage_iri))

    def text(self, passage_iri: str) -> str:
        return next(iter(self.graph.objects(passage_iri, "text")), "")

    def _read_opening(self, rule: str) -> str:
        clauses = self.in_order(self.graph.subjects("eli:is_part_of", rule))
        return self.text(clauses[0])[:_OPENING] if clauses else ""

    def first_line(self, iri: str) -> int:
        return int(self.graph.objects(iri, "firstLine")[0])

    def in_order(self, iris: Iterable[str]) -> list[str]:
        return sorted(iris, key=lambda iri: (self.first_line(iri), iri))

    def under(self, iri: str) -> list[str]:
        """A passage, its rows, and whatever it introduces, in order."""
        rows = [each for each in self.graph.subjects("table", iri) if self.graph.objects(each, "firstLine")]
        following = self.in_order(self.graph.subjects("leadIn", iri))
        return [iri, *self.in_order(rows), *(each for follower in following for each in self.under(follower))]

    def cite(self, iri: str, text: str | None = None, lines: tuple[int, int] | None = None) -> Citation:
        """Cite a passage or rule, or some lines of it. The quote is cut from the stored file, so it is always exact."""
        said, book = self.graph.describe(iri), self.names.book_of(iri)
        first, last = lines or (said["firstLine"][0], said["lastLine"][0])
        source = self.snapshot.source(book.id)
        return Citation(
            iri=iri,
            label=self.where(iri),
            book=book.id,
            file=source.name,
            line_start=first,
            line_end=last,
            quote="\n".join(source.lines[first - 1 : last]),
            text=text if text is not None else said.get("text", said.get("caption", [""]))[0],
            page=source.pages[first - 1] if source.pages else None,
            corrected=any(first <= line <= last for line in self.snapshot.corrections(book.id)),
        )

    def where(self, iri: str) -> str:
        """The book, the section unless it is division-wide, and the rule."""
        graph = self.graph
        sections = [each for each in graph.objects(iri, "section") if not graph.objects(each, "divisionWide")[0]]
        rules = graph.objects(iri, "rule") or ([iri] if graph.objects(iri, "number") else [])
        return ", ".join([self.names.book_of(iri).label, *map(self.label, sections + rules)])

    def _read_fact(self, iri: str) -> FactRecord:
        return read_fact(self.graph, iri)

    def _read_label(self, iri: str) -> str:
        return self.graph.label(iri)
