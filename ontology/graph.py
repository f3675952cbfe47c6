"""The vocabulary and its shapes as rdflib graphs."""

from functools import cache
from pathlib import Path

from rdflib import RDF, Graph, URIRef
from rdflib.namespace import ClosedNamespace

from ontology.namespaces import PREFIXES, VOCABULARY

_HERE = Path(__file__).parent


@cache
def ontology_graph() -> Graph:
    """Every term with its alignments. Callers share the graph and must not change it."""
    return _parse(sorted((_HERE / "terms").glob("*.ttl")))


def shapes_graph() -> Graph:
    return _parse([_HERE / "shapes.ttl"])


@cache
def vocabulary() -> ClosedNamespace:
    """The `rk:` namespace, which rejects a term that the ontology does not define."""
    names = {str(term) for term in ontology_graph().subjects(RDF.type)}
    return ClosedNamespace(VOCABULARY, [name.removeprefix(VOCABULARY) for name in names if name.startswith(VOCABULARY)])


@cache
def wording_properties() -> frozenset[str]:
    """The properties that carry a book's own sentences, as against its facts."""
    return frozenset(str(term) for term in ontology_graph().subjects(vocabulary().carriesWording))


@cache
def coded(kind: str, code: str) -> URIRef:
    """The member of a code list that a flat record calls `code`: ("Direction", "eastward") is rk:Eastward."""
    graph, rk = ontology_graph(), vocabulary()
    for term, name in graph.subject_objects(rk.code):
        if str(name) == code and (term, RDF.type, rk[kind]) in graph:
            return URIRef(str(term))
    raise KeyError(f"the ontology has no {kind} with the code {code!r}")


def _parse(paths: list[Path]) -> Graph:
    graph = Graph(bind_namespaces="none")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    for path in paths:
        graph.parse(data=path.read_text(encoding="utf-8"), format="turtle")
    return graph
