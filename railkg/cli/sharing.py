"""Commands that let others at the graph."""

import os
import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from kg.errors import RailkgError
from railkg.cli.options import book_option, is_named, library_option, readable
from railkg.cli.terminal import say
from railkg.library import Library
from railkg.web.limits import Limits

_base_option = click.option("--base", metavar="IRI", help="Write IRIs under this base.")
_no_text_option = click.option("--no-text", is_flag=True, help="Leave out the books' own sentences.")
_FORMATS = ("turtle", "ntriples", "nquads", "trig", "jsonld", "rdfxml")
_BY_SUFFIX = {".nt": "ntriples", ".nq": "nquads", ".trig": "trig", ".jsonld": "jsonld", ".rdf": "rdfxml"}


@click.command()
@click.option("--format", type=click.Choice(_FORMATS), help="Default: by the file's ending, else turtle.")
@click.option(
    "-o", "--output", metavar="FILE", type=click.Path(path_type=Path, readable=False), help="Write to a file."
)
@book_option
@_base_option
@click.option("--gzip", is_flag=True, help="Compress, as a FILE ending in .gz does.")
@_no_text_option
@library_option
def export(
    format: str | None,
    output: Path | None,
    book: str | None,
    base: str | None,
    gzip: bool,
    no_text: bool,
    library: Path | None,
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


@click.command()
@click.argument("url")
@click.option("--user", metavar="NAME", help="The password is RAILKG_PASSWORD, or is asked for.")
@book_option
@_base_option
@_no_text_option
@library_option
def publish(
    url: str, user: str | None, book: str | None, base: str | None, no_text: bool, library: Path | None
) -> None:
    """Load the graph into an outside SPARQL store.

    URL is the store's Graph Store Protocol address.

    \b
    Example:
      railkg publish http://localhost:7878/store
    """
    opened = readable(library)
    credentials = None
    if user:
        credentials = user, os.environ.get("RAILKG_PASSWORD") or click.prompt("Password", hide_input=True, err=True)
    sent, withdrawn = opened.publish(url, book=book, base=base, text=not no_text, credentials=credentials)
    say(f"Published {sum(sent.values()):,} triples in {len(sent)} graphs.")
    for graph in withdrawn:
        say(f"Withdrew {graph}, which the library no longer has.")


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other machines in.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes a free one.")
@library_option
def serve(host: str, port: int, library: Path | None, **limits: Any) -> None:
    """Serve the reader, the SPARQL endpoint and linked data.

    \b
    Example:
      railkg serve --port 8080 --timeout 5
    """
    (Library(library) if is_named(library) else readable(library)).serve(host, port, **limits)


serve.params += [
    click.Option(
        [f"--{limit.name.replace('_', '-')}"], default=limit.default, show_default=True, help=limit.metadata["help"]
    )
    for limit in fields(Limits)
]
