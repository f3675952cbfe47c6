"""Typed facts, with their scope and source."""

from collections import Counter
from functools import cache

from rdflib import RDFS

from kg.triples.equipment import EquipmentWriter
from kg.triples.outline import base_rule, write_span
from kg.triples.places import write_fixtures
from kg.triples.scope import BookScope
from kg.triples.writer import GraphWriter, property_name
from loaders.fact import Fact
from ontology.graph import ontology_graph, vocabulary
from ontology.namespaces import VOCABULARY


def write_facts(graph: GraphWriter, scope: BookScope, equipment: EquipmentWriter) -> None:
    stated: Counter[tuple[str, str]] = Counter()
    for fact in scope.book.facts:
        stated[fact.kind, fact.source] += 1
        iri = scope.iris.of(fact.kind.replace("_", "-"), f"{fact.source}.{stated[fact.kind, fact.source]}")
        graph.node(iri, _fact_classes()[fact.kind])
        _write_source(graph, scope, fact, iri)
        _write_location(graph, scope, fact, iri)
        _write_terms(graph, scope, fact, iri)
        write_fixtures(graph, scope, fact, iri)
        equipment.write_fact(fact, iri)
        if fact.changes:
            _write_change(graph, scope, fact, iri)


@cache
def _fact_classes() -> dict[str, str]:
    ontology, rk = ontology_graph(), vocabulary()
    kinds = set(ontology.transitive_subjects(RDFS.subClassOf, rk.Fact))
    return {
        str(code): str(kind).removeprefix(VOCABULARY)
        for kind, code in ontology.subject_objects(rk.code)
        if kind in kinds
    }


def _write_source(graph: GraphWriter, scope: BookScope, fact: Fact, iri: str) -> None:
    block = scope.block_of(fact.source)
    graph.link(iri, "book", scope.iris.book)
    graph.link(iri, "section", scope.iris.of("section", block.section))
    graph.link(iri, "rule", scope.rule_iri(block))
    graph.link(iri, "source", scope.passage_iri(fact.source))
    graph.link(iri, "prov:wasDerivedFrom", scope.passage_iri(fact.source))
    write_span(graph, iri, fact.span)


def _write_location(graph: GraphWriter, scope: BookScope, fact: Fact, iri: str) -> None:
    graph.link(iri, "line", scope.line(fact.line))
    graph.value(iri, "printedPlaces", " | ".join(fact.places))
    graph.links(iri, "place", map(scope.station, fact.places))
    if fact.stretch and len(fact.places) > 1:
        graph.link(iri, "fromPlace", scope.station(fact.places[0]))
        graph.link(iri, "toPlace", scope.station(fact.places[-1]))
    if fact.stretch or fact.territory:
        graph.value(iri, "oneWay", fact.one_way)
    for name, end in zip(("territoryStart", "territoryEnd"), fact.territory or (), strict=False):
        graph.link(iri, name, scope.station(end))
    mileposts = [float(milepost) for milepost in fact.mileposts]
    for name, milepost in zip(("startMilepost", "endMilepost"), mileposts, strict=False):
        graph.value(iri, name, milepost)
    graph.value(iri, "lowMilepost", min(mileposts, default=None))
    graph.value(iri, "highMilepost", max(mileposts, default=None))
    graph.code(iri, "direction", "Direction", fact.direction)
    graph.value(iri, "trackName", fact.track)
    graph.value(iri, "structureName", fact.structure)


def _write_terms(graph: GraphWriter, scope: BookScope, fact: Fact, iri: str) -> None:
    graph.value(iri, "value", fact.value)
    graph.code(iri, "qudt:hasUnit", "Unit", fact.unit)
    graph.value(iri, "printedValue", fact.printed)
    for train in fact.trains:
        graph.code(iri, "train", "TrainType", train)
    graph.code(iri, "running", "Running", fact.running)
    graph.code(iri, "scope", "Scope", fact.scope)
    graph.value(iri, "equipment", fact.equipment)
    graph.value(iri, "condition", fact.condition)
    graph.value(iri, "conditional", True if fact.condition else None)
    graph.values(iri, "exception", fact.exceptions)
    graph.value(iri, "suspect", fact.suspect)
    for name, value in fact.details:
        if name == "noted_in":
            graph.link(iri, "notedIn", scope.passage_iri(str(value)))
        else:
            graph.value(iri, property_name(name), value)


def _write_change(graph: GraphWriter, scope: BookScope, fact: Fact, iri: str) -> None:
    block, details = scope.block_of(fact.source), dict(fact.details)
    changed = [base_rule(scope, scope.rules.get(block.rule or ""), number) for number in fact.changes]
    graph.value(iri, "printedRules", " | ".join(fact.changes))
    graph.links(iri, "changesRule", changed)
    if rule := scope.rule_iri(block):
        # ELI's repeal is total, so cancelling one paragraph is an amendment.
        total = details.get("action") == "cancels" and "part" not in details
        graph.links(rule, "eli:repeals" if total else "eli:amends", changed)
