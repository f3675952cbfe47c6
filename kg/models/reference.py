"""The models as sentence-transformers runs them: what exports are held to, and what runs a model that has none."""

from collections.abc import Sequence
from typing import Any

from kg.models.cached import Role


def load_reference(role: Role, name: str, offline: bool = True) -> Any:
    from sentence_transformers import CrossEncoder, SentenceTransformer
    from transformers.utils.logging import disable_progress_bar

    disable_progress_bar()
    loader = SentenceTransformer if role == "embedder" else CrossEncoder
    return loader(name, device="cpu", local_files_only=offline)


def reference_logits(reference: Any, question: str, texts: Sequence[str]) -> list[float]:
    from torch.nn import Identity

    pairs = [(question, text) for text in texts]
    logits = reference.predict(pairs, activation_fn=Identity(), batch_size=1, show_progress_bar=False)
    return [float(logit) for logit in logits]
