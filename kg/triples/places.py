"""Stations, lines, tracks and structures, and the passages that mention them."""

import re

from kg.iris import slug
from kg.triples.scope import BookScope
from kg.triples.writer import GraphWriter
from loaders.fact import Fact

_STRUCTURE_CLASSES = (
    (re.compile(r"overhead|over-head|viaduct|signal bridge", re.I), "Structure"),
    (re.compile(r"\btunnel", re.I), "Tunnel"),
    (re.compile(r"\bbridge|\btrestle", re.I), "Bridge"),
    (re.compile(r"\bsignal\b|^P-\w+$", re.I), "Signal"),
    (re.compile(r"\bswitch\b", re.I), "Switch"),
)


def write_places(graph: GraphWriter, scope: BookScope) -> None:
    for place in scope.book.places:
        iri = scope.place_iri(place)
        if graph.node(iri, place.kind.title(), place.name):
            graph.link(iri, "book", scope.iris.book)
        graph.values(iri, "skos:altLabel", place.spellings)
        graph.links(iri, "line", map(scope.line, place.lines))
        for position in place.positions:
            _write_milepost(graph, scope, iri, position.line, position.milepost)
    for key, name in scope.book.mentions:
        graph.link(scope.passage_iri(key), "mentions", scope.station(name) or scope.line(name))


def write_fixtures(graph: GraphWriter, scope: BookScope, fact: Fact, fact_iri: str) -> None:
    """Make a resource of the track or structure that a fact names, where the fact says which one it is."""
    one_milepost = fact.mileposts[0] if len(fact.mileposts) == 1 else None
    one_place = fact.places[0] if len(fact.places) == 1 else None
    if one_milepost is None and one_place is None:
        return
    where = f"{one_place or fact.line or ''} {'' if one_milepost is None else f'mp {one_milepost:g}'}"
    for role, name in (("track", fact.track), ("structure", fact.structure)):
        if not name:
            continue
        iri = scope.iris.of(role, slug(f"{where} {name}"))
        graph.link(fact_iri, role, iri)
        if graph.node(iri, "Track" if role == "track" else _structure_class(name), name):
            graph.link(iri, "book", scope.iris.book)
            graph.link(iri, "place", scope.station(one_place) if one_place else None)
            graph.link(iri, "line", scope.line(fact.line))
            if one_milepost is not None:
                _write_milepost(graph, scope, iri, fact.line, one_milepost)


def _structure_class(name: str) -> str:
    return next((kind for pattern, kind in _STRUCTURE_CLASSES if pattern.search(name)), "Structure")


def _write_milepost(graph: GraphWriter, scope: BookScope, place: str, line_name: str | None, miles: float) -> None:
    line = scope.line(line_name)
    if line is None:
        return
    iri = f"{line}/milepost/{miles:g}"
    graph.link(place, "milepost", iri)
    if graph.node(iri, "Milepost", f"MP {miles:g}"):
        graph.link(iri, "line", line)
        graph.value(iri, "miles", float(miles))
