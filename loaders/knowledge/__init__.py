"""General railroad knowledge, kept as TOML so that a user can extend it.

A file of the same name in the folder that RAILKG_KNOWLEDGE names is merged in: lists grow, other values are replaced.
"""

import os
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from loaders.errors import RailkgError


@cache
def load(name: str) -> dict[str, Any]:
    """The bundled file `name`.toml with the user's additions. Callers share the result and must not change it."""
    known = _read(Path(__file__).with_name(f"{name}.toml"))
    folder = os.environ.get("RAILKG_KNOWLEDGE")
    if folder and (own := Path(folder) / f"{name}.toml").exists():
        return _merge(known, _read(own))
    return known


def _read(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise RailkgError(f"Cannot read {path}: {error}") from error


def _merge(known: dict[str, Any], added: dict[str, Any]) -> dict[str, Any]:
    merged = dict(known)
    for key, value in added.items():
        match merged.get(key), value:
            case dict(mine), dict(theirs):
                merged[key] = _merge(mine, theirs)
            case list(mine), list(theirs):
                merged[key] = mine + theirs
            case _:
                merged[key] = value
    return merged
