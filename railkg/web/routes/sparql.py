"""/sparql: the query half of the SPARQL 1.1 Protocol."""

import asyncio
from functools import lru_cache
from urllib.parse import parse_qs

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from kg.errors import RailkgError
from query.sparql import Dataset
from railkg.web.headers import METHODS
from railkg.web.jobs import dataset as dataset_jobs
from railkg.web.jobs import sparql as jobs
from railkg.web.messages import Refusal
from railkg.web.site import Site, accepted, refuse, respond, root_of, visit_of

_FORM = "application/x-www-form-urlencoded"
_DIRECT = "application/sparql-query"
_READ_ONLY = "Updates are not allowed: this endpoint is read-only."
_SHORT_ADDRESS = 4096  # bytes
_MOST_PARAMETERS = 1000
_EXTENSIONS = {"turtle": "ttl", "ntriples": "nt", "nquads": "nq", "rdfxml": "rdf"}

Parameters = dict[str, list[str]]


class SparqlEndpoint:
    """Middleware rather than a route: FastAPI's routing would cost more than a simple query does."""

    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app = app
        self._site = site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive) if scope["type"] == "http" else None
        if request is None or scope["path"].removeprefix(root_of(request)) not in ("/sparql", "/sparql/"):
            return await self._app(scope, receive, send)
        try:
            response = await self._answer(request)
        except RailkgError as error:
            response = refuse(error, self._site.limits)
            if response.status_code == 405:
                response.headers["Allow"] = METHODS
        except ClientDisconnect:
            return None
        return await response(scope, receive, send)

    async def _answer(self, request: Request) -> Response:
        parameters = await self._parameters(request)
        if "update" in parameters:
            raise Refusal(400, _READ_ONLY)
        queries = parameters.get("query", [])
        if not queries and request.method != "POST":
            return respond(await self._site.queries.run(dataset_jobs.service_description, visit_of(request)))
        if len(queries) != 1:
            raise Refusal(400, f"A request must have exactly one query; this has {len(queries)}.")
        download = parameters.get("download", [None])[0]
        asked, recent = (queries[0], _dataset(parameters), accepted(request), download), self._site.recent
        key = recent.key(*asked)
        response = respond(recent.get(key) or recent.keep(key, await self._site.queries.run(jobs.query, *asked)))
        if download:  # the job has refused any but the name of a format
            name = f"results.{_EXTENSIONS.get(download, download)}"
            response.headers["Content-Disposition"] = f'attachment; filename="{name}"'
        return response

    async def _parameters(self, request: Request) -> Parameters:
        """Those of the address and of the body together. Clients add others, such as `format`; they are ignored."""
        address = request.scope["query_string"]
        if request.method in ("GET", "HEAD"):
            return _decode_short_form(address) if len(address) <= _SHORT_ADDRESS else _decode_form(address)
        if request.method != "POST":
            raise Refusal(405, "Send a query by GET or POST.")
        media_type, *options = (part.strip() for part in request.headers.get("content-type", "").lower().split(";"))
        if media_type == "application/sparql-update":
            raise Refusal(400, _READ_ONLY)
        if media_type not in (_FORM, _DIRECT):
            raise Refusal(415, f"The Content-Type of a POST must be {_FORM} or {_DIRECT}.")
        charsets = {option.removeprefix("charset=").strip('"') for option in options if option.startswith("charset=")}
        if charsets - {"utf-8", "utf8", "us-ascii"}:
            raise Refusal(415, "A query must be encoded as UTF-8.")
        body = await self._body(request)
        if media_type == _FORM:
            return _decode_form(address + b"&" + body)
        parameters = _decode_form(address)
        parameters.setdefault("query", []).append(body.decode("utf-8-sig", "surrogateescape"))
        return parameters

    async def _body(self, request: Request) -> bytes:
        limits, body = self._site.limits, bytearray()
        try:
            async with asyncio.timeout(limits.queue_timeout):
                async for chunk in request.stream():
                    body += chunk
                    if len(body) > limits.request_bytes:
                        raise Refusal(413, f"The request is too long; a query's limit is {limits.query_bytes:,} bytes.")
        except TimeoutError:
            raise Refusal(408, "The request took too long to arrive.") from None
        return bytes(body)


def _decode_form(encoded: bytes) -> Parameters:
    try:
        return parse_qs(encoded.decode(), keep_blank_values=True, errors="strict", max_num_fields=_MOST_PARAMETERS)
    except UnicodeError:
        raise Refusal(400, "A query must be encoded as UTF-8.") from None
    except ValueError:
        raise Refusal(400, f"A request may have at most {_MOST_PARAMETERS} parameters.") from None


# Undoing percent-encoding takes longer than sending a recent result. Callers must not change what this returns.
_decode_short_form = lru_cache(maxsize=256)(_decode_form)


def _dataset(parameters: Parameters) -> Dataset | None:
    # Query forms send a box that was left empty as a blank value.
    default = tuple(filter(None, parameters.get("default-graph-uri", ())))
    named = tuple(filter(None, parameters.get("named-graph-uri", ())))
    return Dataset(default, named) if default or named else None
