"""What one book contributes to a library."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pyoxigraph import Quad

# A book in brief, as JSON: the names in it and what the catalogue needs. Reading it costs no query.
Digest = dict[str, Any]


class Passage(NamedTuple):
    """A paragraph, list or row, as the search index holds it."""

    iri: str
    book: str
    kind: str  # "paragraph", "list" or "row"
    first: int
    last: int
    section: str  # key
    rule: str  # IRI, or ""
    context: str  # rule, topic, lead-in and headers: what a reader has in mind on reaching it
    text: str
    embed: bool  # False for a row of bare figures, which only its words can find


@dataclass(frozen=True, slots=True)
class CompiledBook:
    quads: list[Quad]  # all in the book's own graph
    passages: list[Passage]
    digest: Digest
