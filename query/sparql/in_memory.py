"""A copy of the default graph in memory, for a program that runs many queries.

It answers about twice as fast as the store on disk, but takes seconds and some hundreds of megabytes to make.
So it is made only for a small library, and only once queries have already taken about as long as making it would.
"""

from typing import TYPE_CHECKING

from pyoxigraph import Quad, Store

if TYPE_CHECKING:
    from kg.shelf import Snapshot

_MOST_FACTS = 15_000  # about 700,000 triples
_SECONDS_PER_FACT = 0.0004  # to copy
_FEWEST_QUERIES = 20  # one slow query is no sign that more will follow


class InMemory:
    def __init__(self, snapshot: "Snapshot") -> None:
        self._snapshot = snapshot
        self._facts = sum(book.counts["facts"] + book.counts["rules"] for book in snapshot.books)
        self._queries = 0
        self._seconds = 0.0
        self._copy: Store | None = None

    def record(self, seconds: float) -> None:
        self._queries += 1
        self._seconds += seconds

    def store(self) -> Store | None:
        """The copy, once it pays."""
        pays = self._queries >= _FEWEST_QUERIES and self._seconds >= self._facts * _SECONDS_PER_FACT
        if self._copy is None and pays and self._facts <= _MOST_FACTS:
            copy = Store()
            copy.bulk_extend(Quad(quad.subject, quad.predicate, quad.object) for quad in self._snapshot.store)
            self._copy = copy
        return self._copy
