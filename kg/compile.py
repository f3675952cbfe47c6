"""A book's records to its graph, its searchable passages and its digest."""

from kg.compiled import CompiledBook
from kg.digest import digest
from kg.iris import BookIris
from kg.labels import book_id
from kg.passages import searchable_passages
from kg.roster import Roster
from kg.triples.equipment import EquipmentWriter
from kg.triples.facts import write_facts
from kg.triples.outline import write_outline
from kg.triples.passages import write_passages
from kg.triples.places import write_places
from kg.triples.scope import BookScope
from kg.triples.writer import GraphWriter
from loaders.book import Book

__all__ = ["book_id", "compile_book"]


def compile_book(book: Book, book_id: str, base: str) -> CompiledBook:
    scope = BookScope(book, BookIris(base, book_id, book.outline.title_page.railroad))
    graph = GraphWriter(scope.iris.book)
    roster = Roster(book.facts)
    equipment = EquipmentWriter(graph, scope, roster)
    write_outline(graph, scope)
    write_passages(graph, scope)
    write_places(graph, scope)
    equipment.write_classes()
    write_facts(graph, scope, equipment)
    passages = searchable_passages(scope)
    return CompiledBook(graph.quads, passages, digest(scope, roster, len(passages)))
