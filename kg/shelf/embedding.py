"""Embedding one book while the next is read, which keeps every core at work."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import TYPE_CHECKING

from kg.search.passage_file import PassageFile

if TYPE_CHECKING:
    from kg.models.embedding import Embedder

REPORT_EVERY = 0.2  # seconds


class BackgroundEmbedding:
    def __init__(self, model: "Embedder", embedded_books: list[Path]) -> None:
        from kg.search.meaning import VectorWriter

        self.model = model
        self._writer = VectorWriter(model, embedded_books)
        self._thread = ThreadPoolExecutor(1)
        self._stopping = threading.Event()
        self._jobs: list[Future[None]] = []
        self._left: list[float] = []  # the share of each book still to embed

    def submit(self, book_folder: Path) -> None:
        self._left.append(1.0)
        self._jobs.append(self._thread.submit(self._embed, book_folder, len(self._jobs)))

    def unfinished(self) -> float:
        """The work left, in books."""
        return sum(self._left)

    def wait(self, meanwhile: Callable[[], None], leaving: int) -> None:
        """Wait for all but the last `leaving` books, and raise any failure of theirs."""
        for job in self._jobs[: len(self._jobs) - leaving]:
            while not wait([job], REPORT_EVERY).done:
                meanwhile()
            job.result()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.shutdown(cancel_futures=True)

    def _embed(self, book_folder: Path, place: int) -> None:
        passages = PassageFile(book_folder)[:]
        for count in self._writer.write(book_folder, passages):
            if self._stopping.is_set():
                return
            self._left[place] -= count / max(len(passages), 1)
        self._left[place] = 0.0
