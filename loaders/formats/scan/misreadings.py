"""Tesseract's habitual slips, where the word can only be one thing. No digit is ever changed for another."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

_SPECKS = "_©®«»"
_SLIPS = (
    (re.compile(r"[-—]{2,}"), "—"),
    (re.compile(r"^[I1](?=bs\b)"), "l"),
    (re.compile(r"^1(?=[nfs]$)"), "i"),
    (re.compile(r"\bA[Il]{2}\b"), "All"),
    (re.compile(r"(?<=\d)(?=to\b)|(?<=\bto)(?=\d)"), " "),
)
_NAME_AND_TO = re.compile(r"([A-Z][a-z]{2,})to")
_BEFORE_A_NUMBER = ("no.", "nos.", "track", "tracks", "column", "rule")


def is_speck(text: str) -> bool:
    return not text.strip(_SPECKS)


def mend(words: Sequence[str]) -> list[str]:
    """A run's words, one for one."""
    mended: list[str] = []
    for word in words:
        text = word.strip(_SPECKS)
        for slip, right in _SLIPS:
            text = slip.sub(right, text)
        if text == "|" and mended and mended[-1].lower() in _BEFORE_A_NUMBER:
            text = "1"
        mended.append(text)
    return mended


def lost_spaces(words: Sequence[str]) -> dict[str, str]:
    """Words of a whole book that are two run together, as shown by the book's having them apart more often."""
    counts, pairs = Counter(words), Counter(pairwise(words))
    parted = {
        first + second: f"{first} {second}"
        for (first, second), count in pairs.items()
        if first.isalpha() and second.isalpha() and second.islower() and count > counts[first + second] > 0
    }
    for word, count in counts.items():
        if (found := _NAME_AND_TO.fullmatch(word)) and counts[found[1]] >= count:
            parted[word] = f"{found[1]} to"
    return parted
