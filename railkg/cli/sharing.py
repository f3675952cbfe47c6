"""Commands that let others at the graph."""

import inspect
import os
import sys
from dataclasses import fields
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from kg.errors import RailkgError
from railkg.cli.options import Book, Folder, is_named, readable
from railkg.cli.terminal import say
from railkg.library import Library
from railkg.web.limits import Limits

Base = Annotated[str | None, typer.Option(metavar="IRI", help="Write IRIs under this base.")]
NoText = Annotated[bool, typer.Option("--no-text", help="Leave out the books' own sentences.")]


class GraphFormat(StrEnum):
    turtle = "turtle"
    ntriples = "ntriples"
    nquads = "nquads"
    trig = "trig"
    jsonld = "jsonld"
    rdfxml = "rdfxml"


_BY_SUFFIX = {".nt": "ntriples", ".nq": "nquads", ".trig": "trig", ".jsonld": "jsonld", ".rdf": "rdfxml"}


def export(
    format: Annotated[GraphFormat | None, typer.Option(help="Default: by the file's ending, else turtle.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to a file.")] = None,
    book: Book = None,
    base: Base = None,
    gzip: Annotated[bool, typer.Option("--gzip", help="Compress, as a FILE ending in .gz does.")] = False,
    no_text: NoText = False,
    library: Folder = None,
) -> None:
    """Write the graph as linked data.

    \b
    Examples:
      railkg export --format turtle > rules.ttl
      railkg export --no-text --base https://example.org/id/ -o facts.nq.gz
    """
    name = output.name if output else ""
    if gzip and not output and sys.stdout.isatty():
        raise RailkgError("Compressed data is not written to a terminal. Add -o FILE.")
    chosen = format or _BY_SUFFIX.get(Path(name.removesuffix(".gz")).suffix, "turtle")
    target = sys.stdout.buffer if output is None or name == "-" else output
    readable(library).export(
        target, format=chosen, book=book, base=base, text=not no_text, gzip=gzip or name.endswith(".gz")
    )


def publish(
    url: Annotated[str, typer.Argument(help="The store's Graph Store Protocol address.")],
    user: Annotated[str | None, typer.Option(help="The password is RAILKG_PASSWORD, or is asked for.")] = None,
    book: Book = None,
    base: Base = None,
    no_text: NoText = False,
    library: Folder = None,
) -> None:
    """Load the graph into an outside SPARQL store.

    \b
    Example:
      railkg publish http://localhost:7878/store
    """
    opened = readable(library)
    credentials = None
    if user:
        credentials = user, os.environ.get("RAILKG_PASSWORD") or typer.prompt("Password", hide_input=True, err=True)
    sent = opened.publish(url, book=book, base=base, text=not no_text, credentials=credentials)
    say(f"Published {sum(sent.values()):,} triples in {len(sent)} graphs.")


def serve(
    host: Annotated[str, typer.Option(help="0.0.0.0 lets other machines in.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 8000,
    library: Folder = None,
    **limits: Any,
) -> None:
    """Serve the reader, the SPARQL endpoint and linked data.

    \b
    Example:
      railkg serve --port 8080 --timeout 5
    """
    (Library(library) if is_named(library) else readable(library)).serve(host, port, **limits)


def _with_an_option_for_each_limit() -> inspect.Signature:
    signature = inspect.signature(serve)
    limits = [
        inspect.Parameter(
            limit.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=limit.default,
            annotation=Annotated[limit.type, typer.Option(help=limit.metadata["help"])],
        )
        for limit in fields(Limits)
    ]
    return signature.replace(parameters=[*list(signature.parameters.values())[:-1], *limits])


serve.__signature__ = _with_an_option_for_each_limit()  # type: ignore[attr-defined]
