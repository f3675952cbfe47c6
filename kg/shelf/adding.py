"""Adding files: telling a new book from one already shelved, and from a changed copy of one."""

import re
from itertools import count
from pathlib import Path

from kg.errors import LoadError
from kg.shelf import reading
from kg.shelf.corrections import fit
from kg.shelf.draft import Draft, drafting
from kg.shelf.files import Found, content_of, find_files, printable
from kg.shelf.manifest import Entry
from kg.shelf.reading import Original
from kg.shelf.report import FileReport, Progress, Report
from loaders.records import Overrides


def add(library: Path, paths: list[Path], overrides: Overrides | None, progress: Progress | None) -> Report:
    files = find_files(paths)
    report: Report = []
    with drafting(library, progress) as draft:
        addition = _Addition(draft, files, reading.as_stored(overrides))
        for done, file in enumerate(files):
            draft.announce(file.name, done, len(files))
            try:
                report.append(addition.add(file))
            except LoadError as error:
                report.append(FileReport(printable(file.path), "failed", reason=str(error)))
        if any(file.status in ("added", "replaced") for file in report):
            draft.commit()
    return report


class _Addition:
    def __init__(self, draft: Draft, files: list[Found], overrides: dict[str, str]) -> None:
        self._draft = draft
        self._overrides = overrides
        self._offered_contents = {file.content_hash for file in files}
        self._offered_paths = {file.path_hash for file in files}

    def add(self, file: Found) -> FileReport:
        if file.fault:
            raise LoadError(file.fault)
        same = next((entry for entry in self._draft.books.values() if entry.content_hash == file.content_hash), None)
        if same and self._overrides.items() <= same.overrides.items():
            notes = () if same.file == file.name else (f"It has the same content as {same.file}.",)
            return FileReport(printable(file.path), "unchanged", same, notes=notes)
        content = content_of(file.path)
        if reading.hash_of(content) != file.content_hash:
            raise LoadError(f"{file.name} changed while it was being added. Add it again.")
        source = reading.extract(file.name, content)
        title_page_hash = reading.title_page_hash(source)
        earlier = same or self._earlier_self(file, title_page_hash)
        overrides = (earlier.overrides if earlier else {}) | self._overrides
        entry = self._shelve(Original(content, source, file.path_hash, title_page_hash, overrides), earlier)
        return FileReport(printable(file.path), "replaced" if earlier else "added", entry, notes=tuple(entry.notes))

    def _earlier_self(self, file: Found, title_page_hash: str | None) -> Entry | None:
        """A book whose content is also among these files is wanted as it is, whatever has become of its path."""
        candidates = [entry for entry in self._draft.books.values() if entry.content_hash not in self._offered_contents]
        path_hash = file.path_hash
        at_this_path = [entry for entry in candidates if entry.path_hash == path_hash]
        namesakes = [
            entry
            for entry in candidates
            if title_page_hash
            and (entry.file, entry.title_page_hash) == (file.name, title_page_hash)
            and entry.path_hash not in self._offered_paths
            and all(self._overrides.get(name, value) == value for name, value in entry.overrides.items())
        ]
        if at_this_path:
            return at_this_path[0]
        return namesakes[0] if len(namesakes) == 1 else None

    def _shelve(self, original: Original, earlier: Entry | None) -> Entry:
        draft, lines = self._draft, original.source.lines
        corrections = draft.corrections.of(earlier.id) if earlier else []
        fitted = fit(corrections, lines, draft.previous_source(earlier.id).lines if earlier and corrections else lines)
        book = reading.read(original, fitted)
        book_id = self._id_for(reading.slug_of(book.outline.title_page, original.source.name), earlier)
        shelved = reading.prepare(original, book, fitted, book_id, draft.base)
        if earlier:
            draft.take_out(earlier.id)
            draft.corrections.revise(earlier.id, [each._replace(book=book_id) for each in fitted.corrections])
        draft.put(shelved)
        return shelved.entry

    def _id_for(self, slug: str, earlier: Entry | None) -> str:
        """A replaced book keeps its id, and so its IRIs, unless its title page now says something else."""
        if earlier and re.fullmatch(rf"{re.escape(slug)}(-copy\d+)?", earlier.id):
            return earlier.id
        ids = (slug if copy == 1 else f"{slug}-copy{copy}" for copy in count(1))
        return next(book_id for book_id in ids if book_id not in self._draft.books)
