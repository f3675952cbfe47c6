"""Engine classes and car series, and what each track restriction bars."""

from collections.abc import Iterable

from kg.barring import verdicts
from kg.iris import slug
from kg.roster import EngineClass, Roster
from kg.triples.scope import BookScope
from kg.triples.writer import GraphWriter, property_name
from loaders.fact import Fact


class EquipmentWriter:
    def __init__(self, graph: GraphWriter, scope: BookScope, roster: Roster) -> None:
        self._graph = graph
        self._scope = scope
        self._roster = roster

    def class_iri(self, engine: EngineClass) -> str:
        return self._scope.iris.of("class", engine.key)

    def write_classes(self) -> None:
        graph = self._graph
        for engine in self._roster.classes:
            iri = self.class_iri(engine)
            self._declare(iri, "EngineClass", engine.label)
            graph.values(iri, "skos:altLabel", engine.names)
            graph.links(iri, "family", map(self.class_iri, self._roster.families(engine)))
            self._write_ranges(iri, "numberRange", engine.numbers)
            for name, value in engine.figures:
                graph.value(iri, property_name(name), value)
        for block in self._scope.paragraphs:
            named = self._roster.named_in(block.text)
            graph.links(self._scope.passage_iri(block.key), "mentions", map(self.class_iri, named))

    def write_fact(self, fact: Fact, iri: str) -> None:
        graph, roster = self._graph, self._roster
        named = [self.class_iri(engine) for engine in roster.named_by(fact)]
        graph.value(iri, "printedEngines", " | ".join(fact.engines))
        graph.links(iri, "engineClass", named)
        graph.links(self._scope.passage_iri(fact.source), "mentions", named)
        graph.code(iri, "bound", "Bound", fact.bound)
        graph.links(iri, "exceptedClass", map(self.class_iri, roster.labelled(fact.excepted_engines)))
        self._write_ranges(iri, "numberRange", fact.engine_numbers)
        self._write_ranges(iri, "exceptedRange", fact.excepted_numbers)
        if fact.kind == "track_restriction":
            for engine, barred in verdicts(roster, fact):
                if barred is not False:
                    graph.link(iri, "barsClass" if barred else "undecidedClass", self.class_iri(engine))
        if fact.kind == "car_series" and fact.engine_numbers:
            self._write_car_class(fact, iri)

    def _write_car_class(self, fact: Fact, fact_iri: str) -> None:
        owner, (first, last) = dict(fact.details).get("owner"), fact.engine_numbers[0]
        label = " ".join(filter(None, [fact.equipment, str(owner or ""), f"{first}" + f"-{last}" * (last != first)]))
        iri = self._scope.iris.of("cars", slug(label))
        self._graph.link(fact_iri, "carClass", iri)
        self._declare(iri, "CarClass", label)
        self._graph.value(iri, "owner", owner)
        self._write_ranges(iri, "numberRange", fact.engine_numbers)

    def _declare(self, iri: str, class_name: str, label: str) -> None:
        iris = self._scope.iris
        if self._graph.node(iri, class_name, label):
            self._graph.link(iri, "book", iris.book)
            self._graph.link(iri, "railroad", iris.railroad if iris.railroad_name else None)

    def _write_ranges(self, subject: str, name: str, ranges: Iterable[tuple[int, int]]) -> None:
        for first, last in ranges:
            iri = self._scope.iris.of("numbers", f"{first}-{last}")
            self._graph.link(subject, name, iri)
            if self._graph.node(iri, "NumberRange"):
                self._graph.value(iri, "firstNumber", first)
                self._graph.value(iri, "lastNumber", last)
