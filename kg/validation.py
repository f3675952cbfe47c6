"""The graph held to its SHACL shapes and, where Java exists, to HermiT."""

from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import pyshacl
import rdflib
from pyoxigraph import Literal, NamedNode, RdfFormat, Store, Triple, serialize
from rdflib.namespace import RDF, RDFS, SH

from kg.shelf import Snapshot
from ontology.graph import shapes_graph
from ontology.namespaces import ONTOLOGY
from ontology.reasoning import is_consistent

_TYPE = NamedNode(str(RDF.type))


def validate(snapshot: Snapshot, book_iris: Iterable[str]) -> tuple[tuple[str, ...], bool | None]:
    """The violations, and whether the graph is consistent. Books only meet in the catalogue, so each is taken alone."""
    catalogue, vocabulary = _triples(snapshot.store, f"{snapshot.base}catalogue"), _triples(snapshot.store, ONTOLOGY)
    violations: dict[str, None] = {}
    verdicts = []
    with ThreadPoolExecutor(1) as reasoner:
        for iri in book_iris:
            others = f"<{snapshot.base}book/"
            shared = [t for t in catalogue if str(t.subject).startswith(f"<{iri}/") or others not in str(t.subject)]
            triples = _triples(snapshot.store, iri) + shared
            verdict = reasoner.submit(consistency, triples)
            violations.update(dict.fromkeys(shape_violations(triples + vocabulary)))
            verdicts.append(verdict.result())
    return tuple(violations), None if None in verdicts else all(verdicts)


def shape_violations(triples: Iterable[Triple]) -> list[str]:
    shapes = shapes_graph()
    # The rest would only take time to load.
    read = {str(each) for each in (RDF.type, RDFS.subClassOf, *shapes.objects(None, SH.path))}
    text = serialize((triple for triple in triples if triple.predicate.value in read), format=RdfFormat.N_TRIPLES)
    _, report, _ = pyshacl.validate(rdflib.Graph().parse(data=text, format="nt"), shacl_graph=shapes, inplace=True)
    return sorted(
        f"{report.value(result, SH.focusNode)}: {report.value(result, SH.resultMessage)}"
        for result in report.subjects(RDF.type, SH.ValidationResult)
    )


def consistency(triples: list[Triple]) -> bool | None:
    return is_consistent(serialize(_one_of_each_sort(triples), format=RdfFormat.N_TRIPLES) or b"")


def _one_of_each_sort(triples: list[Triple]) -> list[Triple]:
    """The triples about one resource of each sort, which is all that HermiT needs and all that it can take in time.

    The ontology has only subclasses, domains, ranges, disjointness and functional properties. So a resource can clash
    only through its types, the properties that enter and leave it, and the types of the values that a property gives
    it, and resources alike in all these stand or fall together.
    """
    leaving: dict[object, list[Triple]] = defaultdict(list)
    entering: dict[object, dict[NamedNode, Triple]] = defaultdict(dict)
    for triple in triples:
        leaving[triple.subject].append(triple)
        if triple.predicate != _TYPE and not isinstance(triple.object, Literal):
            entering[triple.object].setdefault(triple.predicate, triple)
    types = {node: frozenset(t for t in own if t.predicate == _TYPE) for node, own in leaving.items()}
    classes = {node: frozenset(t.object for t in own) for node, own in types.items()}

    def sort_of(triple: Triple) -> object:
        value = triple.object
        return triple.predicate, value.datatype if isinstance(value, Literal) else classes.get(value)

    chosen: dict[object, list[Triple]] = {}
    for node in {*leaving, *entering}:
        own = {sort_of(triple): triple for triple in leaving.get(node, ()) if triple.predicate != _TYPE}
        sort = classes.get(node), frozenset(own), frozenset(entering[node])
        if sort not in chosen:
            typed = (triple for each in (node, *(t.object for t in own.values())) for triple in types.get(each, ()))
            chosen[sort] = [*own.values(), *entering[node].values(), *typed]
    return list({triple for kept in chosen.values() for triple in kept})


def _triples(store: Store, graph: str) -> list[Triple]:
    return [quad.triple for quad in store.quads_for_pattern(None, None, None, NamedNode(graph))]
