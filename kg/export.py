"""A library as an RDF file. The same library always gives the same bytes."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from gzip import GzipFile
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

from pyoxigraph import BlankNode, CanonicalizationAlgorithm, Dataset, NamedNode, Quad, RdfFormat, Triple, serialize

from kg.errors import LibraryError, RailkgError
from ontology.namespaces import ONTOLOGY, PREFIXES

if TYPE_CHECKING:
    from kg.shelf import Snapshot

FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "ntriples": RdfFormat.N_TRIPLES,
    "nquads": RdfFormat.N_QUADS,
    "trig": RdfFormat.TRIG,
    "jsonld": RdfFormat.JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}
# JSON-LD could name graphs too, but a reader that expects one graph would then find it empty.
_WITH_GRAPH_NAMES = frozenset({"nquads", "trig"})
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")


class ExportError(RailkgError):
    """Statements that cannot be written as asked."""


@dataclass(frozen=True, slots=True)
class Selection:
    """What leaves the library."""

    book: str | None = None  # one book's id; with it go the ontology and what the catalogue says of its resources
    base: str | None = None  # replaces the library's base in every IRI
    text: bool = True  # False leaves out the properties that carry the books' wording


EVERYTHING = Selection()


def export(
    snapshot: "Snapshot",
    target: Path | IO[bytes],
    format: str = "turtle",
    selection: Selection = EVERYTHING,
    *,
    gzip: bool = False,
) -> None:
    """Write to a stream, or to a file, which is replaced only once it is complete."""
    if format not in FORMATS:
        raise ExportError(f"There is no format {format!r}; use one of {', '.join(FORMATS)}.")
    graphs = selected_graphs(snapshot, selection)

    def write(stream: IO[bytes]) -> None:
        with GzipFile("", "wb", 6, stream, mtime=0) if gzip else nullcontext(stream) as packed:
            output = cast(IO[bytes], packed)
            if format in _WITH_GRAPH_NAMES:
                quads = (Quad(*triple, name) for name, triples in graphs for triple in triples)  # type: ignore[call-arg]
                serialize(quads, output, FORMATS[format], prefixes=PREFIXES)
            else:
                serialize_triples((triple for _, triples in graphs for triple in triples), format, output)

    if isinstance(target, Path):
        _write_file(target, write)
    else:
        write(target)


def selected_graphs(snapshot: "Snapshot", selection: Selection) -> Iterator[tuple[NamedNode, list[Triple]]]:
    """Each graph in a fixed order with its triples sorted, one graph in memory at a time."""
    base = outside_base(snapshot, selection)
    names = sorted(name.value for name in snapshot.store.named_graphs())
    catalogue, book = f"{snapshot.base}catalogue", f"{snapshot.base}book/{selection.book}"
    if selection.book is not None:
        if book not in names:
            raise LibraryError(f"There is no book {selection.book!r} in the library; `railkg books` lists them.")
        names = [name for name in names if name in (book, catalogue, ONTOLOGY)]
    left_out = frozenset() if selection.text else _wording()

    def rebased(term: Any) -> Any:
        if isinstance(term, NamedNode) and term.value.startswith(snapshot.base):
            return NamedNode(base + term.value.removeprefix(snapshot.base))
        return term

    def graph(name: str) -> tuple[NamedNode, list[Triple]]:
        triples = [triple for triple in _triples(snapshot, name) if triple.predicate.value not in left_out]
        if selection.book is not None and name == catalogue:
            triples = _reached_from(_triples(snapshot, book), triples)
        if base != snapshot.base:
            triples = [Triple(*map(rebased, triple)) for triple in triples]
        return rebased(NamedNode(name)), sorted(_settle_blank_nodes(triples), key=str)

    return map(graph, names)


def outside_base(snapshot: "Snapshot", selection: Selection) -> str:
    """The base of the IRIs as they leave."""
    base = selection.base
    if base is None:
        return snapshot.base
    try:
        return NamedNode(base if base.endswith(("/", "#", ":")) else f"{base}/").value
    except ValueError:
        raise ExportError(f"The base {base!r} is not an absolute IRI such as https://example.org/id/.") from None


def serialize_triples(triples: Iterable[Triple], format: str, output: IO[bytes]) -> None:
    sink = cast(IO[bytes], _XmlStream(output)) if format == "rdfxml" else output
    serialize(triples, sink, FORMATS[format], prefixes=PREFIXES)


def legal_xml(written: bytes) -> bytes:
    """Mend what Oxigraph leaves in XML: a bare carriage return would be read back as a line feed."""
    if found := _NOT_XML.search(written):
        raise ExportError(f"XML cannot hold the character U+{ord(found[0].decode()):04X}; choose another format.")
    return written.replace(b"\r", b"&#13;")


class _XmlStream:
    def __init__(self, output: IO[bytes]) -> None:
        self._output = output
        self.flush = output.flush

    def write(self, chunk: bytes) -> int:
        self._output.write(legal_xml(chunk))
        return len(chunk)


def _wording() -> frozenset[str]:
    from ontology.graph import wording_properties

    return wording_properties()


def _triples(snapshot: "Snapshot", graph: str) -> Iterator[Triple]:
    return (quad.triple for quad in snapshot.store.quads_for_pattern(None, None, None, NamedNode(graph)))


def _reached_from(book: Iterable[Triple], catalogue: list[Triple]) -> list[Triple]:
    """What the catalogue says of the book's resources, and of whatever that leads to."""
    reached: set[object] = {term for triple in book for term in (triple.subject, triple.object)}
    while True:
        kept = [triple for triple in catalogue if triple.subject in reached]
        further = {triple.object for triple in kept} - reached
        if not further:
            return kept
        reached |= further


def _settle_blank_nodes(triples: list[Triple]) -> list[Triple]:
    """Blank nodes, which only the ontology's axioms may use, get new random names in every build."""
    if not any(isinstance(triple.subject, BlankNode) for triple in triples):
        return triples
    dataset = Dataset(Quad(triple.subject, triple.predicate, triple.object) for triple in triples)
    dataset.canonicalize(CanonicalizationAlgorithm.RDFC_1_0)
    return [quad.triple for quad in dataset]


def _write_file(path: Path, write: Callable[[IO[bytes]], None]) -> None:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            with path.open("wb") as stream:
                write(stream)
        else:
            _replace(path.resolve(), write)
    except OSError as error:
        raise ExportError(f"Cannot write {path}: {error.strerror or error}.") from None


def _replace(path: Path, write: Callable[[IO[bytes]], None]) -> None:
    partial = path.with_name(f".railkg-{os.urandom(6).hex()}.part")
    try:
        with partial.open("xb") as stream:
            if path.exists():
                partial.chmod(path.stat().st_mode)
            write(stream)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
