"""Commands that read the books to a person."""

import sys
from dataclasses import asdict
from pathlib import Path

import click

from railkg.cli import printing
from railkg.cli.options import book_option, engine_option, json_option, library_option, readable
from railkg.cli.terminal import say_json, say_whole
from railkg.library import Library


@click.command()
@click.argument("question", metavar="QUESTION", nargs=-1, required=True)
@book_option
@click.option("--as-of", metavar="DATE", help="Use the editions in force that day.")
@click.option("--explain", is_flag=True, help="Show the steps taken, and the SPARQL.")
@json_option
@library_option
def ask(
    question: tuple[str, ...], book: str | None, as_of: str | None, explain: bool, as_json: bool, library: Path | None
) -> None:
    """Answer a question, citing the lines that it rests on.

    With - for QUESTION, it reads one question a line and writes one reply a line.

    \b
    Examples:
      railkg ask "What may engine 2210 haul from Alkali to Pinyon Summit?"
      railkg ask --as-of 1950-01-01 "What does a red fusee mean?"
      railkg ask --json - < questions.txt
    """
    from query.question.reading import why_unaskable
    from query.reply import Reply

    opened, one_a_line = readable(library), question == ("-",)
    for text in (line.strip().lstrip("\ufeff") for line in sys.stdin) if one_a_line else [" ".join(question)]:
        if one_a_line and (problem := why_unaskable(text)):
            reply = Reply(text, "not_found", None, reason=problem)
        else:
            reply = opened.ask(text, book=book, as_of=as_of)
        if as_json:
            say_json(reply.as_dict())
        elif one_a_line:
            printing.reply_in_a_line(reply)
        else:
            printing.reply(reply, explain=explain)


@click.command()
@click.argument("rule", metavar="RULE", nargs=-1, required=True)
@book_option
@json_option
@library_option
def show(rule: tuple[str, ...], book: str | None, as_json: bool, library: Path | None) -> None:
    """Print a rule, what it changes and what cites it.

    RULE is its number, in any spelling.

    \b
    Examples:
      railkg show 17R
      railkg show "Rule 93" --book 1957
    """
    rules = readable(library).show(" ".join(rule), book=book)
    if as_json:
        say_json([asdict(each) for each in rules])
    else:
        printing.rules(rules)


@click.command()
@click.argument("place", metavar="PLACE", nargs=-1, required=True)
@engine_option
@book_option
@click.option(
    "--format", type=click.Choice(["text", "markdown", "html", "json"]), default="text", help="html is a page to print."
)
@library_option
def brief(place: tuple[str, ...], engine: str | None, book: str | None, format: str, library: Path | None) -> None:
    """Print all that applies at a place, cited.

    PLACE is a station, subdivision or branch.

    \b
    Examples:
      railkg brief Mirage --engine 2210 --book 1946
      railkg brief "Borax Branch" --format html > borax.html
    """
    from railkg.documents import brief_as_html, brief_as_markdown

    found = readable(library).brief(" ".join(place), engine=engine, book=book)
    match format:
        case "text":
            printing.brief(found)
        case "markdown":
            say_whole(brief_as_markdown(found))
        case "html":
            say_whole(brief_as_html(found))
        case "json":
            say_json(asdict(found))


@click.command()
@click.argument("words", metavar="[TOPIC | BOOK BOOK]", nargs=-1)
@click.option("--book", metavar="BOOK", multiple=True, help="Only this book. Give it once for each.")
@json_option
@library_option
def compare(words: tuple[str, ...], book: tuple[str, ...], as_json: bool, library: Path | None) -> None:
    """Compare a rule or topic across books, or two books.

    \b
    Examples:
      railkg compare "Rule 17"
      railkg compare "red fusee"
      railkg compare br-alkali-1946 br-alkali-1957
    """
    opened, pair = readable(library), words or book
    if len(pair) == 2 and (not words or _are_books(opened, pair)):
        whole = opened.compare_books(*pair)
        say_json(asdict(whole)) if as_json else printing.book_comparison(whole)
    elif words:
        topic = opened.compare(" ".join(words), books=list(book))
        say_json(asdict(topic)) if as_json else printing.topic_comparison(topic)
    else:
        raise click.UsageError("Give a rule number, a topic, or two books.")


def _are_books(library: Library, words: tuple[str, ...]) -> bool:
    """Two words name books when each picks out one, as "1946 1957" does and "red fusee" does not."""
    try:
        return len({library._book_id(word) for word in words}) == len(set(words))
    except Library.Error:
        return False
