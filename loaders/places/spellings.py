"""Telling a misspelt name from a different place with a near name."""

from collections import Counter
from dataclasses import dataclass, field

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

_SHORTEST = 5  # below this, real names differ by one letter too often
_LONG = 7  # from here two slips are allowed, after a common beginning
_MOST_BLOCKS = 2  # a misspelling is not repeated throughout a book


@dataclass
class Sightings:
    """Where one spelling key stands in a book."""

    printed: Counter[str] = field(default_factory=Counter)
    blocks: set[str] = field(default_factory=set)
    sections: set[str] = field(default_factory=set)
    passages: set[str] = field(default_factory=set)


def misspellings(seen: dict[str, Sightings]) -> dict[str, str]:
    """The right key for each misspelt one."""
    keys = list(seen)
    found = {}
    for key, rare in seen.items():
        if len(key) < _SHORTEST or len(rare.blocks) > _MOST_BLOCKS:
            continue
        close = process.extract(key, keys, scorer=Levenshtein.distance, score_cutoff=2, limit=None)
        near = [other for other, slips, _ in close if other != key and _could_be_slip(key, other, int(slips))]
        commoner = [other for other in near if _outweighs(seen[other], rare, other.endswith(key))]
        # Among a family of like names, such as numbered mines, none is a slip for another.
        if len(commoner) == 1 and all(len(seen[other].blocks) == 1 for other in near if other not in commoner):
            found[key] = commoner[0]
    return {wrong: right for wrong, right in found.items() if right not in found}


def _could_be_slip(key: str, other: str, slips: int) -> bool:
    return slips == 1 or (len(key) == len(other) >= _LONG and key[:-2] == other[:-2])


def _outweighs(common: Sightings, rare: Sightings, clipped: bool) -> bool:
    """Two names in one sentence or row are two places, and so are two that never share a part of the book."""
    apart = common.passages & rare.passages or not common.sections & rare.sections
    return not apart and (clipped or len(common.blocks) > len(rare.blocks))
