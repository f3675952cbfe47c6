"""One file's way to a compiled book. Whatever goes wrong on it is that file's failure alone."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from datetime import date
from typing import Any, NamedTuple

from kg.compiled import CompiledBook
from kg.errors import LoadError, RailkgError
from kg.shelf.corrections import Fitted
from kg.shelf.manifest import Entry
from loaders.book import Book
from loaders.records import Overrides, Source, TitlePage

DIGEST_FIELDS = ("iri", "label", "railroad", "railroad_mark", "division", "title", "number", "effective", "counts")


class Original(NamedTuple):
    """A file as it was added, and what the user said about it."""

    content: bytes
    source: Source
    path_hash: str
    title_page_hash: str | None
    overrides: dict[str, str]


class Shelved(NamedTuple):
    """A book that is ready to be written."""

    entry: Entry
    original: Original
    compiled: CompiledBook
    corrected: dict[int, str]


def extract(name: str, content: bytes) -> Source:
    from loaders.formats import read_source

    with _blaming(name):
        return read_source(name, content)


def title_page_hash(source: Source) -> str | None:
    """None unless the printed title page says both whose book it is and which issue."""
    from loaders.structure import read_outline

    with _blaming(source.name):
        page = read_outline(source, Overrides()).title_page
    if not ((page.railroad or page.division) and (page.number or page.effective)):
        return None
    parts = (page.railroad, page.district, page.division, page.title, page.number, page.effective)
    return hash_of(ascii([str(part).casefold() for part in parts]).encode())


def read(original: Original, fitted: Fitted) -> Book:
    from loaders.reading import read_book

    with _blaming(original.source.name):
        return read_book(original.source, _as_overrides(original.overrides), fitted.used)


def slug_of(title_page: TitlePage, name: str) -> str:
    from kg.compile import book_id

    with _blaming(name):
        return book_id(title_page, name)


def prepare(original: Original, book: Book, fitted: Fitted, book_id: str, base: str) -> Shelved:
    from kg.compile import compile_book

    with _blaming(original.source.name):
        compiled = compile_book(book, book_id, base)
    entry = Entry(
        id=book_id,
        file=original.source.name,
        format=original.source.format,
        notes=list(dict.fromkeys([*original.source.notes, *book.outline.notes, *fitted.notes])),
        overrides=original.overrides,
        content_hash=hash_of(original.content),
        path_hash=original.path_hash,
        title_page_hash=original.title_page_hash,
        **{field: compiled.digest[field] for field in DIGEST_FIELDS},
    )
    return Shelved(entry, original, compiled, fitted.used)


def as_stored(overrides: Overrides | None) -> dict[str, str]:
    return {name: str(value) for name, value in asdict(overrides or Overrides()).items() if value is not None}


def hash_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _as_overrides(stored: Mapping[str, str]) -> Overrides:
    fields: dict[str, Any] = dict(stored)
    if "effective" in stored:
        fields["effective"] = date.fromisoformat(stored["effective"])
    return Overrides(**fields)


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except RailkgError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".partition("\n")[0][:200]
        raise LoadError(f"{name} could not be read, through a fault in railkg ({cause}).") from error
