"""The SPARQL page: a query's result as a table of links."""

from typing import NamedTuple

from pyoxigraph import NamedNode

from query.examples import examples
from query.sparql import QueryLimits, Result
from query.sparql.engine import evaluate
from railkg.web.messages import Document, Visit
from railkg.web.pages import Shown, page, show
from railkg.web.reader.links import address
from railkg.web.reader.sheet import Sheet
from railkg.web.worker import Desk

_CELLS_SHOWN = 5000  # the page says when there are more; the downloads have them all
_ROWS_SHOWN = 500
_TABLE_DOWNLOADS = {"csv": "CSV", "tsv": "TSV", "json": "JSON", "xml": "XML"}
_GRAPH_DOWNLOADS = {"turtle": "Turtle", "ntriples": "N-Triples", "jsonld": "JSON-LD", "rdfxml": "RDF/XML"}


class Table(NamedTuple):
    columns: tuple[str, ...]
    rows: list[list[Shown]]
    total: int
    downloads: list[Shown]


def editor(visit: Visit, text: str, table: Table | None = None, problem: str | None = None) -> Document:
    """Needs no library, so the server can make it when the query's worker has been killed."""
    listed = examples()
    return page(
        "reader/query.html",
        visit,
        text=text or listed[0].text,
        examples=[Shown(example.title, address(visit.root, "/query", example=example.name)) for example in listed],
        own_address=address(visit.root, "/query", query=text),
        table=table,
        problem=problem,
    )


def run(desk: Desk, visit: Visit, text: str) -> Document:
    sheet, limits = Sheet(desk, visit), desk.limits
    snapshot = sheet.desk.snapshot
    evaluation = evaluate(snapshot, text, None, QueryLimits(limits.query_bytes, limits.nesting))
    result = Result.of(evaluation, limits.result_bytes)
    columns, rows = result.columns, result.rows()

    def shown(term: object) -> Shown:
        plain = Shown("") if term is None else show(term, snapshot, visit)
        return plain._replace(href=sheet.links.page(term.value) or plain.href) if isinstance(term, NamedNode) else plain

    most = min(_ROWS_SHOWN, max(1, _CELLS_SHOWN // max(1, len(columns))))
    formats = _GRAPH_DOWNLOADS if result.form == "graph" else _TABLE_DOWNLOADS
    downloads = [Shown(name, sheet.links.to("/sparql", query=text, download=key)) for key, name in formats.items()]
    return editor(visit, text, Table(columns, [list(map(shown, row)) for row in rows[:most]], len(rows), downloads))
