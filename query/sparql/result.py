"""The result of a query, and the formats that it can be written in."""

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import pyoxigraph as ox

from kg.errors import QueryError
from kg.export import FORMATS as RDF_FORMATS
from kg.export import legal_xml, serialize_triples
from query.sparql.spreadsheet import spreadsheet_csv

if TYPE_CHECKING:
    import rdflib

Form: TypeAlias = Literal["select", "ask", "graph"]
Term: TypeAlias = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
# What Oxigraph returns: lazy, and bound to the thread that asked.
Evaluation: TypeAlias = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples

TABLE_FORMATS = {
    "json": ox.QueryResultsFormat.JSON,
    "xml": ox.QueryResultsFormat.XML,
    "csv": ox.QueryResultsFormat.CSV,
    "tsv": ox.QueryResultsFormat.TSV,
}
_GRAPH_SYNONYMS = {"json": "jsonld", "xml": "rdfxml"}
_TRIPLE_COLUMNS = ("subject", "predicate", "object")


class ResultTooLarge(QueryError):
    """A result over the limit on size. None of it is returned."""


class _BoundedBuffer(io.BytesIO):
    def __init__(self, limit: int | None) -> None:
        super().__init__()
        self._limit = limit

    def write(self, chunk: Any, /) -> int:
        if self._limit is not None and self.tell() + len(chunk) > self._limit:
            raise ResultTooLarge(f"The result is over the limit of {self._limit:,} bytes; use LIMIT and OFFSET.")
        return super().write(chunk)


def form_of(evaluation: Evaluation) -> Form:
    if isinstance(evaluation, ox.QueryTriples):
        return "graph"
    return "ask" if isinstance(evaluation, ox.QueryBoolean) else "select"


def write(evaluation: Evaluation | list[ox.Triple], format: str, limit: int | None = None) -> bytes:
    """The whole result, exactly as the standard for the format has it."""
    written = _BoundedBuffer(limit)
    try:
        if isinstance(evaluation, ox.QueryTriples | list):
            serialize_triples(evaluation, format, written)
        else:
            evaluation.serialize(written, TABLE_FORMATS[format])
    except (OSError, RuntimeError) as error:
        raise QueryError(f"The query failed: {' '.join(str(error).split())}") from None
    return legal_xml(written.getvalue()) if format == "xml" else written.getvalue()


@dataclass(frozen=True, slots=True)
class Result:
    """A complete result, which may be read any number of times and on any thread."""

    form: Form  # "graph" for CONSTRUCT and DESCRIBE
    _content: bytes  # N-Triples for a graph, otherwise JSON

    @classmethod
    def of(cls, evaluation: Evaluation, limit: int | None = None) -> "Result":
        form = form_of(evaluation)
        return cls(form, write(evaluation, "ntriples" if form == "graph" else "json", limit))

    @property
    def boolean(self) -> bool | None:
        """The answer to an ASK; None for other forms."""
        return bool(self._table()) if self.form == "ask" else None

    @property
    def columns(self) -> tuple[str, ...]:
        if self.form == "graph":
            return _TRIPLE_COLUMNS
        table = self._table()
        return ("boolean",) if isinstance(table, ox.QueryBoolean) else tuple(name.value for name in table.variables)

    def rows(self) -> list[tuple[Term | None, ...]]:
        """Any form as a table under `columns`, with None for an unbound variable."""
        if self.form == "graph":
            return [(triple.subject, triple.predicate, triple.object) for triple in self._triples()]
        table = self._table()
        return [(ox.Literal(bool(table)),)] if isinstance(table, ox.QueryBoolean) else [tuple(row) for row in table]

    def serialize(self, format: str) -> bytes:
        """In a format of TABLE_FORMATS, or for a graph also of `kg.export.FORMATS`. CSV is safe for spreadsheets."""
        if format == "csv":
            return spreadsheet_csv([self.columns, *(map(_plain, row) for row in self.rows())]).encode()
        if self.form == "graph":
            return self._serialize_graph(_GRAPH_SYNONYMS.get(format, format))
        if format not in TABLE_FORMATS:
            choices = ", ".join(TABLE_FORMATS)
            raise QueryError(f"The result of {self.form.upper()} cannot be written as {format}; use one of {choices}.")
        return write(self._table(), format)

    def to_rdflib(self) -> "rdflib.query.Result":
        """What `rdflib.Graph.query` would return: rows of rdflib terms, `askAnswer` or `graph`."""
        import rdflib

        if self.form != "graph":
            return rdflib.query.Result.parse(io.BytesIO(self._content), format="json")
        result = rdflib.query.Result("CONSTRUCT")
        result.graph = rdflib.Graph().parse(data=self._content, format="nt")
        return result

    def _serialize_graph(self, format: str) -> bytes:
        if format == "tsv":
            lines = [[f"?{name}" for name in self.columns], *(map(str, row) for row in self.rows())]
            return "".join("\t".join(line) + "\n" for line in lines).encode()
        if format not in RDF_FORMATS:
            raise QueryError(f"A graph cannot be written as {format}; use one of {', '.join(RDF_FORMATS)}.")
        return write(self._triples(), format)

    def _table(self) -> ox.QuerySolutions | ox.QueryBoolean:
        return ox.parse_query_results(self._content, ox.QueryResultsFormat.JSON)

    def _triples(self) -> list[ox.Triple]:
        return [quad.triple for quad in ox.parse(self._content, ox.RdfFormat.N_TRIPLES, lenient=True)]


def _plain(term: Term | None) -> str | None:
    if isinstance(term, ox.NamedNode | ox.Literal):
        return term.value
    return None if term is None else str(term)
