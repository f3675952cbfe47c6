"""Collects one graph's triples, refusing any `rk:` term that the ontology lacks."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache

from pyoxigraph import Literal, NamedNode, Quad

from loaders.cleaning import without_escape_sequences
from ontology.graph import coded, vocabulary
from ontology.namespaces import PREFIXES
from ontology.reasoning import class_closure

Value = str | int | float | bool | date | None

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


@cache
def term(name: str) -> NamedNode:
    """The term for "rdfs:label", or for a bare name in the project's vocabulary."""
    prefix, _, local = name.rpartition(":")
    return NamedNode(PREFIXES[prefix] + local if prefix else str(vocabulary()[local]))


def property_name(detail: str) -> str:
    """The property for a fact's detail: "normal_position" is rk:normalPosition."""
    first, *rest = ("column_name" if detail == "column" else detail).split("_")
    return first + "".join(map(str.title, rest))


class GraphWriter:
    """Subjects and linked objects are IRIs as strings. A value of None writes nothing."""

    def __init__(self, graph: str) -> None:
        self._graph = NamedNode(graph)
        self.quads: list[Quad] = []
        self._node = cache(NamedNode)
        self._declared: set[str] = set()

    def node(self, iri: str, class_name: str, label: str | None = None) -> bool:
        """Declare a resource with its class and every class above it. False if it was declared before."""
        if iri in self._declared:
            return False
        self._declared.add(iri)
        self.links(iri, "rdf:type", class_closure()[term(class_name).value])
        self.value(iri, "rdfs:label", label)
        return True

    def link(self, subject: str, name: str, target: str | None) -> None:
        if target is not None:
            self.quads.append(Quad(self._node(subject), term(name), self._node(target), self._graph))

    def links(self, subject: str, name: str, targets: Iterable[str | None]) -> None:
        for target in dict.fromkeys(targets):
            self.link(subject, name, target)

    def code(self, subject: str, name: str, code_list: str, code: str | None) -> None:
        if code is not None:
            self.link(subject, name, str(coded(code_list, code)))

    def value(self, subject: str, name: str, value: Value) -> None:
        if value is not None and value != "":
            self.quads.append(Quad(self._node(subject), term(name), _literal(value), self._graph))

    def values(self, subject: str, name: str, values: Iterable[Value]) -> None:
        for value in dict.fromkeys(values):
            self.value(subject, name, value)


@lru_cache(maxsize=4096, typed=True)
def _literal(value: str | int | float | bool | date) -> Literal:
    if isinstance(value, date):
        return Literal(value.isoformat(), datatype=term("xsd:date"))
    if isinstance(value, float):
        # A decimal, so that milepost 12.3 equals 12.3 in a query.
        return Literal(format(Decimal(repr(value)), "f"), datatype=term("xsd:decimal"))
    if isinstance(value, str) and not value.isprintable():
        # A book's text is clean by now, but a file's name or a correction need not be.
        return Literal(_CONTROLS.sub("", without_escape_sequences(value)))
    return Literal(value)
