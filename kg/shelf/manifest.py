"""The list of a generation's books, with the library's format version and settings."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from kg.errors import LibraryError

FORMAT_VERSION = 1
DEFAULT_BASE = "http://localhost:8000/id/"
MANIFEST = "manifest.json"


class Entry(NamedTuple):
    """A book on the shelf."""

    id: str
    iri: str
    label: str
    file: str
    railroad: str | None
    railroad_mark: str | None
    division: str | None
    title: str | None
    number: str | None
    effective: str | None  # an ISO date
    counts: dict[str, int]
    format: str
    notes: list[str]
    overrides: dict[str, str]  # what the user gave in place of the title page
    content_hash: str
    path_hash: str  # of where it was added from, which is nobody else's business when a library is shared
    title_page_hash: str | None  # of the title page as printed; None where that does not tell one book from another


class Manifest(NamedTuple):
    format_version: int = FORMAT_VERSION
    base: str = DEFAULT_BASE
    embedder: str = ""
    embedder_fingerprint: str = ""
    loose_writes: int = 0  # since the store was last compacted
    books: tuple[Entry, ...] = ()

    def entry(self, book_id: str) -> Entry:
        for entry in self.books:
            if entry.id == book_id:
                return entry
        raise LibraryError(f"The library has no book {book_id!r}. `railkg books` lists its books.")

    def require_current_format(self) -> None:
        if self.format_version < FORMAT_VERSION:
            raise LibraryError(
                "The library was made by an earlier railkg. Run `railkg rebuild` to bring it up to date."
            )

    def require_embedder(self, name: str, fingerprint: str) -> None:
        """Vectors of two models can have the same length and still mean nothing to each other."""
        if self.books and fingerprint != self.embedder_fingerprint:
            now = "which has since changed" if name == self.embedder else f"not {name}"
            raise LibraryError(
                f"The library was built with the embedding model {self.embedder}, {now}. "
                "Set RAILKG_EMBEDDER to that model, or run `railkg rebuild`."
            )


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        fields: dict[str, Any] = json.loads(path.read_bytes())
        if fields["format_version"] > FORMAT_VERSION:
            raise LibraryError(
                f"The library has format {fields['format_version']}, and this railkg reads up to {FORMAT_VERSION}. "
                "Upgrade railkg."
            )
        return Manifest(**{**fields, "books": tuple(Entry(**book) for book in fields["books"])})
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise LibraryError(
            f"Cannot read {path}: {getattr(error, 'strerror', None) or 'it is damaged'}. "
            f"The original books are under {folder / 'books'}."
        ) from error


def write_manifest(folder: Path, manifest: Manifest) -> None:
    fields = {**manifest._asdict(), "books": [entry._asdict() for entry in manifest.books]}
    (folder / MANIFEST).write_text(json.dumps(fields, indent=1) + "\n", encoding="ascii")
