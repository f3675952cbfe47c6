"""How well each of some texts answers a question."""

from collections.abc import Sequence

from tokenizers import Encoding

from kg.models.cached import ORIGINAL, Card, Model
from kg.models.reference import load_reference, reference_logits
from kg.models.session import Session, on_all_cores
from kg.models.windows import Windows


class Reranker:
    def __init__(self, model: Model, card: Card) -> None:
        self._windows = Windows(model, card.max_tokens)
        self._session = Session(model) if card.runtime == "onnx" else None
        if self._session is None:
            self._reference = load_reference(model.role, str(model.folder / ORIGINAL))

    def score(self, question: str, texts: Sequence[str]) -> list[float]:
        """A raw logit for each text, whatever the others are. A text too long to fit scores as its best piece."""

        def best(text: str) -> float:
            return max(self._run(*window) for window in self._windows.paired(question, text))

        # Longest first, so that no core is left to finish a long text alone.
        distinct = sorted(set(texts), key=len, reverse=True)
        logits = on_all_cores(best, distinct) if self._session else [best(text) for text in distinct]
        scores = dict(zip(distinct, logits, strict=True))
        return [scores[text] for text in texts]

    def _run(self, question: str, piece: str, encoding: Encoding) -> float:
        if self._session:
            return float(self._session.run(encoding)[0])
        return reference_logits(self._reference, question, [piece])[0]
