"""The order of editions, and which was in force on a day."""

from collections.abc import Iterable
from datetime import date

from kg.compiled import Digest


def in_date_order(books: Iterable[Digest]) -> list[Digest]:
    """By effective date, then issue number. An undated edition goes beside the one whose number it follows."""
    listed = list(books)
    return sorted(listed, key=lambda book: (_date(book, listed), _issue(book["number"]), book["id"]))


def in_force(books: Iterable[Digest], day: date) -> list[Digest]:
    """Each division's latest edition to have taken effect by that day. Undated books cannot be placed."""
    latest = {}
    for book in in_date_order(books):
        if book["effective"] and book["effective"] <= day.isoformat():
            latest[book["division_iri"] or book["iri"]] = book
    return list(latest.values())


def _issue(number: str | None) -> int:
    return int(number) if number and number.isdecimal() else 0


def _date(book: Digest, books: list[Digest]) -> str:
    if book["effective"] or not book["division"]:
        return str(book["effective"] or "")
    earlier = (
        other["effective"]
        for other in books
        if other["division_iri"] == book["division_iri"] and _issue(other["number"]) < _issue(book["number"])
    )
    return str(max(filter(None, earlier), default=""))
