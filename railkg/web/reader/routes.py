"""The reader's routes. Each checks its parameters and hands a job to a worker; a refusal comes back as a page."""

import re
from collections.abc import Awaitable, Callable, Hashable
from functools import wraps
from http import HTTPStatus

from fastapi import APIRouter, Request, Response

from kg.errors import RailkgError
from query.examples import examples
from railkg.web.messages import Document, Refusal
from railkg.web.pages import page
from railkg.web.reader import asking, profiles, querying, reading, reports
from railkg.web.site import refuse, site_of, status_of, visit_of

router = APIRouter()

_EXTENSIONS = {"text/csv": "csv", "text/markdown": "md", "image/svg+xml": "svg"}
_MOST_BOOKS = 100

Handler = Callable[[Request], Awaitable[Document]]


def _route(path: str, explain: Callable[[Request, RailkgError], Document] | None = None) -> Callable[[Handler], None]:
    def register(handler: Handler) -> None:
        async def respond(request: Request) -> Response:
            try:
                document = await handler(request)
            except RailkgError as error:
                plain, told = refuse(error, site_of(request).limits), (explain or _problem)(request, error)
                headers = {name: value for name, value in plain.headers.items() if name == "retry-after"}
                return Response(told.content, plain.status_code, headers, told.media_type)
            return Response(document.content, headers=_file_name(request, document), media_type=document.media_type)

        router.add_route(path, wraps(handler)(respond), ["GET", "HEAD"])

    return register


def _problem(request: Request, error: RailkgError) -> Document:
    """Says what is wrong, and gives back what was typed so that it can be mended."""
    title, asked = HTTPStatus(status_of(error)).phrase.capitalize(), dict(request.query_params)
    return page("reader/problem.html", visit_of(request), title=title, problem=str(error), asked=asked)


def _query_problem(request: Request, error: RailkgError) -> Document:
    return querying.editor(visit_of(request), request.query_params.get("query", ""), problem=str(error))


def _file_name(request: Request, document: Document) -> dict[str, str]:
    if document.media_type not in _EXTENSIONS:
        return {}
    words = re.findall(r"[a-z0-9]+", f"{request.url.path} {request.query_params.get('route', '')}")
    name = f"{'-'.join(words)[-120:]}.{_EXTENSIONS[document.media_type]}"
    return {"Content-Disposition": f'inline; filename="{name}"'}


async def _made(
    request: Request, job: Callable[..., Document], *arguments: Hashable, models: bool = False, formats: str = ""
) -> Document:
    """A job's page, kept for the next visitor until the library changes."""
    site, visit = site_of(request), visit_of(request)._replace(origin="", accept="")
    if visit.format not in (None, "html", *formats.split()):
        raise Refusal(400, f"This page is available only as {', '.join(['html', *formats.split()])}.")
    key = site.recent.key(" ".join(map(str, arguments)), job, visit, arguments)
    pool = site.questions if models else site.queries
    return site.recent.get(key) or site.recent.keep(key, await pool.run(job, visit, *arguments))


def _bounded(request: Request, name: str, text: str) -> str:
    most = site_of(request).limits.question_chars
    if len(text) > most:
        raise Refusal(
            413, f"The {'question' if name == 'q' else name} has {len(text):,} characters; the limit is {most:,}."
        )
    return text.strip()


def _texts(request: Request, *names: str) -> list[str]:
    return [_bounded(request, name, request.query_params.get(name, "")) for name in names]


def _number(request: Request, name: str) -> int | None:
    given = request.query_params.get(name, "")
    if given and not re.fullmatch(r"[1-9][0-9]{0,5}", given):
        raise Refusal(400, f"The {name} must be a whole number from 1 up.")
    return int(given) if given else None


@_route("/")
async def home(request: Request) -> Document:
    question, book, as_of = _texts(request, "q", "book", "as_of")
    if not question:
        return await _made(request, asking.home)
    return await _made(request, asking.answer, question, book, as_of, models=True)


@_route("/read/{path:path}")
async def read(request: Request) -> Document:
    return await _made(request, reading.read, request.path_params["path"])


@_route("/source/{book}")
async def source(request: Request) -> Document:
    return await _made(request, reading.source, request.path_params["book"], *_texts(request, "lines"))


@_route("/profile/{path:path}")
async def profile(request: Request) -> Document:
    asked = request.path_params["path"], *_texts(request, "trains"), _number(request, "route")
    return await _made(request, profiles.profile, *asked, formats="svg csv")


@_route("/compare")
async def compare(request: Request) -> Document:
    topic, one, other, part = _texts(request, "topic", "one", "other", "part")
    if topic:
        books = {_bounded(request, "book", book) for book in request.query_params.getlist("book")} - {""}
        if len(books) > _MOST_BOOKS:
            raise Refusal(400, f"Name at most {_MOST_BOOKS} books, or none to compare them all.")
        return await _made(request, reports.topic, topic, tuple(sorted(books)), models=True)
    if not (one or other):
        return await _made(request, reports.choose_comparison)
    if not (one and other):
        raise Refusal(400, "Choose two books to compare.")
    if part not in ("", "rules", "facts"):
        raise Refusal(400, "The part must be rules or facts.")
    return await _made(request, reports.two_books, one, other, part or "rules", _number(request, "page") or 1)


@_route("/brief")
async def brief(request: Request) -> Document:
    return await _made(request, reports.brief, *_texts(request, "place", "engine", "book"), formats="markdown")


@_route("/check")
async def check(request: Request) -> Document:
    return await _made(request, reports.check, *_texts(request, "book"))


@_route("/query", _query_problem)
async def query(request: Request) -> Document:
    text = request.query_params.get("query", "")
    if name := request.query_params.get("example"):
        text = next((example.text for example in examples() if example.name == name), "")
        if not text:
            raise Refusal(404, "There is no example of that name.")
    return await _made(request, querying.run, text) if text.strip() else querying.editor(visit_of(request), "")
