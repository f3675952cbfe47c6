"""The ontology in owlready2: its class closure, and HermiT's verdict on a graph."""

import io
import shutil
from collections.abc import Mapping
from functools import cache

import owlready2
from rdflib import XSD

from ontology.graph import ontology_graph
from ontology.namespaces import ONTOLOGY


@cache
def class_closure() -> Mapping[str, tuple[str, ...]]:
    """Each class with all that it is a subclass of, itself included."""
    world = _load(b"")
    return {
        each.iri: tuple(sorted(above.iri for above in each.ancestors() if above is not owlready2.Thing))
        for each in world.classes()
    }


def is_consistent(ntriples: bytes) -> bool | None:
    """Whether HermiT finds these triples consistent with the ontology. None without Java."""
    if shutil.which(owlready2.JAVA_EXE) is None:
        return None
    # OWL 2 has no xsd:date, and HermiT stops at one.
    ntriples = ntriples.replace(f'"^^<{XSD.date}>'.encode(), f'T00:00:00"^^<{XSD.dateTime}>'.encode())
    try:
        owlready2.sync_reasoner_hermit(_load(ntriples), debug=0)
    except owlready2.OwlReadyInconsistentOntologyError:
        return False
    return True


def _load(ntriples: bytes) -> owlready2.World:
    # owlready2 reads no Turtle, and misjudges N-Triples unless told the format.
    world = owlready2.World()
    text = ontology_graph().serialize(format="nt", encoding="utf-8") + ntriples
    world.get_ontology(ONTOLOGY).load(fileobj=io.BytesIO(text), format="ntriples")
    return world
