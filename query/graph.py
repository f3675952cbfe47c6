"""Reading resources out of a library's graph, and writing terms safely into SPARQL."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property
from typing import Any

from pyoxigraph import Literal, NamedNode, QuerySolutions, Store

from ontology.namespaces import PREFIXES, VOCABULARY

Description = dict[str, list[Any]]

_READERS: dict[str, Any] = {
    PREFIXES["xsd"] + "integer": int,
    PREFIXES["xsd"] + "decimal": lambda text: float(text) if "." in text else int(text),
    PREFIXES["xsd"] + "boolean": lambda text: text == "true",
}


class Graph:
    def __init__(self, store: Store) -> None:
        self._store = store

    def describe(self, iri: str) -> Description:
        """A resource's values as Python, by each property's local name. IRIs come as strings."""
        values = defaultdict(list)
        for quad in self._store.quads_for_pattern(NamedNode(iri), None, None):
            values[_local(quad.predicate.value)].append(_python(quad.object))
        return {name: sorted(found, key=str) if len(found) > 1 else found for name, found in values.items()}

    def objects(self, iri: str, name: str) -> list[Any]:
        quads = self._store.quads_for_pattern(NamedNode(iri), _property(name), None)
        return [_python(quad.object) for quad in quads]

    def subjects(self, name: str, iri: str) -> list[str]:
        """The resources that point to this one by a property."""
        quads = self._store.quads_for_pattern(None, _property(name), NamedNode(iri))
        return sorted(_python(quad.subject) for quad in quads)

    def label(self, iri: str) -> str:
        quads = self._store.quads_for_pattern(NamedNode(iri), _property("rdfs:label"), None)
        return next((_python(quad.object) for quad in quads), "")

    def select(self, query: str, *, union: bool = True) -> list[tuple[Any, ...]]:
        """Run one of the project's own SELECT queries. Users' queries go through `query.sparql`."""
        solutions = self._store.query(query, prefixes=PREFIXES, use_default_graph_as_union=union)
        assert isinstance(solutions, QuerySolutions)
        return [tuple(map(_python, solution)) for solution in solutions]

    @cached_property
    def codes(self) -> dict[str, str]:
        """The short name of each kind of fact and each member of a code list."""
        return dict(self.select("SELECT ?term ?code { ?term rk:code ?code }"))

    @cached_property
    def kinds(self) -> dict[str, str]:
        """The class of each kind of fact, by its short name."""
        return dict(self.select("SELECT ?code ?kind { ?kind rdfs:subClassOf+ rk:Fact ; rk:code ?code }"))


def iri_term(iri: str) -> str:
    return "rk:" + iri.removeprefix(VOCABULARY) if iri.startswith(VOCABULARY) else str(NamedNode(iri))


def iri_terms(iris: Iterable[str], separator: str = " ") -> str:
    return separator.join(map(iri_term, sorted(set(iris))))


def text_term(text: str) -> str:
    return str(Literal(text))


@cache
def _property(name: str) -> NamedNode:
    """A name without a prefix is in the project's vocabulary."""
    prefix, _, local = name.rpartition(":")
    return NamedNode(PREFIXES[prefix or "rk"] + local)


@cache
def _local(iri: str) -> str:
    return re.split("[#/]", iri)[-1]


def _python(term: Any) -> Any:
    if isinstance(term, Literal):
        read = _READERS.get(term.datatype.value)
        return read(term.value) if read else term.value
    return None if term is None else term.value
