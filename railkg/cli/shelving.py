"""Commands that change or list the library's books."""

import sys
from pathlib import Path

import click

from kg.shelf import Report
from railkg.cli.options import is_named, json_option, library_option, progress_bar, readable
from railkg.cli.terminal import say, say_json, warn
from railkg.library import Library


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--railroad", help="The railroad, in place of the title page's.")
@click.option("--division", help="The division, in place of the title page's.")
@click.option("--title", help="The title, in place of the title page's.")
@click.option("--date", metavar="DATE", help="The day it took effect, as 1946-06-02.")
@library_option
def add(paths: tuple[Path, ...], library: Path | None, **title_page: str | None) -> None:
    """Add books: text, Markdown, HTML, DOCX, PDF or scans.

    Each PATH is a file or a folder of files.

    \b
    Examples:
      railkg add my-books/
      railkg add scan.pdf --railroad "Basin & Range" --date 1946-06-02
    """
    with progress_bar() as progress:
        report = Library(library).add(*paths, **title_page, progress=progress)
    _print_report(report)


@click.command()
@json_option
@library_option
def books(as_json: bool, library: Path | None) -> None:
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


@click.command()
@click.argument("book")
@library_option
def remove(book: str, library: Path | None) -> None:
    """Take a book out of the library. Your own file is not touched.

    BOOK is its id, file name, division or year.

    \b
    Example:
      railkg remove br-alkali-1946
    """
    with progress_bar() as progress:
        label = Library(library).remove(book, progress=progress)
    say(f"Removed {label}.")


@click.command()
@click.argument("book")
@click.argument("line", type=click.IntRange(min=1))
@click.argument("text", required=False)
@click.option("--withdraw", is_flag=True, help="Go back to the printed line.")
@library_option
def correct(book: str, line: int, text: str | None, withdraw: bool, library: Path | None) -> None:
    """Correct a misread line. The original is kept.

    LINE is its number, as a citation gives it. TEXT is the whole line as it should read, with \\t for a tab.

    \b
    Example:
      railkg correct br-alkali-1946 62 'At any point.\\t60\\t40'
    """
    if (text is None) != withdraw:
        raise click.UsageError("Give either the corrected text or --withdraw.")
    with progress_bar() as progress:
        Library(library).correct(book, line, text and text.replace("\\t", "\t"), progress=progress)
    say(f"Line {line} reads as printed again." if withdraw else f"Corrected line {line}.")


@click.command()
@click.option("--base", metavar="IRI", help="A new base for the library's IRIs.")
@library_option
def rebuild(base: str | None, library: Path | None) -> None:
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
        sys.exit(1)


def _counts(counts: dict[str, int]) -> str:
    return ", ".join(
        f"{counts[name]:,} {name[: -1 if counts[name] == 1 else None]}" for name in ("rules", "tables", "facts")
    )
