"""Comparisons, briefs and the check report."""

import math

from query.brief import brief as make_brief
from query.checking import check as make_check
from query.history.books import compare_books
from railkg.documents import brief_as_markdown
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.reader.sheet import Sheet, visitors_fault
from railkg.web.worker import Desk

_DIFFERENCES_TO_A_PAGE = 200


def choose_comparison(desk: Desk, visit: Visit) -> Document:
    return Sheet(desk, visit).render("compare")


def topic(desk: Desk, visit: Visit, subject: str, books: tuple[str, ...]) -> Document:
    sheet = Sheet(desk, visit)
    with visitors_fault():
        comparison = desk.library.compare(subject, books=list(books))
    return sheet.render("compare_topic", comparison=comparison, chosen=books)


def two_books(desk: Desk, visit: Visit, one: str, other: str, part: str, number: int) -> Document:
    sheet = Sheet(desk, visit)
    with visitors_fault():
        first, second = sheet.desk.names.one(one), sheet.desk.names.one(other)
    if first is second:
        raise Refusal(400, "Choose two different books to compare.")
    comparison = compare_books(sheet.desk, first, second)
    differences = comparison.facts if part == "facts" else comparison.rules
    pages = max(1, math.ceil(len(differences) / _DIFFERENCES_TO_A_PAGE))
    if number > pages:
        raise Refusal(404, f"This comparison ends at page {pages}.")
    return sheet.render(
        "compare_books",
        comparison=comparison,
        differences=differences[(number - 1) * _DIFFERENCES_TO_A_PAGE : number * _DIFFERENCES_TO_A_PAGE],
        asked={"one": first.id, "other": second.id},
        part=part,
        number=number,
        pages=pages,
    )


def brief(desk: Desk, visit: Visit, place: str, engine: str, book: str) -> Document:
    sheet = Sheet(desk, visit)
    with visitors_fault():
        made = make_brief(sheet.desk, place, engine or None, book or None) if place else None
    if made and visit.format == "markdown":
        return Document("text/markdown", brief_as_markdown(made).encode(errors="replace"))
    return sheet.render("brief", brief=made, asked={"place": place, "engine": engine, "book": book})


def check(desk: Desk, visit: Visit, book: str) -> Document:
    """Without SHACL and HermiT: they take minutes, which no visitor may spend."""
    sheet = Sheet(desk, visit)
    with visitors_fault():
        report = make_check(sheet.desk, book or None, validate=False)
    return sheet.render("check", report=report, book=book)
