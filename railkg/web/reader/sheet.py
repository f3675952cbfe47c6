"""What every job of the reader starts from: the library as it stands, and a way to make a page of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import quote

from pyoxigraph import NamedNode

from kg.errors import LibraryError, QueryError, RailkgError
from railkg.web.messages import Document, Refusal, Visit
from railkg.web.pages import page
from railkg.web.reader.links import Links
from railkg.web.worker import Desk

NOTHING_HERE = "There is nothing at this address."


class Sheet:
    def __init__(self, desk: Desk, visit: Visit) -> None:
        self.desk = desk.reading()
        self.links = Links(self.desk, visit.root)
        self._visit = visit

    def render(self, template: str, **content: object) -> Document:
        books = self.desk.names.books
        return page(f"reader/{template}.html", self._visit, links=self.links, books=books, **content)

    def resource(self, path: str) -> tuple[str, str | None]:
        """The IRI that the end of an address stands for, and its kind."""
        try:
            iri = NamedNode(self.desk.snapshot.base + quote(path)).value
        except ValueError:
            raise Refusal(404, NOTHING_HERE) from None
        return iri, self.links.kind(iri)


@contextmanager
def visitors_fault() -> Iterator[None]:
    """Once the library has opened, these errors are about what was asked: a book, place or date that is not there."""
    try:
        yield
    except RailkgError as error:
        if isinstance(error, LibraryError | QueryError) or type(error) is RailkgError:
            raise Refusal(400, str(error)) from None
        raise
