"""A book's passages as vectors: making them, keeping them and ranking by them."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from kg.compiled import Passage
from kg.search.words import Hit, best_first

if TYPE_CHECKING:
    from kg.models.embedding import Embedder

VECTORS = "vectors.npy"
SCORE_DIGITS = 6


class VectorFile:
    """The vector of each embedded passage, with the passage's number and a hash of its text."""

    def __init__(self, book_folder: Path) -> None:
        records = np.load(book_folder / VECTORS)
        self.numbers: NDArray[np.int64] = records["number"]
        self.hashes: NDArray[np.uint64] = records["hash"]
        self.vectors: NDArray[np.float32] = records["vector"]

    def for_every_passage(self, count: int) -> NDArray[np.float32]:
        rows = np.zeros((count, self.vectors.shape[1]), np.float32)
        rows[self.numbers] = self.vectors
        return rows


def nearest(question: NDArray[np.float32], files: Mapping[str, VectorFile], limit: int) -> list[Hit]:
    if not files or limit <= 0:
        return []
    # Not `@`: BLAS would wake its own threads, which then spin while the reranker wants the cores.
    scores = {book: np.vecdot(file.vectors, question).round(SCORE_DIGITS) for book, file in files.items()}
    cutoff = np.sort(np.concatenate(list(scores.values())))[-limit:].min(initial=np.inf)
    hits = (
        Hit(book, int(files[book].numbers[row]), float(cosines[row]))
        for book, cosines in scores.items()
        for row in np.flatnonzero(cosines >= cutoff)
    )
    return best_first(hits, limit)


class VectorWriter:
    """Embeds books, taking from those already embedded the vector of any text that they share."""

    BATCH = 256  # passages between reports of progress and chances to stop

    def __init__(self, embedder: "Embedder", embedded_books: Iterable[Path]) -> None:
        self._embedder = embedder
        self._embedded_books = list(embedded_books)

    def write(self, book_folder: Path, passages: Sequence[Passage]) -> Iterable[int]:
        """Write a book's vectors, yielding the number of passages dealt with at each step."""
        texts = {number: _text_of(passage) for number, passage in enumerate(passages) if passage.embed}
        hashes = [_hash_of(text) for text in texts.values()]
        vectors = self._known(hashes)
        distinct = dict(zip(hashes, texts.values(), strict=True))
        missing = [(key, text) for key, text in distinct.items() if key not in vectors]
        yield len(passages) - len(missing)
        for start in range(0, len(missing), self.BATCH):
            keys, batch = zip(*missing[start : start + self.BATCH], strict=True)
            vectors.update(zip(keys, self._embedder.embed_passages(batch), strict=True))
            yield len(batch)
        layout = np.dtype([("number", "<i8"), ("hash", "<u8"), ("vector", "<f4", self._embedder.dimensions)])
        records = [(number, key, vectors[key]) for number, key in zip(texts, hashes, strict=True)]
        np.save(book_folder / VECTORS, np.array(records, layout))
        self._embedded_books.append(book_folder)

    def _known(self, hashes: list[int]) -> dict[int, NDArray[np.float32]]:
        wanted = np.array(hashes, np.uint64)
        known: dict[int, NDArray[np.float32]] = {}
        for book_folder in self._embedded_books:
            try:
                file = VectorFile(book_folder)
            except (OSError, ValueError, EOFError):
                continue  # a rebuild is how a damaged file is mended
            shared = np.isin(file.hashes, wanted)
            known.update(zip(file.hashes[shared].tolist(), file.vectors[shared], strict=True))
        return known


def _text_of(passage: Passage) -> str:
    return f"{passage.context}\n{passage.text}".strip()


def _hash_of(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=8).digest())
