"""Whether books cover the same ground."""

from query.names import BookNames


def territory_note(books: list[BookNames]) -> str | None:
    divisions = {book.digest["division_iri"] or book.iri for book in books}
    if len(divisions) < 2:
        return None
    names = " and ".join(dict.fromkeys(book.label for book in books))
    return f"{names} cover different territory, so a difference may be local and not a change over time."
