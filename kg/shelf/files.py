"""The files that some paths name."""

import os
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from kg.errors import LoadError
from kg.shelf.corrections import CORRECTIONS
from kg.shelf.generation import GENERATIONS, NAME
from kg.shelf.reading import hash_of
from loaders.limits import FILE_SIZE


class Found(NamedTuple):
    path: Path
    content_hash: str = ""
    fault: str | None = None

    @property
    def name(self) -> str:
        return printable(self.path.name)

    @property
    def path_hash(self) -> str:
        return hash_of(os.fsencode(os.path.realpath(self.path)))


def find_files(paths: list[Path]) -> list[Found]:
    """Each file once, in the order given, and a folder's in order of name."""
    found: dict[str, Found] = {}
    for path in paths:
        files = list(_walk(path, set())) if os.path.isdir(path) else [_look_at(path)]
        for file in files or [Found(path, fault=f"{printable(path)} holds no files.")]:
            found.setdefault(os.path.realpath(file.path), file)
    return list(found.values())


def content_of(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):  # reading a pipe or a device may never end
            raise LoadError(f"{printable(path)} is not an ordinary file.")
        FILE_SIZE.check(status.st_size, printable(path))
        return path.read_bytes()
    except OSError as error:
        raise LoadError(f"Cannot read {printable(path)}: {error.strerror}.") from error


def printable(path: Path | str) -> str:
    """A name in bytes that are not UTF-8 could not be stored or shown."""
    return os.fsencode(path).decode(errors="replace")


def _look_at(path: Path) -> Found:
    try:
        return Found(path, hash_of(content_of(path)))
    except LoadError as error:
        return Found(path, fault=str(error))


def _walk(folder: Path, seen: set[str]) -> Iterator[Found]:
    if os.path.realpath(folder) in seen:  # links can lead in a circle
        return
    seen.add(os.path.realpath(folder))
    try:
        names = set(os.listdir(folder))
    except OSError as error:
        yield Found(folder, fault=f"Cannot read {printable(folder)}: {error.strerror}.")
        return
    if _is_library(folder):
        names -= {GENERATIONS, CORRECTIONS}
    for name in sorted(name for name in names if not name.startswith(".")):
        if os.path.isdir(folder / name):
            yield from _walk(folder / name, seen)
        else:
            yield _look_at(folder / name)


def _is_library(folder: Path) -> bool:
    try:
        return any(NAME.fullmatch(name) for name in os.listdir(folder / GENERATIONS))
    except OSError:
        return False
