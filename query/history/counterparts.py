"""Which rule of one book is which rule of another.

Letters shift between editions, so a number alone settles nothing. Rules are matched by meaning and shared words, helped
by changing the same base rule, being filed under the same number, and standing in sections of the same name.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kg.search.words import stems
from query.desk import Desk
from query.names import BookNames

_SAME_RULE = 1.12  # the least likeness of counterparts
_WORDS_WEIGHT, _SAME_BASE, _SAME_NUMBER, _SAME_SECTION = 0.5, 0.15, 0.1, 0.03


class Profile(NamedTuple):
    rule: str
    vector: NDArray[np.float32]
    words: frozenset[str]
    changes: frozenset[str]  # the numbers of base rules
    heads: frozenset[str]  # its numbers without their letters
    section: str


def profiles(desk: Desk, book: BookNames) -> list[Profile]:
    search, graph = desk.snapshot.search, desk.graph
    passages, vectors = search.passages(book.id), search.vectors(book.id)
    parts = defaultdict(list)
    for position, passage in enumerate(passages):
        if passage.rule:
            parts[passage.rule].append((position, passage.text))
    changed = defaultdict(set)
    amending = "?rule eli:amends|eli:repeals ?base . ?base rk:numberKey ?key"
    for rule, number in graph.select(f"SELECT ?rule ?key {{ {amending} }}"):
        changed[rule].add(number)
    found = []
    for rule, own in parts.items():
        vector = vectors[[position for position, _ in own]].sum(axis=0)
        found.append(
            Profile(
                rule,
                vector / (np.linalg.norm(vector) or 1),
                frozenset(word for _, text in own for word in stems(text) if len(word) > 3),
                frozenset(changed[rule]),
                frozenset(_head(number) for number in graph.objects(rule, "numberKey")),
                desk.label(graph.objects(rule, "section")[0]),
            )
        )
    return found


def likeness(one: Profile, other: Profile) -> float:
    shared = len(one.words & other.words) / max(1, len(one.words | other.words))
    return (
        float(one.vector @ other.vector)
        + _WORDS_WEIGHT * shared
        + _SAME_BASE * bool(one.changes & other.changes)
        + _SAME_NUMBER * bool(one.heads & other.heads)
        + _SAME_SECTION * (one.section == other.section)
    )


def counterpart(profile: Profile, among: list[Profile]) -> Profile | None:
    nearest = max(among, key=lambda other: likeness(profile, other), default=None)
    return nearest if nearest and likeness(profile, nearest) >= _SAME_RULE else None


def pair_up(earlier: list[Profile], later: list[Profile]) -> dict[str, str]:
    """Each later rule's earlier self. The likest pairs are settled first, and no rule is used twice."""
    rated = sorted(((likeness(old, new), old.rule, new.rule) for old in earlier for new in later), reverse=True)
    pairs: dict[str, str] = {}
    taken = set()
    for rating, old, new in rated:
        if rating >= _SAME_RULE and new not in pairs and old not in taken:
            pairs[new] = old
            taken.add(old)
    return pairs


def _head(number: str) -> str:
    return next((part for part in number.split("-") if part[:1].isdecimal()), number)
