"""The Python interface. Each method imports what it needs, so that a quick job starts quickly."""

from __future__ import annotations

import os
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from kg.errors import RailkgError
from kg.shelf import Shelf

if TYPE_CHECKING:
    import rdflib

    from kg.publish import Published
    from kg.shelf import Progress, Report
    from query.brief import Brief
    from query.checking import Check
    from query.desk import Desk
    from query.history.books import BookComparison
    from query.history.topic import TopicComparison
    from query.reply import Reply
    from query.rules import RuleText

StrPath = str | os.PathLike[str]
_BOOK_FIELDS = (
    "id",
    "iri",
    "label",
    "file",
    "railroad",
    "division",
    "title",
    "number",
    "effective",
    "format",
    "counts",
)


class Library:
    """A folder of books, with their graph and search index.

    Without a path it is the folder that RAILKG_LIBRARY names, else one in the user's data directory. Wherever a method
    takes a `book`, that is an id, a file name, or words of the label such as a division or year. What the user can put
    right raises `Library.Error`, whose message is one line.
    """

    Error = RailkgError

    def __init__(self, path: StrPath | None = None) -> None:
        self._shelf = Shelf(path or os.environ.get("RAILKG_LIBRARY") or _default_folder())
        self._open: Desk | None = None

    @classmethod
    def sample(cls, progress: Progress | None = None) -> Library:
        """The bundled sample: two editions of an invented division."""
        from railkg.sample import sample_shelf

        return cls(sample_shelf(progress).path)

    @property
    def path(self) -> Path:
        return self._shelf.path

    def add(
        self,
        *paths: StrPath,
        railroad: str | None = None,
        division: str | None = None,
        title: str | None = None,
        date: date | str | None = None,
        progress: Progress | None = None,
    ) -> Report:
        """Add files, or folders of files. The keywords supply or override what the title page says, and persist."""
        from loaders.records import Overrides

        overrides = Overrides(railroad, division, title, _day(date))
        return self._shelf.add(paths, overrides if overrides != Overrides() else None, progress)

    def books(self) -> list[dict[str, Any]]:
        """What the library holds, oldest first."""
        entries = sorted(self._shelf.books(), key=lambda entry: (entry.effective or "", entry.id))
        return [{name: getattr(entry, name) for name in _BOOK_FIELDS} for entry in entries]

    def remove(self, book: str, *, progress: Progress | None = None) -> str:
        """Take out one book, with its stored original and its corrections. Returns its label."""
        return self._shelf.remove(self._book_id(book), progress).label

    def correct(self, book: str, line: int, text: str | None, *, progress: Progress | None = None) -> None:
        """Read `text` in place of a printed line from now on. None withdraws the correction."""
        self._shelf.correct(self._book_id(book), line, text, progress)

    def rebuild(self, *, base: str | None = None, progress: Progress | None = None) -> Report:
        """Remake everything from the originals and corrections, under a new base IRI if one is given."""
        return self._shelf.rebuild(base, progress)

    def ask(self, question: str, *, book: str | None = None, as_of: date | str | None = None) -> Reply:
        """Answer a question, with citations. `as_of` keeps to the editions in force on that day."""
        from query.asking import ask

        return ask(self._desk(), question, book, _day(as_of))

    def show(self, rule: str, *, book: str | None = None) -> list[RuleText]:
        """Every rule of this number, whole, with what it changes and what cites it."""
        from query.showing import show

        return show(self._desk(), rule, book)

    def facts(
        self, *, kind: str | None = None, book: str | None = None, place: str | None = None, engine: str | None = None
    ) -> Iterator[dict[str, Any]]:
        """Typed facts as flat records, in the order of their books."""
        from query.selection import flat_record, select_facts

        desk = self._desk()
        return (flat_record(desk, fact) for fact in select_facts(desk, kind, book, place, engine))

    def sparql(self, query: str) -> rdflib.query.Result:
        """Run a query, with the project's prefixes declared. The result is what `rdflib.Graph.query` would give."""
        from query.sparql import run

        desk = self._desk()
        return run(desk.snapshot, query, in_memory=desk.in_memory).to_rdflib()

    def compare(self, topic: str, *, books: list[str] | None = None) -> TopicComparison:
        """A rule number or a topic, side by side across books in date order."""
        from query.history.topic import compare

        return compare(self._desk(), topic, books or [])

    def compare_books(self, one: str, other: str) -> BookComparison:
        """The rules and facts added, dropped and changed from the earlier of two books to the later."""
        from query.history.books import compare_books

        desk = self._desk()
        return compare_books(desk, desk.names.one(one), desk.names.one(other))

    def brief(self, place: str, *, engine: str | None = None, book: str | None = None) -> Brief:
        """All that applies at a station or on a line."""
        from query.brief import brief

        return brief(self._desk(), place, engine, book)

    def check(self, *, book: str | None = None, validate: bool = True) -> Check:
        """What was not understood or looks misread and, with `validate`, the verdicts of SHACL and HermiT."""
        from query.checking import check

        return check(self._desk(), book, validate=validate)

    def export(
        self,
        target: StrPath | IO[bytes],
        *,
        format: str = "turtle",
        book: str | None = None,
        base: str | None = None,
        text: bool = True,
        gzip: bool = False,
    ) -> None:
        """Write the graph to a file or binary stream. Without `text`, the books' own sentences are left out."""
        from kg.export import Selection, export

        selection = Selection(self._book_id(book) if book else None, base, text)
        stream = Path(target) if isinstance(target, str | os.PathLike) else target
        export(self._desk().snapshot, stream, format, selection, gzip=gzip)

    def publish(
        self,
        url: str,
        *,
        book: str | None = None,
        base: str | None = None,
        text: bool = True,
        credentials: tuple[str, str] | None = None,
    ) -> Published:
        """Load the graph into an outside store by the Graph Store Protocol, withdrawing books no longer here."""
        from kg.export import Selection
        from kg.publish import publish

        selection = Selection(self._book_id(book) if book else None, base, text)
        return publish(self._desk().snapshot, url, selection, credentials=credentials)

    def serve(self, host: str = "127.0.0.1", port: int = 8000, **limits: Any) -> None:
        """Serve the endpoint, linked data and reader until interrupted. Limits are named as `serve`'s options are."""
        from railkg.web import Limits, serve

        serve(self.path, host, port, Limits(**limits))

    def _desk(self) -> Desk:
        """The library as it stands now. It is reopened only after a write, by this process or another."""
        from query.desk import Desk

        if self._open is None or self._open.snapshot.generation != self._shelf.generation():
            self._open = Desk(self._shelf.snapshot())
        return self._open

    def _book_id(self, book: str) -> str:
        # An exact id needs no more than the manifest, so a book can be removed from a library that will not open.
        is_id = any(entry.id == book for entry in self._shelf.books())
        return book if is_id else self._desk().names.one(book).id


def _default_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("railkg") / "library"


def _day(given: date | str | None) -> date | None:
    if not isinstance(given, str):
        return given
    from loaders.structure.dates import read_date

    day, problem = read_date(given)
    if day is None:
        raise RailkgError(f"{problem or f'{given!r} is not a date'}. Write it as 1946-06-02.")
    return day
