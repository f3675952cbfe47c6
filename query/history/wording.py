"""The words that differ between two texts."""

import re
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

_NUMBER = r"(?:[A-Z]{1,2}-)?\d{1,4}(?:\.\d{1,3}){0,3}(?:-?[A-Z]\b| ?\(\w{1,2}\))?"
_RULE_NUMBER = re.compile(rf"\A(?i:rules? |item )?{_NUMBER}(?:(?:, | and ){_NUMBER}){{0,6}}\.(?:--|[ —])")


class Change(NamedTuple):
    kind: Literal["same", "dropped", "added"]
    text: str


def word_diff(earlier: str, later: str) -> tuple[Change, ...]:
    """Case and punctuation, which scans get wrong most, do not count as a difference. Nor does a rule's own number."""
    old, new = (_RULE_NUMBER.sub("", text).split() for text in (earlier, later))
    changes = []
    for tag, a, b, c, d in SequenceMatcher(None, _bare(old), _bare(new), autojunk=False).get_opcodes():
        if tag == "equal":
            changes.append(Change("same", " ".join(new[c:d])))
        else:
            changes += [Change("dropped", " ".join(old[a:b])), Change("added", " ".join(new[c:d]))]
    return tuple(change for change in changes if change.text)


def differs(changes: tuple[Change, ...]) -> bool:
    return any(change.kind != "same" for change in changes)


def shared_share(changes: tuple[Change, ...]) -> float:
    """How much of two texts is in both: 1 for the same words, 0 for none."""
    sizes = [(len(change.text.split()) * (1 + (change.kind == "same")), change.kind) for change in changes]
    return sum(size for size, kind in sizes if kind == "same") / max(1, sum(size for size, _ in sizes))


def marked(changes: tuple[Change, ...]) -> str:
    """As `git diff --word-diff` prints them."""
    marks = {"same": "{}", "dropped": "[-{}-]", "added": "{{+{}+}}"}
    return " ".join(marks[change.kind].format(change.text) for change in changes)


def _bare(words: list[str]) -> list[str]:
    return [re.sub(r"(?<!\d)\W|\W(?!\d)", "", word.lower()) for word in words]
