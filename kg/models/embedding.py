"""Texts as unit vectors, whose dot product says how near they are in meaning."""

from collections.abc import Sequence

import numpy as np
from tokenizers import Encoding

from kg.models.cached import ORIGINAL, Card, Model
from kg.models.reference import load_reference
from kg.models.session import Session, Vectors, on_all_cores
from kg.models.windows import Windows


class Embedder:
    def __init__(self, model: Model, card: Card) -> None:
        self.name = model.name
        self.fingerprint = card.fingerprint
        self.dimensions = card.dimensions
        self._card = card
        self._windows = Windows(model, card.max_tokens)
        self._session = Session(model) if card.runtime == "onnx" else None
        if self._session is None:
            self._reference = load_reference(model.role, str(model.folder / ORIGINAL))

    def embed_question(self, text: str) -> Vectors:
        return self._embed(self._card.question_prefix, text)

    def embed_passages(self, texts: Sequence[str]) -> Vectors:
        """One row for each text. A row depends on its own text alone."""

        def embed(text: str) -> Vectors:
            return self._embed(self._card.passage_prefix, text)

        rows = on_all_cores(embed, texts) if self._session else [embed(text) for text in texts]
        return np.array(rows, np.float32).reshape(len(texts), self.dimensions)

    def _embed(self, prefix: str, text: str) -> Vectors:
        """A text too long for the model is the mean of its pieces, weighted by their lengths."""
        total = np.zeros(self.dimensions, np.float32)
        for piece, encoding in self._windows.single(prefix, text):
            total += len(encoding) * _unit(self._run(prefix, piece, encoding))
        return _unit(total)

    def _run(self, prefix: str, piece: str, encoding: Encoding) -> Vectors:
        if self._session:
            return self._session.run(encoding)
        return np.asarray(self._reference.encode(piece, prompt=prefix, show_progress_bar=False), np.float32)


def _unit(vector: Vectors) -> Vectors:
    return vector / np.float32(np.linalg.norm(vector) or 1)
