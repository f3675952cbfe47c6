"""Commands that read the books to a person."""

import sys
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated

import typer

from railkg.cli import printing
from railkg.cli.options import Book, Engine, Folder, Json, readable
from railkg.cli.terminal import say_json, say_whole
from railkg.library import Library


class BriefFormat(StrEnum):
    text = "text"
    markdown = "markdown"
    html = "html"
    json = "json"


def ask(
    question: Annotated[list[str], typer.Argument(metavar="QUESTION", help="Or - to read one question a line.")],
    book: Book = None,
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="Use the editions in force that day.")] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show the steps taken, and the SPARQL.")] = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Answer a question, citing the lines that it rests on.

    \b
    Examples:
      railkg ask "What may engine 2210 haul from Alkali to Pinyon Summit?"
      railkg ask --as-of 1950-01-01 "What does a red fusee mean?"
      railkg ask --json - < questions.txt
    """
    from query.question.reading import why_unaskable
    from query.reply import Reply

    opened, one_a_line = readable(library), question == ["-"]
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


def show(
    rule: Annotated[list[str], typer.Argument(metavar="RULE", help="Its number, in any spelling.")],
    book: Book = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Print a rule, what it changes and what cites it.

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


def brief(
    place: Annotated[list[str], typer.Argument(metavar="PLACE", help="A station, subdivision or branch.")],
    engine: Engine = None,
    book: Book = None,
    format: Annotated[BriefFormat, typer.Option(help="html is a page to print.")] = BriefFormat.text,
    library: Folder = None,
) -> None:
    """Print all that applies at a place, cited.

    \b
    Examples:
      railkg brief Mirage --engine 2210 --book 1946
      railkg brief "Borax Branch" --format html > borax.html
    """
    from railkg.documents import brief_as_html, brief_as_markdown

    found = readable(library).brief(" ".join(place), engine=engine, book=book)
    match format:
        case BriefFormat.text:
            printing.brief(found)
        case BriefFormat.markdown:
            say_whole(brief_as_markdown(found))
        case BriefFormat.html:
            say_whole(brief_as_html(found))
        case BriefFormat.json:
            say_json(asdict(found))


def compare(
    what: Annotated[
        list[str] | None, typer.Argument(metavar="[TOPIC | BOOK BOOK]", help="A rule number or topic, or two books.")
    ] = None,
    book: Annotated[list[str] | None, typer.Option(help="Only this book. Give it once for each.")] = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Compare a rule or topic across books, or two whole books.

    \b
    Examples:
      railkg compare "Rule 17"
      railkg compare "red fusee"
      railkg compare br-alkali-1946 br-alkali-1957
    """
    opened, words = readable(library), what or []
    pair = words or book or []
    if len(pair) == 2 and (not words or _are_books(opened, pair)):
        whole = opened.compare_books(*pair)
        say_json(asdict(whole)) if as_json else printing.book_comparison(whole)
    elif words:
        topic = opened.compare(" ".join(words), books=book)
        say_json(asdict(topic)) if as_json else printing.topic_comparison(topic)
    else:
        raise typer.BadParameter("Give a rule number, a topic, or two books.")


def _are_books(library: Library, words: list[str]) -> bool:
    """Two words name books when each picks out a different one, as "1946 1957" does and "red fusee" does not."""
    try:
        return len({library._book_id(word) for word in words}) == len(words)
    except Library.Error:
        return False
