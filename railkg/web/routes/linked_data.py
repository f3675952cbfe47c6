"""The resources, the vocabulary and the dataset, each as a page or as RDF."""

from fastapi import APIRouter, Request, Response

from railkg.web.jobs import dataset, resources, vocabulary
from railkg.web.site import respond, site_of, visit_of

router = APIRouter()
_READING = ["GET", "HEAD"]


@router.api_route("/id/{path:path}", methods=_READING)
async def resource(request: Request) -> Response:
    """Also tried for any address that has no route, since a library's base need not end in /id/."""
    path = request.scope["raw_path"].decode(errors="replace")
    return respond(await site_of(request).queries.run(resources.describe, visit_of(request), path))


@router.api_route("/ontology", methods=_READING)
async def ontology(request: Request) -> Response:
    return respond(await site_of(request).queries.run(vocabulary.describe, visit_of(request)))


@router.api_route("/.well-known/void", methods=_READING)
async def void(request: Request) -> Response:
    return respond(await site_of(request).queries.run(dataset.void, visit_of(request)))
