"""What every route shares, and the turning of a worker's outcome into a response."""

import math
from dataclasses import dataclass
from typing import cast

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from kg.errors import QueryError, RailkgError
from kg.export import ExportError
from query.sparql.guard import QueryTooLong
from query.sparql.result import ResultTooLarge
from railkg.web.limits import Limits
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.pool import Pool
from railkg.web.recent import RecentResults

_STATUSES = ((QueryTooLong, 413), (ResultTooLarge, 422), (QueryError, 400), (ExportError, 406))


@dataclass(frozen=True, slots=True)
class Site:
    limits: Limits
    queries: Pool  # for whatever reads the graph
    questions: Pool  # the one process that holds the models
    recent: RecentResults


def site_of(request: Request) -> Site:
    return cast(Site, request.app.state.site)


def root_of(request: Request) -> str:
    """The path under which the site is mounted, for links: "" at the top of a host."""
    return str(request.scope.get("root_path", ""))


def accepted(request: Request) -> str:
    return ",".join(request.headers.getlist("accept"))


def visit_of(request: Request) -> Visit:
    origin = f"{request.url.scheme}://{request.url.netloc}"
    return Visit(origin, root_of(request), accepted(request), request.query_params.get("format"))


def respond(document: Document) -> Response:
    return Response(document.content, media_type=document.media_type, headers={"Vary": "Accept"})


def status_of(error: Exception) -> int:
    if isinstance(error, Refusal):
        return error.status
    return next((status for kind, status in _STATUSES if isinstance(error, kind)), 500)


def refuse(error: RailkgError, limits: Limits) -> Response:
    status = status_of(error)
    headers = {"Retry-After": str(math.ceil(min(limits.timeout, 5)))} if status == 503 else None
    return PlainTextResponse(f"{error}\n".encode(errors="replace"), status, headers)
