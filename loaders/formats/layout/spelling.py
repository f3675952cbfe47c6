"""Rejoin wrapped lines, letting the book's own spelling say whether a hyphen at a line's end belongs to the word."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from loaders.formats.layout.page import Page

_PUNCTUATION = ".,;:!?()[]\"'“”‘’*"
_BROKEN_AFTER_DASH = re.compile(r"\w[-‐–—]$")
_SHORTEST_WORD = 3


class Spelling:
    def __init__(self, pages: Iterable[Page]) -> None:
        self._counts = Counter(_bare(word.text) for page in pages for word in page.words)

    def join(self, lines: list[str]) -> str:
        joined = [self._line_end(line, following) for line, following in pairwise(lines)]
        return "".join([*joined, *lines[-1:]])

    def _line_end(self, line: str, following: str) -> str:
        if line.endswith("\xad"):
            return line[:-1]
        if not _BROKEN_AFTER_DASH.search(line[-2:]):
            return line + " "
        head, tail = line.rpartition(" ")[2][:-1], following.partition(" ")[0]
        return line[:-1] if line[-1] in "-‐" and self._is_one_word(head, tail) else line

    def _is_one_word(self, head: str, tail: str) -> bool:
        if not (head[-1].isalpha() and tail[:1].isalpha()):
            return False
        first, second = _bare(head), _bare(tail)
        closed, hyphenated = self._counts[first + second], self._counts[f"{first}-{second}"]
        if closed or hyphenated:
            return closed > hyphenated
        # Unseen either way: "Alkali-Borax" and "cross-cut" are two words each, "loco-motive" is one.
        is_compound = len(first) >= _SHORTEST_WORD and self._counts[first] > 0
        return tail[0].islower() and not is_compound


def _bare(word: str) -> str:
    return word.strip(_PUNCTUATION).lower()
