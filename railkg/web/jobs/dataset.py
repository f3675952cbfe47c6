"""Describe the library as a whole: in VoID, and as a SPARQL service."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import NamedTuple, cast
from weakref import WeakKeyDictionary

from pyoxigraph import Literal, NamedNode, QuerySolutions, Triple

from kg.export import FORMATS
from kg.shelf import Snapshot
from ontology.namespaces import ONTOLOGY, PREFIXES
from query.sparql.result import TABLE_FORMATS
from query.sparql.text_search import MATCHES, SCORE
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.negotiation import PAGES, negotiate
from railkg.web.pages import page, rdf, show
from railkg.web.worker import Desk

_NAMESPACES = PREFIXES | {"sd": "http://www.w3.org/ns/sparql-service-description#"}
_TITLE = "Railroad rule books"

Value = NamedNode | str | int


class _Counts(NamedTuple):
    graphs: dict[NamedNode, int]
    classes: dict[NamedNode, int]
    properties: dict[NamedNode, int]
    subjects: int
    entities: int


_COUNTED: WeakKeyDictionary[Snapshot, _Counts] = WeakKeyDictionary()


def void(desk: Desk, visit: Visit) -> Document:
    snapshot = desk.snapshot()
    counts = _count(snapshot)
    offer = negotiate(visit.accept, PAGES, visit.format)
    if offer.format != "html":
        return rdf(_void_triples(snapshot, counts, visit), offer)
    return page(
        "dataset.html",
        visit,
        title=_TITLE,
        triples=sum(counts.graphs.values()),
        graphs=[(show(name, snapshot, visit), size) for name, size in counts.graphs.items()],
        classes=[(show(name, snapshot, visit), size) for name, size in counts.classes.items()],
    )


def about_graph(snapshot: Snapshot, graph: NamedNode) -> list[Triple]:
    size = _count(snapshot).graphs.get(graph, 0)
    return list(_say(graph, ("rdf:type", _term("void:Dataset")), ("void:triples", size)))


def service_description(desk: Desk, visit: Visit) -> Document:
    limits = asdict(desk.limits)
    offer = negotiate(visit.accept, PAGES, visit.format)
    if offer.format == "html":
        return page("endpoint.html", visit, limits=limits, prefixes=PREFIXES)
    return rdf(_service_triples(desk.snapshot(), limits, visit), offer)


def _void_triples(snapshot: Snapshot, counts: _Counts, visit: Visit) -> Iterator[Triple]:
    library, description = NamedNode(snapshot.base), _address(visit, "/.well-known/void")
    yield from _say(description, ("rdf:type", _term("void:DatasetDescription")), ("foaf:primaryTopic", library))
    yield from _say(
        library,
        ("rdf:type", _term("void:Dataset")),
        ("dcterms:title", _TITLE),
        ("void:sparqlEndpoint", _address(visit, "/sparql")),
        ("void:uriSpace", snapshot.base),
        ("void:vocabulary", NamedNode(ONTOLOGY)),
        ("void:triples", sum(counts.graphs.values())),
        ("void:entities", counts.entities),
        ("void:distinctSubjects", counts.subjects),
        ("void:classes", len(counts.classes)),
        ("void:properties", len(counts.properties)),
        *(("void:subset", graph) for graph in counts.graphs),
    )
    for graph in counts.graphs:
        yield from about_graph(snapshot, graph)
    partitions = (("class", counts.classes, "void:entities"), ("property", counts.properties, "void:triples"))
    for kind, sizes, measure in partitions:
        for number, (term, size) in enumerate(sizes.items(), 1):
            part = NamedNode(f"{description.value}#{kind}-{number}")
            yield from _say(library, (f"void:{kind}Partition", part))
            yield from _say(part, (f"void:{kind}", term), (measure, size))


def _service_triples(snapshot: Snapshot, limits: dict[str, float], visit: Visit) -> Iterator[Triple]:
    service = _address(visit, "/sparql")
    dataset, union = NamedNode(f"{service.value}#dataset"), NamedNode(f"{service.value}#union")
    formats = [format.iri for format in TABLE_FORMATS.values()] + [format.iri for format in FORMATS.values()]
    stated = ", ".join(f"{name} {value}" for name, value in limits.items())
    yield from _say(
        service,
        ("rdf:type", _term("sd:Service")),
        ("rdfs:comment", f"Read-only, without SERVICE. Limits: {stated}."),
        ("rdfs:seeAlso", _address(visit, "/.well-known/void")),
        ("sd:endpoint", service),
        ("sd:supportedLanguage", _term("sd:SPARQL11Query")),
        ("sd:feature", _term("sd:UnionDefaultGraph")),
        ("sd:defaultDataset", dataset),
        *(("sd:extensionFunction", function) for function in (MATCHES, SCORE)),
        *(("sd:resultFormat", NamedNode(iri)) for iri in formats),
    )
    yield from _say(dataset, ("rdf:type", _term("sd:Dataset")), ("sd:defaultGraph", union))
    yield from _say(union, ("rdf:type", _term("sd:Graph")))
    for number, name in enumerate(sorted(graph.value for graph in snapshot.store.named_graphs()), 1):
        entry = NamedNode(f"{service.value}#graph-{number}")
        yield from _say(dataset, ("sd:namedGraph", entry))
        yield from _say(entry, ("rdf:type", _term("sd:NamedGraph")), ("sd:name", NamedNode(name)))


def _count(snapshot: Snapshot) -> _Counts:
    return _COUNTED.get(snapshot) or _COUNTED.setdefault(snapshot, _count_afresh(snapshot))


def _count_afresh(snapshot: Snapshot) -> _Counts:
    def select(query: str) -> QuerySolutions:
        return cast(QuerySolutions, snapshot.store.query(query, use_default_graph_as_union=True))

    def sizes(pattern: str) -> dict[NamedNode, int]:
        rows = select(f"SELECT ?key (COUNT(*) AS ?size) {{ {pattern} }} GROUP BY ?key ORDER BY ?key")
        return {key: int(size.value) for key, size in rows}

    def subjects(pattern: str) -> int:
        return int(next(select(f"SELECT (COUNT(DISTINCT ?s) AS ?size) {{ {pattern} }}"))[0].value)

    graphs, classes, properties = sizes("GRAPH ?key { ?s ?p ?o }"), sizes("?s a ?key"), sizes("?s ?key ?o")
    return _Counts(graphs, classes, properties, subjects("?s ?p ?o"), subjects("?s a ?class"))


def _say(subject: NamedNode, *statements: tuple[str, Value]) -> Iterator[Triple]:
    for predicate, value in statements:
        yield Triple(subject, _term(predicate), value if isinstance(value, NamedNode) else Literal(value))


def _term(name: str) -> NamedNode:
    prefix, _, local = name.partition(":")
    return NamedNode(_NAMESPACES[prefix] + local)


def _address(visit: Visit, path: str) -> NamedNode:
    try:
        return NamedNode(visit.origin + visit.root + path)
    except ValueError:
        raise Refusal(400, "The Host header is not a valid host.") from None
