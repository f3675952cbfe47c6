"""A query's result as a table."""

import sys

from pyoxigraph import Literal, NamedNode

from ontology.namespaces import PREFIXES
from query.sparql import Result
from railkg.cli.terminal import harmless

_WIDEST_PADDING = 60


def print_result(result: Result) -> None:
    """Wrapped to fit a terminal. In a pipe each row keeps to one line."""
    if result.boolean is not None:
        print(str(result.boolean).lower())
        return
    rows = [[_cell(term) for term in row] for row in result.rows()]
    if sys.stdout.isatty():
        _print_wrapped(list(result.columns), rows)
        return
    table = [list(result.columns), *rows]
    widths = [min(_WIDEST_PADDING, max(map(len, column))) for column in zip(*table, strict=True)]
    for row in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _print_wrapped(columns: list[str], rows: list[list[str]]) -> None:
    from rich.box import SIMPLE_HEAD
    from rich.console import Console
    from rich.table import Column, Table

    table = Table(*(Column(name, overflow="fold") for name in columns), box=SIMPLE_HEAD, show_edge=False)
    for row in rows:
        table.add_row(*row)
    Console(markup=False, emoji=False, highlight=False).print(table)


def _cell(term: object) -> str:
    if isinstance(term, NamedNode):
        short = (
            f"{prefix}:{term.value.removeprefix(iri)}" for prefix, iri in PREFIXES.items() if term.value.startswith(iri)
        )
        return harmless(next(short, term.value))
    return " ".join(harmless(term.value if isinstance(term, Literal) else str(term or "")).split())
