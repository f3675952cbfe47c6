"""The embedder and the reranker, each loaded once in a process and only when first wanted."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

from kg.errors import ModelError
from kg.models.cached import Model, Role, chosen, exported

if TYPE_CHECKING:
    from kg.models.embedding import Embedder
    from kg.models.reranking import Reranker

__all__ = ["embedder", "is_ready", "preload", "reranker"]

_LOADING = {"embedder": threading.Lock(), "reranker": threading.Lock()}


def embedder() -> "Embedder":
    """The model that RAILKG_EMBEDDER names, or the default. Its first use on a machine fetches and exports it."""
    with _LOADING["embedder"]:
        return _embedder(chosen("embedder"))


def reranker() -> "Reranker":
    """The model that RAILKG_RERANKER names, or the default. Its first use on a machine fetches and exports it."""
    with _LOADING["reranker"]:
        return _reranker(chosen("reranker"))


def is_ready() -> bool:
    """Whether both models are exported, so that using them needs no network and no long wait."""
    return chosen("embedder").is_exported() and chosen("reranker").is_exported()


def preload() -> None:
    """Start loading the exported models in the background. A failure is left for the first real use to report."""
    loaders: dict[Role, Callable[[], object]] = {"embedder": embedder, "reranker": reranker}
    for role, load in loaders.items():
        if chosen(role).is_exported():
            # Not a daemon: onnxruntime aborts the process if the interpreter ends while it is loading.
            threading.Thread(target=_quietly, args=(load,), name=f"load-{role}").start()


def _quietly(load: Callable[[], object]) -> None:
    with suppress(ModelError):
        load()


@cache
def _embedder(model: Model) -> "Embedder":
    card = exported(model)
    from kg.models.embedding import Embedder

    return Embedder(model, card)


@cache
def _reranker(model: Model) -> "Reranker":
    card = exported(model)
    from kg.models.reranking import Reranker

    return Reranker(model, card)
