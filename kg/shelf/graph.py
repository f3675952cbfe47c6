"""A draft's RDF store."""

from collections.abc import Iterable
from pathlib import Path

from pyoxigraph import NamedNode, Quad, Store

from kg.compiled import Digest
from kg.shelf.transaction import share_files

# Compacting rewrites the whole store, so a large library waits until several small writes have piled up.
MOST_LOOSE_WRITES = 8
SMALL_LIBRARY = 8  # books


class GraphDraft:
    def __init__(self, folder: Path, previous: Path | None, base: str) -> None:
        self._folder = folder
        self._base = base
        if previous:
            # RocksDB never rewrites a table file; the rest it may append to.
            mutable = frozenset(file.name for file in previous.iterdir() if file.suffix != ".sst")
            share_files(previous, folder, copied=mutable)
        self._store = Store(folder)
        if not previous:
            from kg.catalogue import ontology_quads

            self._store.bulk_extend(ontology_quads())

    def add(self, quads: Iterable[Quad]) -> None:
        self._store.bulk_extend(quads)

    def remove_book(self, book_id: str) -> None:
        self._store.remove_graph(NamedNode(f"{self._base}book/{book_id}"))

    def replace_catalogue(self, digests: list[Digest]) -> None:
        from kg.catalogue import catalogue_quads

        name = NamedNode(f"{self._base}catalogue")
        wanted = set(catalogue_quads(digests, self._base))
        present = set(self._store.quads_for_pattern(None, None, None, name))
        for quad in present - wanted:
            self._store.remove(quad)
        self._store.extend(wanted - present)
        if not wanted:
            self._store.remove_graph(name)

    def finish(self, loose_writes: int, books: int) -> int:
        """Leave nothing for a reader to replay, compact if it is due, and give the loose writes that remain."""
        self._store.flush()
        if books <= SMALL_LIBRARY or loose_writes >= min(MOST_LOOSE_WRITES, books / 2):
            self._store.optimize()
            loose_writes = 0
        self.close()
        Store(self._folder)  # only opening it for writing retires the write-ahead log
        for log in self._folder.glob("LOG*"):  # RocksDB's diary, which names paths on this machine
            log.unlink()
        return loose_writes

    def close(self) -> None:
        """A store has no `close`: it shuts when the last reference to it goes."""
        vars(self).pop("_store", None)
