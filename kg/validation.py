"""The graph held to its SHACL shapes and, where Java exists, to HermiT."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import pyshacl
import rdflib
from pyoxigraph import NamedNode, RdfFormat, Store, Triple, serialize
from rdflib.namespace import SH

from kg.shelf import Snapshot
from ontology.graph import shapes_graph
from ontology.namespaces import ONTOLOGY
from ontology.reasoning import is_consistent


def validate(snapshot: Snapshot, book_iris: Iterable[str]) -> tuple[tuple[str, ...], bool | None]:
    """The violations, and whether the graph is consistent. Books only meet in the catalogue, so each is taken alone."""
    shared = _triples(snapshot.store, f"{snapshot.base}catalogue")
    vocabulary = _triples(snapshot.store, ONTOLOGY)
    violations: dict[str, None] = {}
    verdicts = []
    with ThreadPoolExecutor(1) as reasoner:
        for iri in book_iris:
            own = _triples(snapshot.store, iri)
            linked = [
                each
                for each in shared
                if "/book/" not in each.subject.value or each.subject.value.startswith(f"{iri}/")
            ]  # type: ignore[union-attr]
            verdict = reasoner.submit(consistency, own + linked)
            violations.update(dict.fromkeys(shape_violations(own + linked + vocabulary)))
            verdicts.append(verdict.result())
    return tuple(violations), None if None in verdicts else all(verdicts)


def shape_violations(triples: Iterable[Triple]) -> list[str]:
    graph = rdflib.Graph().parse(data=serialize(triples, format=RdfFormat.N_TRIPLES), format="nt")
    _, report, _ = pyshacl.validate(graph, shacl_graph=shapes_graph())
    return sorted(
        f"{report.value(result, SH.focusNode)}: {report.value(result, SH.resultMessage)}"
        for result in report.subjects(rdflib.RDF.type, SH.ValidationResult)
    )


def consistency(triples: list[Triple]) -> bool | None:
    return is_consistent(serialize(triples, format=RdfFormat.N_TRIPLES) or b"")


def _triples(store: Store, graph: str) -> list[Triple]:
    return [quad.triple for quad in store.quads_for_pattern(None, None, None, NamedNode(graph))]
