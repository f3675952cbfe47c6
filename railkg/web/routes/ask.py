"""/api/ask: a question in, the reply of `railkg ask --json` out."""

from fastapi import APIRouter, Request, Response

from railkg.web.jobs import ask as jobs
from railkg.web.messages import Refusal
from railkg.web.site import respond, site_of

router = APIRouter()


@router.api_route("/api/ask", methods=["GET", "HEAD"])
async def ask(request: Request, q: str = "", book: str = "", as_of: str = "") -> Response:
    site = site_of(request)
    if not q.strip():
        raise Refusal(400, "The question is empty; give it as ?q=.")
    if len(q) > site.limits.question_chars:
        raise Refusal(413, f"The question has {len(q):,} characters; the limit is {site.limits.question_chars:,}.")
    return respond(await site.questions.run(jobs.ask, q, book or None, as_of or None))
