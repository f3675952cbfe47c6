"""Tesseract's habitual slips, where the word can only be one thing. No digit is ever changed for another."""

import re
from collections.abc import Sequence

_SPECKS = "_©®«»"
_SLIPS = (
    (re.compile(r"[-—]{2,}"), "—"),
    (re.compile(r"^[I1](?=bs\b)"), "l"),
    (re.compile(r"^1(?=[nfs]$)"), "i"),
    (re.compile(r"\bA[Il]{2}\b"), "All"),
    (re.compile(r"(?<=\d)(?=to\b)|(?<=\bto)(?=\d)"), " "),
)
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
