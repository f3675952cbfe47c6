"""Texts as unit vectors, whose dot product says how near they are in meaning."""

from collections.abc import Sequence

import numpy as np

from kg.models.cached import ORIGINAL, Card, Model
from kg.models.reference import load_reference
from kg.models.session import Session, Vectors
from kg.models.windows import Window, Windows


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
        return self._embed(self._card.question_prefix, [text]).reshape(self.dimensions)

    def embed_passages(self, texts: Sequence[str]) -> Vectors:
        """One row for each text. A row depends on its own text alone."""
        return self._embed(self._card.passage_prefix, texts)

    def _embed(self, prefix: str, texts: Sequence[str]) -> Vectors:
        """A text too long for the model is the mean of its windows, weighted by their lengths."""
        totals = np.zeros((len(texts), self.dimensions), np.float32)
        windows = [(row, window) for row, text in enumerate(texts) for window in self._windows.single(prefix, text)]
        if windows:
            vectors = _unit(self._run([window for _, window in windows]))
            for (row, window), vector in zip(windows, vectors, strict=True):
                totals[row] += len(window.tokens) * vector
        return _unit(totals)

    def _run(self, windows: list[Window]) -> Vectors:
        if self._session:
            return self._session.run([window.tokens for window in windows])
        rows = [self._reference.encode(text, prompt=prefix, show_progress_bar=False) for prefix, text, _ in windows]
        return np.array(rows, np.float32)


def _unit(rows: Vectors) -> Vectors:
    lengths: Vectors = np.linalg.norm(rows, axis=1, keepdims=True).clip(min=1e-12)
    return rows / lengths
