"""The commands, in the order that help lists them."""

import os
from contextlib import suppress
from pathlib import Path

import click

from railkg.cli import asking, querying, sharing, shelving
from railkg.cli.options import library_option


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> None:
        # Click would end with status 1 when the reader of a pipe has had enough.
        with suppress(BrokenPipeError):
            super().invoke(ctx)


@click.group(cls=_InOrder, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 80})
@library_option
@click.version_option(package_name="railkg", message="railkg %(version)s")
def app(library: Path | None) -> None:
    """Ask railroad rule books, and get answers that cite their lines.

    \b
    Examples:
      railkg ask "What may engine 2210 haul from Alkali to Pinyon Summit?"
      railkg add my-books/
      railkg serve

    Until you add a book, the commands use an invented sample.
    For research and hobby use, never for operating trains.
    """
    if library:
        os.environ["RAILKG_LIBRARY"] = str(library)


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
def completion(shell: str) -> None:
    """Print the script that completes commands in a shell.

    \b
    Example:
      eval "$(railkg completion bash)"
    """
    from click.shell_completion import shell_complete

    shell_complete(app, {}, "railkg", "_RAILKG_COMPLETE", f"{shell}_source")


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
    completion,
):
    app.add_command(command)
