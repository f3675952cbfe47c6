"""Writing to a library: one writer at a time, in a draft that one rename makes the newest generation."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import FileIO
from pathlib import Path

from kg.errors import LibraryError
from kg.shelf.corrections import CORRECTIONS
from kg.shelf.generation import DRAFT, GENERATIONS, LEASE, clear_unused, next_name, open_newest
from kg.shelf.locks import hold
from kg.shelf.report import Progress

WRITE_LOCK = ".railkg.lock"


class Transaction:
    def __init__(self, library: Path, folder: Path) -> None:
        self.library = library
        self.folder = folder
        self.previous = open_newest(library)
        self.committed = False

    def commit(self) -> None:
        for path in [*self.folder.rglob("*"), self.folder]:
            _flush(path)
        generation = self.folder.rename(self.folder.with_suffix(""))
        self.committed = True
        # The write has happened, and the next one finishes whatever fails here.
        with suppress(OSError):
            _flush(generation.parent)
            _release_corrections(generation, self.library)


@contextmanager
def transaction(library: Path, progress: Progress) -> Iterator[Transaction]:
    """Leaves no trace unless `commit` is called."""
    absent = [folder for folder in (library / GENERATIONS, library, *library.parents) if not os.path.lexists(folder)]
    try:
        with ExitStack() as undo:
            undo.callback(_remove_if_empty, absent)
            undo.enter_context(_wait_for_turn(library, progress))
            undo.callback(os.unlink, library / WRITE_LOCK)
            open_newest(library)  # refuses a newer format before anything is cleared
            clear_unused(library)
            undo.callback(clear_unused, library)
            folder, lease = _start_draft(library)
            undo.enter_context(lease)
            begun = Transaction(library, folder)
            if begun.previous:
                undo.callback(begun.previous.close)
                _release_corrections(begun.previous.folder, library)
            yield begun
    except OSError as error:
        raise LibraryError(f"Cannot write to {library}: {_cause_of(error)}. Nothing was changed.") from error


def share_files(source: Path, target: Path, copied: frozenset[str] = frozenset()) -> None:
    """Give `target` the files of `source` as hard links, or as copies where the file system has none."""
    target.mkdir(parents=True)
    for file in source.iterdir():
        if file.name not in copied:
            with suppress(OSError):
                os.link(file, target / file.name)
                continue
        shutil.copyfile(file, target / file.name)


def _cause_of(error: OSError) -> str:
    """The store and the index bury the system's reason in long messages of their own, or leave it out."""
    if error.strerror:
        return error.strerror
    for reason in map(os.strerror, (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)):
        if reason in str(error):
            return reason
    return str(error).partition("\n")[0][:120] + " (is the disk full?)"


def _wait_for_turn(library: Path, progress: Progress) -> FileIO:
    wait = False
    while True:
        with suppress(FileNotFoundError):  # the writer ahead found nothing to add and took its empty folder away
            library.mkdir(parents=True, exist_ok=True)
            if lock := hold(library / WRITE_LOCK, exclusive=True, wait=wait):
                return lock
        progress("Waiting for another writer", 0, 1)
        wait = True


def _start_draft(library: Path) -> tuple[Path, FileIO]:
    while True:
        folder = library / GENERATIONS / (next_name(library) + DRAFT)
        folder.mkdir(parents=True)
        with suppress(FileNotFoundError):  # a reader took it for abandoned before it was held
            (folder / LEASE).touch()
            if lease := hold(folder / LEASE, exclusive=False):
                return folder, lease


def _release_corrections(generation: Path, library: Path) -> None:
    """A changed corrections file is committed inside its generation, then moved to where the user edits it."""
    if (generation / CORRECTIONS).exists():
        os.replace(generation / CORRECTIONS, library / CORRECTIONS)


def _remove_if_empty(folders: list[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
