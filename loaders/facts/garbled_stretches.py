"""The stations of a stretch that was printed sideways, where a scanner turns words over: "ot xaroB Alkali"."""

import re
from collections.abc import Iterable

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

# Letters that are taken for one another when a word stands on its head.
_ALIKE = str.maketrans("dpquif", "bbbnlt")
_JOINT = re.compile(r"to|ot|fro")
_LETTERS_PER_SLIP = 3
_MOST_WORDS = 8


class StretchMender:
    """Matches words to a book's stations or, failing those, to names that other rows of the table print plainly."""

    def __init__(self, stations: Iterable[str], labels: Iterable[str]) -> None:
        self._stations = _by_outline(stations)
        joined = (label.split() for label in labels if _JOINT.fullmatch("".join(label.split()[1:2])))
        self._printed = _by_outline(word for words in joined for word in words if word.istitle())

    def ends(self, label: str) -> tuple[str, ...]:
        """The stations that its words can only be, in printed order."""
        words = [word for word in label.split()[:_MOST_WORDS] if not _JOINT.fullmatch(word)]
        names = (_nearest(word, self._stations) or _nearest(word, self._printed) for word in words)
        return tuple(dict.fromkeys(filter(None, names)))


def _outline(word: str) -> str:
    return "".join(filter(str.isalpha, word.lower())).translate(_ALIKE)


def _by_outline(names: Iterable[str]) -> dict[str, set[str]]:
    """A word stands for the station that it is the whole name of, or else for those that it is part of."""
    whole: dict[str, set[str]] = {}
    parts: dict[str, set[str]] = {}
    for name in names:
        for word in name.split():
            (parts if " " in name else whole).setdefault(_outline(word), set()).add(name)
    return parts | whole


def _nearest(word: str, names: dict[str, set[str]]) -> str | None:
    outline = _outline(word if word[0].isupper() else word[::-1])
    slips = len(outline) // _LETTERS_PER_SLIP
    near = process.extract(outline, names.keys(), scorer=Levenshtein.distance, score_cutoff=slips, limit=None)
    nearest = {name for other, distance, _ in near if distance == near[0][1] for name in names[other]}
    return nearest.pop() if len(nearest) == 1 else None
