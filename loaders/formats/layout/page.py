"""What is printed on a page, and how words fall into lines and phrases."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

# In ems.
ASCENT = 0.7
_SAME_BASELINE = 0.3
_WIDEST_SPACE = 0.85
_WIDEST_UNSPACED_GAP = 0.4
_WIDEST_SENTENCE_SPACE = 1.3

_SENTENCE_END = re.compile(r"[a-z]{2}[.?!:;][\"”)]?$")


class Word(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool = False
    # False where the file spells out its spaces and has none before this word: it starts a line or a cell.
    spaced: bool = True

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return self.baseline - self.size * ASCENT / 2


class Ruling(NamedTuple):
    """A printed line, `at` one position on one axis and from `start` to `end` on the other."""

    at: float
    start: float
    end: float


@dataclass(frozen=True)
class Page:
    number: int
    width: float
    height: float
    words: Sequence[Word]
    horizontals: Sequence[Ruling] = ()
    verticals: Sequence[Ruling] = ()
    in_drawn_order: bool = False  # whether `words` come as the file draws them, which is nearly always as they are read


@dataclass(frozen=True)
class Phrase:
    """Words on one baseline, from left to right."""

    words: tuple[Word, ...]

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def width(self) -> float:
        return self.right - self.left

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def baseline(self) -> float:
        return median(word.baseline for word in self.words)

    @cached_property
    def size(self) -> float:
        return median(word.size for word in self.words)

    def split(self) -> list["Phrase"]:
        """The pieces between gaps that are wider than a space."""
        pieces = [[self.words[0]]]
        for before, word in pairwise(self.words):
            if word.left - before.right > _widest_space(before, word) * max(before.size, word.size):
                pieces.append([])
            pieces[-1].append(word)
        return [Phrase(tuple(piece)) for piece in pieces]


def _widest_space(before: Word, word: Word) -> float:
    if not word.spaced:
        return _WIDEST_UNSPACED_GAP
    return _WIDEST_SENTENCE_SPACE if _SENTENCE_END.search(before.text) else _WIDEST_SPACE


def baselines(words: Iterable[Word]) -> list[Phrase]:
    """The words on each baseline, from the top down."""
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if not rows or word.baseline - rows[-1][0].baseline > _SAME_BASELINE * word.size:
            rows.append([])
        rows[-1].append(word)
    return [Phrase(tuple(sorted(row, key=lambda word: word.left))) for row in rows]


def phrases(words: Iterable[Word]) -> list[Phrase]:
    return [phrase for row in baselines(words) for phrase in row.split()]


def clusters(values: Iterable[float], tolerance: float) -> list[list[float]]:
    """Values in rising order, grouped with those that are nearly the same."""
    groups: list[list[float]] = []
    for value in sorted(values):
        if not groups or value - groups[-1][0] > tolerance:
            groups.append([])
        groups[-1].append(value)
    return groups
