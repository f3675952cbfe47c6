"""Which models are wanted, and their exports in the user's cache."""

import json
import os
import re
import sys
import zlib
from pathlib import Path
from typing import Literal, NamedTuple

from kg.errors import ModelError

Role = Literal["embedder", "reranker"]

DEFAULTS: dict[Role, str] = {"embedder": "intfloat/e5-small-v2", "reranker": "cross-encoder/ms-marco-MiniLM-L6-v2"}
EXPORT_VERSION = 3
CARD, GRAPH, WEIGHTS, TOKENIZER = "card.json", "model.onnx", "weights.bin", "tokenizer.json"
ORIGINAL = "original"  # a copy of a model that would not export


class Card(NamedTuple):
    """What running an exported model needs to know."""

    fingerprint: str  # of the weights and prefixes: the same on every machine, whatever the model is called
    runtime: Literal["onnx", "sentence-transformers"]
    max_tokens: int
    dimensions: int
    question_prefix: str = ""
    passage_prefix: str = ""


class Model(NamedTuple):
    role: Role
    name: str  # on the Hugging Face hub, or a folder
    folder: Path  # of its export

    @property
    def variable(self) -> str:
        return f"RAILKG_{self.role.upper()}"

    def is_exported(self) -> bool:
        return os.path.exists(self.folder / CARD)

    def damaged(self, cause: object) -> ModelError:
        return ModelError(f"Cannot load the {self.role} ({first_line(cause)}). Delete {self.folder} and try again.")


def cache_folder() -> Path:
    if named := os.environ.get("RAILKG_CACHE"):
        return Path(named).expanduser().absolute()
    from platformdirs import user_cache_path

    return user_cache_path("railkg")


def chosen(role: Role) -> Model:
    name = os.path.expanduser(os.environ.get(f"RAILKG_{role.upper()}") or DEFAULTS[role])
    state = ""
    if os.path.isdir(name):
        name = os.path.realpath(name)
        state = _state_of(Path(name))
    readable = re.sub(r"[^A-Za-z0-9.-]+", "-", os.path.basename(name))[:60]
    checksum = zlib.crc32(os.fsencode(name + state))
    return Model(role, name, cache_folder() / "models" / f"{role}-{readable}-{checksum:08x}-v{EXPORT_VERSION}")


def exported(model: Model) -> Card:
    """The card of the model's export, which is made now if there is none."""
    if not model.is_exported():
        _export(model)
    try:
        return Card(**json.loads((model.folder / CARD).read_bytes()))
    except (OSError, ValueError, TypeError) as error:
        raise model.damaged(error) from error


def first_line(cause: object) -> str:
    return str(cause).strip().partition("\n")[0][:200] or type(cause).__name__


def _state_of(folder: Path) -> str:
    """Text that changes when a model is retrained in place."""
    files = sorted(path for path in folder.glob("*") if path.is_file())
    return repr([(path.name, path.stat().st_size, path.stat().st_mtime_ns) for path in files])


def _export(model: Model) -> None:
    """Export in a child process, so that torch's memory goes with it. The other model shares the slow import."""
    import subprocess

    roles = [model.role, *(role for role in DEFAULTS if role != model.role)]
    search_path = os.pathsep.join(os.path.abspath(entry) for entry in [str(Path(__file__).parents[2]), *sys.path[1:]])
    child = subprocess.run(
        [sys.executable, "-P", "-m", "kg.models.export", *roles],
        env={**os.environ, "PYTHONPATH": search_path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if not model.is_exported():
        said = (child.stdout.strip() or child.stderr.strip()).rpartition("\n")[2]
        raise ModelError(said or f"Preparing the {model.role} {model.name} stopped with status {child.returncode}.")
