"""How well each of some texts answers a question."""

from collections.abc import Sequence

from kg.models.cached import ORIGINAL, Card, Model
from kg.models.reference import load_reference, reference_logits
from kg.models.session import Session
from kg.models.windows import Window, Windows


class Reranker:
    def __init__(self, model: Model, card: Card) -> None:
        self._windows = Windows(model, card.max_tokens)
        self._session = Session(model) if card.runtime == "onnx" else None
        if self._session is None:
            self._reference = load_reference(model.role, str(model.folder / ORIGINAL))

    def score(self, question: str, texts: Sequence[str]) -> list[float]:
        """A raw logit for each text, whatever the others are. A text too long to fit scores as its best piece."""
        windows = [(text, window) for text in dict.fromkeys(texts) for window in self._windows.paired(question, text)]
        best: dict[str, float] = {}
        for (text, _), logit in zip(windows, self._run([window for _, window in windows]), strict=True):
            best[text] = max(logit, best.get(text, logit))
        return [best[text] for text in texts]

    def _run(self, windows: list[Window]) -> list[float]:
        if not windows:
            return []
        if self._session:
            return [float(logit) for (logit,) in self._session.run([window.tokens for window in windows])]
        return [reference_logits(self._reference, question, [text])[0] for question, text, _ in windows]
