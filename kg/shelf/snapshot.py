"""A library as it stood at one moment."""

from functools import cached_property
from typing import TYPE_CHECKING, Self

from kg.shelf import book_files
from kg.shelf.damage import reporting_damage
from kg.shelf.generation import Generation, clear_unused

if TYPE_CHECKING:
    from pyoxigraph import Store

    from kg.compiled import Digest
    from kg.search import Search
    from loaders.records import Source


class Snapshot:
    """Unchanged by later writes, in any process, for as long as it is kept. Each part is opened when first used."""

    def __init__(self, generation: Generation) -> None:
        self._files = generation
        self._digests: dict[str, Digest] = {}
        self._sources: dict[str, Source] = {}
        self.generation = generation.folder.name
        self.base = generation.manifest.base
        self.books = generation.manifest.books
        self.store_path = generation.graph_folder  # for another process to open read-only while this snapshot is kept

    @cached_property
    def store(self) -> "Store":
        """The graph, read-only. Keep the snapshot while using it."""
        from pyoxigraph import Store

        with reporting_damage():
            return Store.read_only(str(self.store_path))

    @cached_property
    def search(self) -> "Search":
        from kg.search import Search

        return Search(self._files)

    def digest(self, book_id: str) -> "Digest":
        """Shared between callers, who must not change it."""
        if book_id not in self._digests:
            with reporting_damage():
                self._digests[book_id] = book_files.read_digest(self._files.book_folder(book_id))
        return self._digests[book_id]

    def source(self, book_id: str) -> "Source":
        """The book's lines as they were extracted, without corrections."""
        if book_id not in self._sources:
            with reporting_damage():
                self._sources[book_id] = book_files.read_extracted(self._files.book_folder(book_id))
        return self._sources[book_id]

    def corrections(self, book_id: str) -> dict[int, str]:
        """The text that was read in place of each corrected line."""
        with reporting_damage():
            return book_files.read_corrected(self._files.book_folder(book_id))

    def close(self) -> None:
        """Let go now, not when dropped, and clear this generation if a later one has replaced it."""
        for part in ("store", "search"):
            vars(self).pop(part, None)
        self._files.close()
        clear_unused(self._files.folder.parents[1])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
