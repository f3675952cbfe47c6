"""Options that several commands share, and the choice of library."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from kg.errors import LibraryError
from kg.shelf import Progress
from railkg.cli.terminal import harmless, warn
from railkg.library import Library

library_option = click.option(
    "--library",
    metavar="DIR",
    type=click.Path(path_type=Path, readable=False),
    help="The library. Default: RAILKG_LIBRARY, else your data directory.",
)
book_option = click.option("--book", metavar="BOOK", help="Only this book: its id, file name, division or year.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
engine_option = click.option("--engine", metavar="ENGINE", help="An engine's number, class or nickname.")


def is_named(folder: Path | None) -> bool:
    return bool(folder or os.environ.get("RAILKG_LIBRARY"))


def readable(folder: Path | None) -> Library:
    """The library to read: the one named, else the default one, else the sample."""
    library = Library(folder)
    if library.books():
        return library
    if is_named(folder):
        raise LibraryError(f"There are no books in {library.path}. `railkg add FILE` adds one.")
    warn("Using the invented sample, as your library has no books. `railkg add` adds one.")
    with progress_bar() as progress:
        return Library.sample(progress)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal, drawn once there is work to show. Elsewhere, nothing but a word before a long wait."""
    bar = None
    first = True

    def report(activity: str, done: float, total: int) -> None:
        nonlocal bar, first
        if first:
            first = False
            _announce_models()
        if not sys.stderr.isatty():
            return
        if bar is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

            columns = BarColumn(24), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
            bar = Progress(*columns, console=Console(stderr=True), transient=True)
            bar.add_task("")
            bar.start()
        bar.update(bar.task_ids[0], description=harmless(activity), completed=done, total=total)

    try:
        yield report
    finally:
        if bar:
            bar.stop()


def _announce_models() -> None:
    from kg import models

    if not models.is_ready():
        warn("Fetching and preparing two search models (about 220 MB). This happens once.")
