"""Changes to books that are already shelved: removing, correcting and rebuilding."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from pyoxigraph import NamedNode

from kg.errors import LibraryError, LoadError
from kg.shelf import book_files, reading
from kg.shelf.corrections import CORRECTIONS, Correction, fit, is_one_line
from kg.shelf.draft import Draft, drafting
from kg.shelf.manifest import Entry
from kg.shelf.reading import Original, Shelved
from kg.shelf.report import FileReport, Progress, Report
from loaders.records import Source


def remove(library: Path, book_id: str, progress: Progress | None) -> Entry:
    with drafting(library, progress) as draft:
        entry = draft.previous.entry(book_id)
        draft.take_out(book_id)
        draft.corrections.drop(book_id)
        draft.commit()
    return entry


def correct(library: Path, book_id: str, line: int, text: str | None, progress: Progress | None) -> Entry:
    with drafting(library, progress) as draft:
        entry = draft.previous.entry(book_id)
        content, source = _intact_original(draft.previous_folder(book_id), entry), draft.previous_source(book_id)
        _record(draft, entry, source, line, text)
        draft.announce(entry.file, 0, 1)
        shelved = _read_again(draft, entry, content, source, source.lines)
        draft.take_out(book_id)
        draft.put(shelved)
        draft.commit()
    return shelved.entry


def rebuild(library: Path, base: str | None, progress: Progress | None) -> Report:
    """Every book keeps its id. One that cannot be read stops the rebuild, since going on would lose it."""
    report: Report = []
    with drafting(library, progress, afresh=True) as draft:
        entries = draft.previous.books
        if base is not None:
            draft.base = _checked(base)
        if unknown := draft.corrections.book_ids() - {entry.id for entry in entries}:
            raise LibraryError(f"{library / CORRECTIONS} names a book that is not in the library: {min(unknown)!r}.")
        for done, entry in enumerate(entries):
            draft.announce(entry.file, done, len(entries))
            shelved, notes = _remake(draft, entry)
            draft.put(shelved)
            report.append(FileReport(entry.file, "replaced", shelved.entry, notes=(*shelved.entry.notes, *notes)))
        draft.commit()
    return report


def _record(draft: Draft, entry: Entry, source: Source, line: int, text: str | None) -> None:
    if text is None:
        corrected = {correction.line for correction in draft.corrections.of(entry.id)}
        if line not in corrected | book_files.read_corrected(draft.previous_folder(entry.id)).keys():
            raise LibraryError(f"Line {line} of {entry.id} has no correction.")
    elif not 1 <= line <= len(source.lines):
        raise LibraryError(f"{entry.id} has no line {line}: its lines run from 1 to {len(source.lines)}.")
    elif not is_one_line(text):
        raise LibraryError("A correction must be one line.")
    draft.corrections.drop(entry.id, line)
    if text is not None:
        text = text.encode(errors="replace").decode()
        draft.corrections.append(Correction(entry.id, line, text, source.lines[line - 1]))


def _remake(draft: Draft, entry: Entry) -> tuple[Shelved, list[str]]:
    content = _intact_original(draft.previous_folder(entry.id), entry)
    try:
        earlier = draft.previous_source(entry.id)
    except LibraryError:
        earlier = None
    notes = []
    try:
        source = reading.extract(entry.file, content)
    except LoadError as error:  # a scan, say, on a machine with no OCR
        if earlier is None:
            raise
        source, notes = earlier, [f"The text extracted earlier was kept. {error}"]
    entry = entry._replace(title_page_hash=reading.title_page_hash(source))
    return _read_again(draft, entry, content, source, (earlier or source).lines), notes


def _intact_original(folder: Path, entry: Entry) -> bytes:
    content = book_files.read_original(folder) if (folder / book_files.ORIGINAL).exists() else b""
    if reading.hash_of(content) != entry.content_hash:
        raise LibraryError(f"The library's copy of {entry.file} is damaged. Remove {entry.id} and add the file again.")
    return content


def _read_again(draft: Draft, entry: Entry, content: bytes, source: Source, earlier_lines: Sequence[str]) -> Shelved:
    fitted = fit(draft.corrections.of(entry.id), source.lines, earlier_lines)
    draft.corrections.revise(entry.id, fitted.corrections)
    original = Original(content, source, entry.path_hash, entry.title_page_hash, entry.overrides)
    return reading.prepare(original, reading.read(original, fitted), fitted, entry.id, draft.base)


def _checked(base: str) -> str:
    try:
        parts = urlsplit(NamedNode(base).value)
    except ValueError:
        parts = None
    if not parts or not parts.netloc or "?" in base or "#" in base:
        raise LibraryError(f"The base must be a web address such as https://example.org/id/, not {base!r}.")
    return base.removesuffix("/") + "/"
