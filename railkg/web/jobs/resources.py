"""Describe any IRI of the library: what is said of it, and what points to it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from pyoxigraph import NamedNode, Triple

from kg.shelf import Snapshot
from railkg.web.jobs import dataset
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.negotiation import PAGES, negotiate
from railkg.web.pages import Shown, page, rdf, show
from railkg.web.reader.links import Links
from railkg.web.worker import Desk

_LISTED = 200  # values of one property on a page, which says how many more there are; the RDF has them all


class Property(NamedTuple):
    name: Shown
    values: list[Shown]
    more: int


def describe(desk: Desk, visit: Visit, path: str) -> Document:
    reading = desk.reading()
    snapshot = reading.snapshot
    for node in _candidates(path.removeprefix(visit.root), snapshot.base):
        if node.value == snapshot.base:
            return dataset.void(desk, visit)
        said = [quad.triple for quad in snapshot.store.quads_for_pattern(node, None, None)]
        pointing = [quad.triple for quad in snapshot.store.quads_for_pattern(None, None, node) if quad.subject != node]
        if not said and snapshot.store.contains_named_graph(node):
            said = dataset.about_graph(snapshot, node)
        if said or pointing:
            return _document(snapshot, visit, node, said, pointing, Links(reading, visit.root))
    raise Refusal(404, "There is nothing at this address.")


def properties(pairs: Iterable[tuple[NamedNode, object]], snapshot: Snapshot, visit: Visit) -> list[Property]:
    """Values gathered under their properties, for a page."""
    gathered = defaultdict(list)
    for predicate, value in pairs:
        gathered[predicate].append(value)
    found = (
        Property(
            show(predicate, snapshot, visit),
            [show(value, snapshot, visit) for value in sorted(values, key=str)[:_LISTED]],
            max(0, len(values) - _LISTED),
        )
        for predicate, values in gathered.items()
    )
    return sorted(found, key=lambda each: each.name.text)


def _candidates(path: str, base: str) -> Iterator[NamedNode]:
    """The IRIs that a path may stand for. Clients differ over which characters they percent-encode."""
    for start in dict.fromkeys(("/id/", urlsplit(base).path)):
        if start.startswith("/") and path.startswith(start):
            rest = path.removeprefix(start)
            for spelling in dict.fromkeys((rest, quote(unquote(rest)), unquote(rest))):
                try:
                    yield NamedNode(base + spelling)
                except ValueError:
                    continue


def _document(
    snapshot: Snapshot, visit: Visit, node: NamedNode, said: list[Triple], pointing: list[Triple], links: Links
) -> Document:
    offer = negotiate(visit.accept, PAGES, visit.format)
    if offer.format != "html":
        return rdf([*sorted(said, key=str), *sorted(pointing, key=str)], offer)
    return page(
        "resource.html",
        visit,
        title=show(node, snapshot, visit).text,
        iri=node.value,
        reader_page=links.page(node.value),
        said=properties(((triple.predicate, triple.object) for triple in said), snapshot, visit),
        pointing=properties(((triple.predicate, triple.subject) for triple in pointing), snapshot, visit),
    )
