"""Two invented books, kept as a library of their own in the user's cache."""

import os
import zlib
from pathlib import Path

import kg
import loaders
import ontology
from kg.models.cached import cache_folder
from kg.shelf import Progress, Shelf


def sample_shelf(progress: Progress | None = None) -> Shelf:
    """Built on first use, by the same code as any library, and again whenever that code or the model changes."""
    books = sorted(Path(__file__).parent.glob("*.txt"))
    shelf = Shelf(cache_folder() / "sample" / _fingerprint(books))
    if not shelf.books():
        shelf.add(books, progress=progress)
    return shelf


def _fingerprint(books: list[Path]) -> str:
    folders = (Path(package.__file__ or "").parent for package in (kg, loaders, ontology))
    sources = sorted(
        path for folder in folders for path in folder.rglob("*") if path.suffix in (".py", ".toml", ".ttl")
    )
    checksum = zlib.crc32(os.fsencode(os.environ.get("RAILKG_EMBEDDER", "")))
    for path in (*books, *sources):
        checksum = zlib.crc32(path.read_bytes(), checksum)
    return f"{checksum:08x}"
