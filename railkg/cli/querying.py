"""Commands that print what the graph holds."""

import json
import os
import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from kg.errors import QueryError
from railkg.cli import printing
from railkg.cli.options import book_option, engine_option, json_option, library_option, readable
from railkg.cli.terminal import say, say_json, warn


@click.command()
@click.option("--kind", metavar="KIND", help="Such as speed_limit or close_clearance.")
@book_option
@click.option("--place", metavar="PLACE", help="A station, subdivision or branch.")
@engine_option
@click.option(
    "--format",
    type=click.Choice(["table", "csv", "jsonl"]),
    default="table",
    help="csv is safe to open in a spreadsheet.",
)
@library_option
def facts(format: str, library: Path | None, **filters: str | None) -> None:
    """Print typed facts: speeds, ratings, clearances and more.

    \b
    Examples:
      railkg facts --kind tonnage_rating --engine 2210
      railkg facts --place Mirage --format csv > mirage.csv
    """
    records = readable(library).facts(**filters)
    if format == "jsonl":
        sys.stdout.writelines(f"{json.dumps(record)}\n" for record in records)
    elif format == "csv":
        from query.selection import as_csv

        sys.stdout.buffer.write(as_csv(records).encode())
    else:
        _print_facts(records)


def _print_facts(records: Iterable[dict[str, Any]]) -> None:
    book = None
    for record in records:
        if record["book"] != book:
            say("\n" * (book is not None) + record["book"], "bold")
            say(f"{'line':>5}  {'kind':<20} fact", "dim")
            book = record["book"]
        doubt = f" (suspect: {record['suspect']})" if record["suspect"] else ""
        say(
            record["summary"] + doubt or "-",
            indent=f"{record['line_start']:>5}  {record['kind']:<20} ",
            hanging=" " * 28,
        )
    if book is None:
        warn("No facts match.")


@click.command()
@click.argument("query")
@click.option(
    "--format",
    type=click.Choice(["table", "csv", "tsv", "json", "xml", "turtle"]),
    default="table",
    help="turtle is for CONSTRUCT and DESCRIBE.",
)
@click.option("--endpoint", metavar="URL", help="Query an outside store instead.")
@library_option
def sparql(query: str, format: str, endpoint: str | None, library: Path | None) -> None:
    """Run a SPARQL query. The project's prefixes are declared.

    QUERY is the text, a file that holds it, or - for standard input.

    \b
    Examples:
      railkg sparql "SELECT ?name { ?x a era:OperationalPoint ; rdfs:label ?name }"
      railkg sparql --format csv query.rq
    """
    from query.sparql import run, run_remote
    from railkg.cli.tables import print_result

    text = _query_text(query)
    result = run_remote(endpoint, text) if endpoint else run(readable(library)._desk().snapshot, text)
    if format == "table":
        print_result(result)
    else:
        sys.stdout.buffer.write(result.serialize(format))


def _query_text(given: str) -> str:
    if given == "-":
        return sys.stdin.read().lstrip("\ufeff")
    if os.path.isfile(given):
        from loaders.formats import read_source

        return "\n".join(read_source("query.txt", Path(given).read_bytes()).lines)
    if given.endswith((".rq", ".sparql")):
        raise QueryError(f"There is no file {given}.")
    return given


@click.command()
@book_option
@click.option("--quick", is_flag=True, help="Leave out SHACL and HermiT.")
@json_option
@library_option
def check(book: str | None, quick: bool, as_json: bool, library: Path | None) -> None:
    """Report what looks misread or fails validation.

    Suspect figures are only reported. A SHACL violation or an inconsistent graph makes the status 1.

    \b
    Example:
      railkg check --quick --book 1957
    """
    if not quick and sys.stderr.isatty():
        warn("Running SHACL and HermiT, which take some seconds a book. --quick leaves them out.")
    found = readable(library).check(book=book, validate=not quick)
    if as_json:
        say_json(asdict(found))
    else:
        printing.check(found, validated=not quick)
    if not found.is_valid:
        sys.exit(1)
