"""Run a query from the endpoint."""

from query.sparql import Dataset, QueryLimits, Result
from query.sparql.engine import evaluate
from query.sparql.result import form_of, write
from railkg.web.messages import Document
from railkg.web.negotiation import GRAPHS, TABLES, negotiate
from railkg.web.worker import Desk


def warm_up(desk: Desk) -> None:
    query(desk, "ASK {}", None, "", None)


def query(desk: Desk, text: str, dataset: Dataset | None, accept: str, download: str | None) -> Document:
    limits = desk.limits
    evaluation = evaluate(desk.snapshot(), text, dataset, QueryLimits(limits.query_bytes, limits.nesting))
    offer = negotiate(accept, GRAPHS if form_of(evaluation) == "graph" else TABLES, download)
    if download == "csv":  # bound for a spreadsheet, where a client that asks by Accept gets the values exactly
        return Document(offer.media_type, Result.of(evaluation, limits.result_bytes).serialize("csv"))
    return Document(offer.media_type, write(evaluation, offer.format, limits.result_bytes))
