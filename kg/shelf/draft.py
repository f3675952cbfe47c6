"""The next generation, while books are put into it and taken out."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from kg.search.passage_file import write_passages
from kg.search.words import index_books
from kg.shelf import book_files
from kg.shelf.corrections import CorrectionsFile
from kg.shelf.damage import reporting_damage
from kg.shelf.embedding import BackgroundEmbedding
from kg.shelf.generation import BOOKS, GRAPH, WORDS
from kg.shelf.graph import GraphDraft
from kg.shelf.manifest import FORMAT_VERSION, Manifest, write_manifest
from kg.shelf.reading import Shelved
from kg.shelf.report import Progress
from kg.shelf.transaction import Transaction, share_files, transaction
from loaders.records import Source


class Draft:
    def __init__(self, begun: Transaction, afresh: bool, progress: Progress, undo: ExitStack) -> None:
        self._transaction = begun
        self._undo = undo
        self._progress = progress
        self.previous = begun.previous.manifest if begun.previous else Manifest()
        self._inherited = None if afresh else begun.previous
        if self._inherited:
            self.previous.require_current_format()
        self.base = self.previous.base
        self.books = {} if afresh else {entry.id: entry for entry in self.previous.books}
        self.corrections = CorrectionsFile(begun.library)
        self._put: set[str] = set()
        self._taken: set[str] = set()
        self._graph: GraphDraft | None = None
        self._embedding: BackgroundEmbedding | None = None
        self._step = ("", 0, 1)

    def previous_folder(self, book_id: str) -> Path:
        assert self._transaction.previous
        return self._transaction.previous.book_folder(book_id)

    def previous_source(self, book_id: str) -> Source:
        with reporting_damage():
            return book_files.read_extracted(self.previous_folder(book_id))

    def announce(self, doing: str, done: int, total: int) -> None:
        self._step = (doing, done, total)
        self._show_progress()

    def put(self, book: Shelved) -> None:
        embedding = self._embedding or self._start_embedding()
        folder = self._folder_of(book.entry.id)
        book_files.write_book(folder, book.original.content, book.original.source, book.compiled.digest, book.corrected)
        write_passages(folder, book.compiled.passages)
        embedding.submit(folder)
        with _as_write_failure():
            self._open_graph().add(book.compiled.quads)
        self.books[book.entry.id] = book.entry
        self._put.add(book.entry.id)
        doing, done, total = self._step
        self._step = (doing, done + 1, total)
        embedding.wait(self._show_progress, leaving=1)

    def take_out(self, book_id: str) -> None:
        """Take out a book of the previous generation."""
        with _as_write_failure():
            self._open_graph().remove_book(book_id)
        del self.books[book_id]
        self._taken.add(book_id)

    def commit(self) -> None:
        total = self._step[2]
        self.announce("Indexing", total, total)
        for book_id in self.books.keys() - self._put:
            share_files(self.previous_folder(book_id), self._folder_of(book_id))
        with reporting_damage():
            digests = [book_files.read_digest(self._folder_of(book_id)) for book_id in sorted(self.books)]
        with _as_write_failure():
            self._open_graph().replace_catalogue(digests)
            writes = self.previous.loose_writes + len(self._put) + len(self._taken)
            loose_writes = self._open_graph().finish(writes, len(self.books))
            self._index_words()
        manifest = self.previous._replace(
            format_version=FORMAT_VERSION,
            base=self.base,
            loose_writes=loose_writes,
            books=tuple(entry for _, entry in sorted(self.books.items())),
        )
        if self._embedding:
            self._embedding.wait(self._show_progress, leaving=0)
            model = self._embedding.model
            manifest = manifest._replace(embedder=model.name, embedder_fingerprint=model.fingerprint)
        self._show_progress()
        write_manifest(self._transaction.folder, manifest)
        self.corrections.write_if_changed(self._transaction.folder)
        self._transaction.commit()

    def _folder_of(self, book_id: str) -> Path:
        return self._transaction.folder / BOOKS / book_id

    def _open_graph(self) -> GraphDraft:
        if self._graph is None:
            inherited = self._inherited.graph_folder if self._inherited else None
            self._graph = GraphDraft(self._transaction.folder / GRAPH, inherited, self.base)
            self._undo.callback(self._graph.close)
        return self._graph

    def _start_embedding(self) -> BackgroundEmbedding:
        from kg.models import embedder, is_ready

        if not is_ready():
            self._progress("Fetching and preparing the models, this once", 0, self._step[2])
        model = embedder()
        if self._inherited:
            self.previous.require_embedder(model.name, model.fingerprint)
        reusable = self.previous.books if model.fingerprint == self.previous.embedder_fingerprint else ()
        self._embedding = BackgroundEmbedding(model, [self.previous_folder(entry.id) for entry in reusable])
        self._undo.callback(self._embedding.stop)
        return self._embedding

    def _index_words(self) -> None:
        folder = self._transaction.folder / WORDS
        book_ids = set(self.books)
        if self._inherited and not self._taken:
            locks = frozenset(file.name for file in self._inherited.words_folder.glob("*.lock"))
            share_files(self._inherited.words_folder, folder, copied=locks)
            book_ids = self._put
        index_books(folder, {book_id: self._folder_of(book_id) for book_id in book_ids})

    def _show_progress(self) -> None:
        doing, done, total = self._step
        unfinished = self._embedding.unfinished() if self._embedding else 0
        self._progress(doing, max(done - unfinished, 0), total)


@contextmanager
def drafting(library: Path, progress: Progress | None, afresh: bool = False) -> Iterator[Draft]:
    """A draft that starts with the library's books, or `afresh` with none. It is discarded unless committed."""
    progress = progress or (lambda *_: None)
    with transaction(library, progress) as begun, ExitStack() as undo:
        yield Draft(begun, afresh, progress, undo)


@contextmanager
def _as_write_failure() -> Iterator[None]:
    """tantivy reports a full disk as a ValueError, and pyoxigraph a damaged store as a RuntimeError."""
    try:
        yield
    except (ValueError, RuntimeError) as error:
        raise OSError(str(error)) from error
