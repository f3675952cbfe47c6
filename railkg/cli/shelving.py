"""Commands that change or list the library's books."""

from pathlib import Path
from typing import Annotated

import typer

from kg.shelf import Report
from railkg.cli.options import Folder, Json, is_named, progress_bar, readable
from railkg.cli.terminal import say, say_json, warn
from railkg.library import Library

OneBook = Annotated[str, typer.Argument(help="The book: its id, file name, division or year.")]


def add(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, or folders of files.", readable=False)],
    railroad: Annotated[str | None, typer.Option(help="The railroad, in place of the title page's.")] = None,
    division: Annotated[str | None, typer.Option(help="The division, in place of the title page's.")] = None,
    title: Annotated[str | None, typer.Option(help="The title, in place of the title page's.")] = None,
    date: Annotated[str | None, typer.Option(help="The day it took effect, as 1946-06-02.")] = None,
    library: Folder = None,
) -> None:
    """Add books: text, Markdown, HTML, DOCX, PDF or scans.

    \b
    Examples:
      railkg add my-books/
      railkg add scan.pdf --railroad "Basin & Range" --date 1946-06-02
    """
    with progress_bar() as progress:
        report = Library(library).add(
            *paths, railroad=railroad, division=division, title=title, date=date, progress=progress
        )
    _print_report(report)


def books(as_json: Json = False, library: Folder = None) -> None:
    """List the library's books, oldest first.

    \b
    Example:
      railkg books --json
    """
    listed = (Library(library) if is_named(library) else readable(library)).books()
    if not listed:
        warn("The library has no books. `railkg add FILE` adds one.")
    if as_json:
        say_json(listed)
    for book in () if as_json else listed:
        say(book["id"], "bold")
        say(f"{book['label']}, effective {book['effective'] or 'on an unknown date'}", indent="  ")
        say(f"{_counts(book['counts'])}; from {book['file']}", "dim", indent="  ")


def remove(book: OneBook, library: Folder = None) -> None:
    """Take a book out of the library. Your own file is not touched.

    \b
    Example:
      railkg remove br-alkali-1946
    """
    with progress_bar() as progress:
        label = Library(library).remove(book, progress=progress)
    say(f"Removed {label}.")


def correct(
    book: OneBook,
    line: Annotated[int, typer.Argument(help="The line's number, as a citation gives it.", min=1)],
    text: Annotated[str | None, typer.Argument(help="The whole line as it should read. \\t is a tab.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Go back to the printed line.")] = False,
    library: Folder = None,
) -> None:
    """Correct a misread line. The original is kept.

    \b
    Example:
      railkg correct br-alkali-1946 62 'At any point.\\t60\\t40'
    """
    if (text is None) != withdraw:
        raise typer.BadParameter("Give either the corrected text or --withdraw.")
    with progress_bar() as progress:
        Library(library).correct(book, line, text and text.replace("\\t", "\t"), progress=progress)
    say(f"Line {line} reads as printed again." if withdraw else f"Corrected line {line}.")


def rebuild(
    base: Annotated[str | None, typer.Option(metavar="IRI", help="A new base for the library's IRIs.")] = None,
    library: Folder = None,
) -> None:
    """Remake everything from the originals and corrections.

    \b
    Example:
      railkg rebuild --base https://example.org/id/
    """
    with progress_bar() as progress:
        report = Library(library).rebuild(base=base, progress=progress)
    _print_report(report, {"replaced": "Rebuilt", "unchanged": "Rebuilt"})


def _print_report(report: Report, verbs: dict[str, str] | None = None) -> None:
    for file in report:
        if file.book is None or file.status == "failed":
            warn(f"railkg: {file.reason}")
            continue
        say(f"{(verbs or {}).get(file.status, file.status.title())} {file.book.id}: {file.book.label}", hanging="  ")
        if verbs or file.status != "unchanged":
            say(_counts(file.book.counts), "dim", indent="  ")
        for note in file.notes:
            warn(f"{file.book.file}: {note}")
    if any(file.status == "failed" for file in report):
        raise typer.Exit(1)


def _counts(counts: dict[str, int]) -> str:
    return ", ".join(
        f"{counts[name]:,} {name[: -1 if counts[name] == 1 else None]}" for name in ("rules", "tables", "facts")
    )
