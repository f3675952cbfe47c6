"""What books share: railroads, divisions, base rules, the chain of editions, and places named in several."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from pyoxigraph import NamedNode, Quad, RdfFormat, parse

from kg.compiled import Digest
from kg.editions import in_date_order
from kg.shared_places import shared_places
from kg.triples.writer import GraphWriter
from ontology.graph import ontology_graph
from ontology.namespaces import ONTOLOGY


def ontology_quads() -> Iterable[Quad]:
    text = ontology_graph().serialize(format="nt", encoding="utf-8")
    return [
        Quad(quad.subject, quad.predicate, quad.object, NamedNode(ONTOLOGY))
        for quad in parse(text, RdfFormat.N_TRIPLES)
    ]


def catalogue_quads(digests: Iterable[Digest], base: str) -> Iterable[Quad]:
    books = in_date_order(digests)
    graph = GraphWriter(f"{base}catalogue")
    for book in books:
        graph.link(book["iri"], "dcterms:isPartOf", f"{base}catalogue")
        _write_owners(graph, book)
    _write_editions(graph, books)
    for key, name, stations in shared_places(books):
        iri = f"{base}place/{key}"
        graph.node(iri, "SharedPlace", name)
        for station in stations:
            graph.link(station, "samePlace", iri)
    return graph.quads


def _write_owners(graph: GraphWriter, book: Digest) -> None:
    railroad = book["railroad_iri"] if book["railroad"] else None
    if railroad and graph.node(railroad, "Railroad", book["railroad"]):
        graph.value(railroad, "reportingMark", book["railroad_mark"])
    if book["division"] and graph.node(book["division_iri"], "Division", f"{book['division']} Division"):
        graph.link(book["division_iri"], "railroad", railroad)
    for iri, (series, number, key) in book["base_rules"].items():
        if graph.node(iri, "BaseRule", f"{'Air Brake ' * (series == 'air_brake')}Rule {number}"):
            graph.link(iri, "railroad", railroad)
            graph.code(iri, "series", "Series", series)
            graph.value(iri, "number", number)
            graph.value(iri, "numberKey", key)


def _write_editions(graph: GraphWriter, books: list[Digest]) -> None:
    editions = defaultdict(list)
    for book in books:
        if book["division"]:
            editions[book["division_iri"]].append(book)
    for chain in editions.values():
        for earlier, later in pairwise(chain):
            graph.link(later["iri"], "previousEdition", earlier["iri"])
            if later["supersedes"] and later["supersedes"] == earlier["number"]:
                graph.link(later["iri"], "supersedes", earlier["iri"])
