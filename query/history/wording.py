"""The words that differ between two texts."""

import re
from difflib import SequenceMatcher
from typing import Literal, NamedTuple


class Change(NamedTuple):
    kind: Literal["same", "dropped", "added"]
    text: str


def word_diff(earlier: str, later: str) -> tuple[Change, ...]:
    """Case and punctuation, which scans get wrong most, do not count as a difference."""
    old, new = earlier.split(), later.split()
    changes = []
    for tag, a, b, c, d in SequenceMatcher(None, _bare(old), _bare(new), autojunk=False).get_opcodes():
        if tag == "equal":
            changes.append(Change("same", " ".join(new[c:d])))
        else:
            changes += [Change("dropped", " ".join(old[a:b])), Change("added", " ".join(new[c:d]))]
    return tuple(change for change in changes if change.text)


def differs(changes: tuple[Change, ...]) -> bool:
    return any(change.kind != "same" for change in changes)


def marked(changes: tuple[Change, ...]) -> str:
    """As `git diff --word-diff` prints them."""
    marks = {"same": "{}", "dropped": "[-{}-]", "added": "{{+{}+}}"}
    return " ".join(marks[change.kind].format(change.text) for change in changes)


def _bare(words: list[str]) -> list[str]:
    return [re.sub(r"(?<!\d)\W|\W(?!\d)", "", word.lower()) for word in words]
