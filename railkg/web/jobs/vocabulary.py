"""Describe the ontology, as the library holds it."""

from itertools import groupby

from pyoxigraph import NamedNode

from ontology.namespaces import ONTOLOGY, VOCABULARY
from railkg.web.jobs.resources import properties
from railkg.web.messages import Document, Visit
from railkg.web.negotiation import PAGES, negotiate
from railkg.web.pages import page, rdf, show
from railkg.web.worker import Desk


def describe(desk: Desk, visit: Visit) -> Document:
    snapshot = desk.snapshot()
    quads = list(snapshot.store.quads_for_pattern(None, None, None, NamedNode(ONTOLOGY)))
    if not quads:  # a library that has never had a book
        from kg.catalogue import ontology_quads

        quads = list(ontology_quads())
    triples = sorted((quad.triple for quad in quads), key=str)
    offer = negotiate(visit.accept, PAGES, visit.format)
    if offer.format != "html":
        return rdf(triples, offer)
    terms = [
        (
            subject.value.removeprefix(VOCABULARY),
            show(subject, snapshot, visit).text,
            properties(((triple.predicate, triple.object) for triple in said), snapshot, visit),
        )
        for subject, said in groupby(triples, lambda triple: triple.subject)
        if isinstance(subject, NamedNode) and subject.value.startswith(ONTOLOGY)
    ]
    return page("ontology.html", visit, iri=VOCABULARY, terms=sorted(terms, key=lambda term: term[0] != ONTOLOGY))
