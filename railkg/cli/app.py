"""The commands, in the order that help lists them."""

import os
from typing import Annotated

import typer

from railkg.cli import asking, querying, sharing, shelving
from railkg.cli.options import Folder

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 80},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"railkg {version('railkg')}")
        raise typer.Exit


@app.callback()
def railkg(
    library: Folder = None,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Ask railroad rule books, and get answers that cite their lines.

    \b
    Examples:
      railkg ask "How fast may a freight train run over Bridge 131.40?"
      railkg add my-books/
      railkg serve

    Until you add a book, the commands use an invented sample.
    For research and hobby use, never for operating trains.
    """
    if library:
        os.environ["RAILKG_LIBRARY"] = str(library)


for command in (
    asking.ask,
    shelving.add,
    shelving.books,
    asking.show,
    asking.brief,
    asking.compare,
    querying.facts,
    querying.sparql,
    sharing.serve,
    sharing.export,
    sharing.publish,
    querying.check,
    shelving.correct,
    shelving.remove,
    shelving.rebuild,
):
    app.command()(command)
