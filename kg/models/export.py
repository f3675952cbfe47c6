"""Fetch models with sentence-transformers and export them. Run as a child process, with the roles as arguments."""

import hashlib
import json
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from filelock import FileLock

from kg.errors import ModelError
from kg.models.cached import CARD, DEFAULTS, ORIGINAL, TOKENIZER, Card, Model, chosen, first_line

HUB_PATIENCE = 10  # seconds
LONGEST_WINDOW = 512  # tokens; attention costs the square of it
LEAST_COSINE = 0.98
MOST_LOGIT_ERROR = 1.0
PROBE_QUESTION = "How fast may a freight train run through the tunnel?"
PROBE_PASSAGES = (
    "Freight trains must not exceed 15 miles per hour through the tunnel.",
    "Enginemen will sound one long blast of the whistle before crossing the river bridge at Alder.",
    "Yard limits",
)


def export(model: Model) -> None:
    """Make the model's export appear in the cache, whole or not at all."""
    draft = model.folder.with_name("draft")
    try:
        with FileLock(model.folder.with_name("export.lock")):
            if model.is_exported():
                return
            reference = _fetch(model)
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            _write(model._replace(folder=draft), reference)
            _flush(draft)
            shutil.rmtree(model.folder, ignore_errors=True)
            draft.rename(model.folder)
    except OSError as error:
        raise ModelError(
            f"Cannot write the {model.role} to {draft.parent}: {error.strerror or first_line(error)}. "
            "Set RAILKG_CACHE to a folder with room."
        ) from error


def _fetch(model: Model) -> Any:
    if os.path.isdir(model.name):
        return _load(model, offline=True)
    if _is_downloaded(model):
        try:
            return _load(model, offline=True)
        except ModelError:
            pass  # an interrupted download, which the hub can complete
    _require_hub(model)
    return _load(model, offline=False)


def _is_downloaded(model: Model) -> bool:
    from huggingface_hub import try_to_load_from_cache

    try:
        return isinstance(try_to_load_from_cache(model.name, "config.json"), str)
    except ValueError as error:
        raise ModelError(f"{model.variable} is neither a folder nor a model's name: {model.name}") from error


def _require_hub(model: Model) -> None:
    """Ask once, before the slow import: left to itself, the loader retries for minutes."""
    from huggingface_hub import get_hf_file_metadata, hf_hub_url

    try:
        get_hf_file_metadata(hf_hub_url(model.name, "config.json"), timeout=HUB_PATIENCE)
    except Exception as error:  # the HTTP client's errors share no base with the hub's
        raise ModelError(
            f"The {model.role} {model.name} is not on this machine and cannot be downloaded ({type(error).__name__}). "
            f"Run this once with a network connection, or set {model.variable} to a folder that holds the model."
        ) from error


def _load(model: Model, offline: bool) -> Any:
    from kg.models.reference import load_reference

    try:
        return load_reference(model.role, model.name, offline)
    except Exception as error:  # a foreign folder can fail in any way
        raise ModelError(f"Cannot load {model.name} as the {model.role}: {first_line(error)}") from error


def _write(model: Model, reference: Any) -> None:
    from kg.models.bert import write_graph

    reference.tokenizer.backend_tokenizer.save(str(model.folder / TOKENIZER))
    card = _describe(model, reference)
    if not (write_graph(reference, model.folder) and _agrees(model, card, reference)):
        reference.save(str(model.folder / ORIGINAL))
        card = card._replace(runtime="sentence-transformers")
    (model.folder / CARD).write_text(json.dumps(card._asdict(), indent=1), encoding="utf-8")


def _describe(model: Model, reference: Any) -> Card:
    prefixes = _prefixes(model, reference)
    fingerprint = hashlib.sha256(repr(prefixes).encode())
    for name, tensor in sorted(reference[0].auto_model.named_parameters()):
        if not name.startswith("pooler."):  # filled at random where a checkpoint has none
            fingerprint.update(tensor.detach().float().numpy().tobytes())
    dimensions = len(reference.encode(PROBE_QUESTION)) if model.role == "embedder" else 1
    max_tokens = min(reference.max_seq_length or LONGEST_WINDOW, LONGEST_WINDOW)
    return Card(fingerprint.hexdigest()[:16], "onnx", max_tokens, dimensions, *prefixes)


def _prefixes(model: Model, reference: Any) -> tuple[str, str]:
    if model.role == "reranker":
        return "", ""
    prompts = reference.prompts
    declared = prompts.get("query") or "", prompts.get("document") or prompts.get("passage") or ""
    # The E5 family was trained with prefixes that its configuration does not declare.
    if not any(declared) and re.search(r"(?<![a-z0-9])e5-", model.name.lower()):
        return "query: ", "passage: "
    return declared


def _agrees(model: Model, card: Card, reference: Any) -> bool:
    """Whether the export gives what sentence-transformers gives, on this processor."""
    from kg.models.embedding import Embedder
    from kg.models.reference import reference_logits
    from kg.models.reranking import Reranker

    if model.role == "embedder":
        expected = reference.encode(list(PROBE_PASSAGES), prompt=card.passage_prefix, normalize_embeddings=True)
        cosines = (Embedder(model, card).embed_passages(PROBE_PASSAGES) * expected).sum(axis=1)
        return bool(cosines.min() >= LEAST_COSINE)
    logits = reference_logits(reference, PROBE_QUESTION, PROBE_PASSAGES)
    scores = Reranker(model, card).score(PROBE_QUESTION, PROBE_PASSAGES)
    return all(abs(score - logit) <= MOST_LOGIT_ERROR for score, logit in zip(scores, logits, strict=True))


def _flush(folder: Path) -> None:
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("rb") as file:
                os.fsync(file.fileno())


def main(roles: list[str]) -> int:
    for role in sorted(DEFAULTS.keys() & roles, key=roles.index):
        try:
            export(chosen(role))
        except ModelError as error:
            print(error)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
