"""HTML from the templates, and RDF terms as a page shows them."""

import io
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from pyoxigraph import Literal, NamedNode, Triple

from kg.export import serialize_triples
from kg.shelf import Snapshot
from ontology.namespaces import ONTOLOGY, PREFIXES
from railkg.web.messages import Document, Visit
from railkg.web.negotiation import Offer

LABEL = NamedNode(PREFIXES["rdfs"] + "label")


class Shown(NamedTuple):
    text: str
    href: str | None = None


def page(template: str, visit: Visit, **content: object) -> Document:
    """Render a template, which extends base.html. Every value is escaped."""
    html = _templates().get_template(template).render(root=visit.root, **content)
    return Document("text/html", html.encode(errors="replace"))


def rdf(triples: Iterable[Triple], offer: Offer) -> Document:
    written = io.BytesIO()
    serialize_triples(triples, offer.format, written)
    return Document(offer.media_type, written.getvalue())


def show(term: object, snapshot: Snapshot, visit: Visit) -> Shown:
    """A term by its label or short name. Our own IRIs link to this server, whatever host and port they name."""
    if not isinstance(term, NamedNode):
        return Shown(term.value if isinstance(term, Literal) else str(term))
    iri = term.value
    if iri.startswith(snapshot.base):
        path = iri.removeprefix(snapshot.base)
        labels = (quad.object for quad in snapshot.store.quads_for_pattern(term, LABEL, None))
        label = min((label.value for label in labels if isinstance(label, Literal)), default=path or iri)
        return Shown(label, f"{visit.root}/id/{path}")
    if iri.partition("#")[0] == ONTOLOGY:
        return Shown(_short_name(iri), f"{visit.root}/ontology{iri.removeprefix(ONTOLOGY)}")
    return Shown(_short_name(iri), iri if iri.startswith(("http://", "https://")) else None)


def _short_name(iri: str) -> str:
    names = (f"{prefix}:{iri.removeprefix(start)}" for prefix, start in PREFIXES.items() if iri.startswith(start))
    return next(names, iri)


@cache
def _templates() -> Environment:
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
