"""One key for the many ways of writing an engine class."""

import re
from functools import cache

from loaders.knowledge import load

_GENERIC = frozenset({"class", "classes", "type", "series", "engine", "engines", "locomotive", "locomotives"})


def class_key(label: str) -> str:
    """ "K-4", "K4" and "k 4 class" share a key, and so do "Mikado" and "2-8-2"."""
    return plain_key(next(iter(other_names(label)), label))


def plain_key(label: str) -> str:
    return "-".join(word for word in re.findall(r"[a-z]+|\d+", label.lower()) if word not in _GENERIC)


def other_names(label: str) -> list[str]:
    """Every known name for what a label names."""
    return _groups().get(plain_key(label), [])


def nicknames(railroad: str | None) -> dict[str, list[str]]:
    """A railroad's nicknames, each with the labels that it stands for."""
    return dict(load("engine_names")["nicknames"].get(railroad or "", {}))


def weight_rank(key: str) -> int | None:
    order = [class_key(name) for name in load("engine_names")["lightest_first"]]
    return order.index(key) if key in order else None


@cache
def _groups() -> dict[str, list[str]]:
    return {plain_key(name): names for names in load("engine_names")["same"] for name in names}
