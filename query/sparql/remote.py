"""Send a query to an outside SPARQL endpoint."""

import json
from typing import TYPE_CHECKING

import pyoxigraph as ox

from kg.errors import QueryError
from ontology.namespaces import PREFIXES
from query.sparql.guard import QueryLimits, check_bounds, refuse_update
from query.sparql.result import Result
from query.sparql.tokens import first_keyword, prefixes_in

if TYPE_CHECKING:
    import httpx

# Offered both kinds at once, Virtuoso writes a graph as a table or a table as a graph.
_TABLES = "application/sparql-results+json, application/sparql-results+xml;q=0.9"
_GRAPHS = "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.5"
_LONGEST_GET = 1500
# Virtuoso answers 200 with part of a result, and says so only in one of these headers.
_CUT_SHORT = ("x-sparql-maxrows", "x-sql-state")


def run_remote(url: str, text: str, *, timeout: float = 120) -> Result:
    """Run a query at an endpoint, declaring those of the project's prefixes that it uses."""
    from kg.outside import connect, one_line, shown

    check_bounds(text, QueryLimits())
    refuse_update(text)
    fields = {"query": with_prefixes(text)}
    with connect(url, timeout, QueryError) as (client, address):
        client.headers["Accept"] = _GRAPHS if first_keyword(text) in ("CONSTRUCT", "DESCRIBE") else _TABLES
        if len(fields["query"]) <= _LONGEST_GET:
            response = client.get(address.copy_merge_params(fields), follow_redirects=True)
        else:
            response = client.post(address, data=fields)
    if not response.is_success:
        raise QueryError(f"{shown(url)} refused the query: {one_line(response)}")
    if any(header in response.headers for header in _CUT_SHORT):
        raise QueryError(f"{shown(url)} cut the result short at its own limit; use LIMIT and OFFSET.")
    try:
        return _read(response)
    except (SyntaxError, ValueError, QueryError):
        raise QueryError(f"{shown(url)} did not answer with a SPARQL result; is it the query endpoint?") from None


def with_prefixes(text: str) -> str:
    """The query made complete. The declarations share its first line, so that line numbers in errors hold."""
    mentioned, declared = prefixes_in(text)
    wanted = mentioned - declared
    return "".join(f"PREFIX {prefix}: <{iri}> " for prefix, iri in PREFIXES.items() if prefix in wanted) + text


def _read(response: "httpx.Response") -> Result:
    media_type = response.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type.startswith(("application/sparql-results", "application/json")):
        table = ox.parse_query_results(response.content, ox.QueryResultsFormat.from_media_type(media_type))
        return _as_boolean(Result.of(table))
    quads = ox.parse(response.content, ox.RdfFormat.from_media_type(media_type), base_iri=str(response.url))
    return Result("graph", ox.serialize((quad.triple for quad in quads), format=ox.RdfFormat.N_TRIPLES) or b"")


def _as_boolean(result: Result) -> Result:
    """Virtuoso may answer an ASK with a table, which is empty for false."""
    if result.columns != ("__ASK_RETVAL",):
        return result
    return Result("ask", json.dumps({"head": {}, "boolean": bool(result.rows())}).encode())
