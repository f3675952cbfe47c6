"""Search over one generation of a library."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from kg.compiled import Passage
from kg.search.passage_file import PassageFile
from kg.search.words import Hit, WordIndex
from kg.shelf.damage import reporting_damage

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from kg.search.meaning import VectorFile
    from kg.shelf.generation import Generation

CONTEXT_WEIGHT = 0.5


class Search:
    """Results come best first. `books` narrows a search to those ids; None is every book."""

    def __init__(self, generation: "Generation") -> None:
        self._generation = generation
        self._book_ids = [entry.id for entry in generation.manifest.books]
        self._passages: dict[str, PassageFile] = {}
        self._vectors: dict[str, VectorFile] = {}

    def lexical(
        self,
        words: Mapping[str, float],
        books: Collection[str] | None = None,
        limit: int = 20,
        context_weight: float = CONTEXT_WEIGHT,
    ) -> list[tuple[Passage, float]]:
        """Passages by BM25. Each key of `words` is a word or an exact phrase, and its value a boost."""
        return self._resolve(self._words.search(words, books, limit, context_weight))

    def dense(
        self, question: str, books: Collection[str] | None = None, limit: int = 20
    ) -> list[tuple[Passage, float]]:
        """Passages by the cosine of their vectors with the question's."""
        from kg.models import embedder
        from kg.search.meaning import nearest

        files = {book: self._vector_file(book) for book in self._book_ids if books is None or book in books}
        if not files:
            return []
        model = embedder()
        self._generation.manifest.require_embedder(model.name, model.fingerprint)
        return self._resolve(nearest(model.embed_question(question), files, limit))

    def frequency(self, word: str, books: Collection[str] | None = None) -> int:
        """The number of passages with this word or phrase, in any inflection, in their text or context."""
        return self._words.frequency(word, books)

    def passages(self, book_id: str) -> Sequence[Passage]:
        if book_id not in self._passages:
            with reporting_damage():
                self._passages[book_id] = PassageFile(self._generation.book_folder(book_id))
        return self._passages[book_id]

    def vectors(self, book_id: str) -> "NDArray[np.float32]":
        """A unit vector for each of `passages(book_id)`, or zeros for one that is not embedded."""
        return self._vector_file(book_id).for_every_passage(len(self.passages(book_id)))

    @cached_property
    def _words(self) -> WordIndex:
        with reporting_damage():
            return WordIndex(self._generation.words_folder, self._book_ids)

    def _vector_file(self, book_id: str) -> "VectorFile":
        if book_id not in self._vectors:
            from kg.search.meaning import VectorFile

            with reporting_damage():
                self._vectors[book_id] = VectorFile(self._generation.book_folder(book_id))
        return self._vectors[book_id]

    def _resolve(self, hits: Iterable[Hit]) -> list[tuple[Passage, float]]:
        return [(self.passages(hit.book)[hit.number], hit.score) for hit in hits]
