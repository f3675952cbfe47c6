"""The application: its workers, its routes and its answers to errors."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse

from kg.errors import RailkgError
from railkg.web.headers import StandardHeaders
from railkg.web.jobs import ask as ask_jobs
from railkg.web.jobs import sparql as sparql_jobs
from railkg.web.limits import Limits
from railkg.web.messages import Refusal
from railkg.web.pool import Allowance, Pool
from railkg.web.reader import routes as reader
from railkg.web.recent import RecentResults
from railkg.web.routes import ask, linked_data
from railkg.web.routes.sparql import SparqlEndpoint
from railkg.web.site import Site, refuse

_ROUTERS = (ask.router, linked_data.router, reader.router)


def build_app(library_path: Path, limits: Limits) -> FastAPI:
    site = Site(
        limits,
        Pool(library_path, limits, Allowance(limits.workers, limits.timeout, limits.memory_mb), sparql_jobs.warm_up),
        Pool(library_path, limits, Allowance(1, limits.ask_timeout, limits.ask_memory_mb), ask_jobs.warm_up),
        RecentResults(library_path, limits.cache_mb),
    )

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with site.queries.running(), site.questions.running():
            yield

    # No OpenAPI pages: they load their scripts from another host.
    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.state.site = site
    for router in _ROUTERS:
        app.include_router(router)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_middleware(SparqlEndpoint, site=site)
    app.add_middleware(StandardHeaders)

    @app.exception_handler(RailkgError)
    async def refused(_: Request, error: RailkgError) -> Response:
        return refuse(error, limits)

    @app.exception_handler(RequestValidationError)
    async def malformed(_: Request, error: RequestValidationError) -> Response:
        fault = error.errors()[0]
        return refuse(Refusal(400, f"The parameter {fault['loc'][-1]} is not valid: {fault['msg']}."), limits)

    @app.exception_handler(HTTPException)
    async def unrouted(request: Request, error: HTTPException) -> Response:
        if error.status_code != 404 or request.method not in ("GET", "HEAD"):
            return PlainTextResponse(f"{error.detail}\n", error.status_code, error.headers)
        try:
            return await linked_data.resource(request)
        except RailkgError as refusal:
            return refuse(refusal, limits)

    return app
