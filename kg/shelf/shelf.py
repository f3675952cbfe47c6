"""The one way in to a library's folder."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from kg.errors import LibraryError
from kg.shelf.generation import Generation, clear_unused, newest_name, open_newest
from kg.shelf.manifest import Entry
from kg.shelf.report import Progress, Report
from kg.shelf.snapshot import Snapshot

if TYPE_CHECKING:
    from loaders.records import Overrides


class Shelf:
    """A write happens whole or not at all, and waits for any other. Reading never waits.

    Each write imports its own module, as listing books must not pay for the readers, the store and the models.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(os.path.abspath(os.path.expanduser(path)))

    def generation(self) -> str | None:
        """A name that changes with every write. None where there is no library."""
        return newest_name(self.path)

    def books(self) -> tuple[Entry, ...]:
        """In order of id; none where there is no library."""
        newest = self._open()
        return newest.manifest.books if newest else ()

    def snapshot(self) -> Snapshot:
        newest = self._open()
        if newest is None:
            raise self._absent()
        newest.manifest.require_current_format()
        return Snapshot(newest)

    def add(
        self,
        paths: Iterable[str | os.PathLike[str]],
        overrides: "Overrides | None" = None,
        progress: Progress | None = None,
    ) -> Report:
        """Add files and folders of files. One that cannot be read is reported as failed, and the rest load."""
        from kg.shelf.adding import add

        return add(self.path, [Path(path) for path in paths], overrides, progress)

    def remove(self, book_id: str, progress: Progress | None = None) -> Entry:
        """Take out a book, with its original and its corrections."""
        from kg.shelf.revising import remove

        return remove(self._existing(), book_id, progress)

    def rebuild(self, base: str | None = None, progress: Progress | None = None) -> Report:
        """Remake everything from the originals and the corrections file, under a new base IRI if one is given."""
        from kg.shelf.revising import rebuild

        return rebuild(self._existing(), base, progress)

    def correct(self, book_id: str, line: int, text: str | None, progress: Progress | None = None) -> Entry:
        """Read `text` in place of a printed line from now on. None withdraws the line's correction."""
        from kg.shelf.revising import correct

        return correct(self._existing(), book_id, line, text, progress)

    def _open(self) -> Generation | None:
        newest = open_newest(self.path)
        clear_unused(self.path)
        return newest

    def _existing(self) -> Path:
        if self.generation() is None:
            raise self._absent()
        return self.path

    def _absent(self) -> LibraryError:
        return LibraryError(f"There is no library in {self.path}. `railkg add FILE` makes one.")
