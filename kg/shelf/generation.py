"""The generations of a library: finding the newest, holding one while it is read, and clearing the rest."""

import os
import re
import weakref
from contextlib import suppress
from io import FileIO
from pathlib import Path

from kg.errors import LibraryError
from kg.shelf.locks import hold
from kg.shelf.manifest import Manifest, read_manifest

GENERATIONS, LEASE, BOOKS, GRAPH, WORDS = "generations", "lease", "books", "graph", "words"
DRAFT, DISCARDED = ".draft", ".discarded"
# Nothing is ever deleted from a library's folder unless it has a name of this shape.
NAME = re.compile(r"(?P<number>\d{6,})-[0-9a-f]{8}(?P<state>\.draft|\.discarded)?")


class Generation:
    """One state of a library. Its files stay in place until it is closed or dropped."""

    def __init__(self, folder: Path, manifest: Manifest, lease: FileIO) -> None:
        self.folder = folder
        self.manifest = manifest
        self.graph_folder = folder / GRAPH
        self.words_folder = folder / WORDS
        self.close = weakref.finalize(self, lease.close)

    def book_folder(self, book_id: str) -> Path:
        return self.folder / BOOKS / self.manifest.entry(book_id).id


def newest_name(library: Path) -> str | None:
    committed = [(int(name["number"]), name[0]) for name in _names(library) if not name["state"]]
    return max(committed)[1] if committed else None


def next_name(library: Path) -> str:
    """The random part tells apart two libraries made one after another in the same place."""
    number = int((newest_name(library) or "0").partition("-")[0]) + 1
    return f"{number:06d}-{os.urandom(4).hex()}"


def open_newest(library: Path) -> Generation | None:
    while name := newest_name(library):
        folder = library / GENERATIONS / name
        try:
            lease = hold(folder / LEASE, exclusive=False)
        except OSError as error:
            if newest_name(library) != name:
                continue  # cleared by a writer since it was listed
            raise LibraryError(f"Cannot open {folder / LEASE}: {error.strerror}.") from error
        if lease:
            try:
                return Generation(folder, read_manifest(folder), lease)
            except LibraryError:
                lease.close()
                raise
    return None


def clear_unused(library: Path) -> None:
    """Delete older generations and abandoned drafts that no process holds. Any process may, at any time."""
    names = _names(library)
    newest = max((int(name["number"]) for name in names if not name["state"]), default=0)
    for name in names:
        if name["state"] or int(name["number"]) < newest:
            with suppress(OSError):  # read-only media, or another process was quicker
                _discard(library / GENERATIONS / name[0])


def _discard(folder: Path) -> None:
    import shutil

    if folder.suffix != DISCARDED:
        lease = hold(folder / LEASE, exclusive=True, wait=False)
        if lease is None:
            return
        with lease:
            folder = folder.rename(folder.with_suffix(DISCARDED))
    shutil.rmtree(folder)


def _names(library: Path) -> list[re.Match[str]]:
    try:
        return [match for name in os.listdir(library / GENERATIONS) if (match := NAME.fullmatch(name))]
    except FileNotFoundError:
        return []
    except OSError as error:
        raise LibraryError(f"Cannot open {library} as a library: {error.strerror}.") from error
