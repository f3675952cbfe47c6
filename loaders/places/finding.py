"""Finding known stations in a text."""

import re
from collections.abc import Collection, Iterator
from itertools import accumulate
from typing import NamedTuple

from loaders.places.names import LONGEST_NAME, plain, runs, vocabulary, word_key

# "Alkali spur" is a track named after a station, and "Alkali and Borax Branches" are lines.
_NAMES_A_LINE = re.compile(
    r"(?:(?:-|,? and |,? or |, )[A-Z][a-z]+(?: [A-Z][a-z]+){0,2}){0,8}(?:, and)? (?i:branches|subdivisions)\b"
    r"|(?:-[A-Z][a-z]+(?: [A-Z][a-z]+)?)? (?i:branch|br\.|sub-?division|line|cut-off|street)(?!\w)"
)
_SET_APART = re.compile(r"\s*(?:$|[-–—.:;,()|\t]|(?:to|TO|and|or|M\.? ?P)\b)")
_NUMBERED = re.compile(r" (?:No\. ?|Nos\. ?)?\d")
_OPENS_SENTENCE = re.compile(r"(?:^|[.:;—|\t])\W{0,3}$")


class Found(NamedTuple):
    key: str
    start: int
    end: int


def find_stations(text: str, keys: Collection[str], ordinary: Collection[str]) -> Iterator[Found]:
    """Each known station in order. Those in `ordinary` are everyday words too, and need more from their setting."""
    for run in runs(text):
        found = list(_within(run, keys))
        taken = {index for _, first, last in found for index in range(first, last + 1)}
        for key, first, last in found:
            start, end = run[first].start(), run[last].end()
            if _part_of_another_name(run, first, last, taken, ordinary) or _NAMES_A_LINE.match(text, end):
                continue
            if key not in ordinary or _used_as_name(text, start, end):
                yield Found(key, start, end)


def _within(run: list[re.Match[str]], keys: Collection[str]) -> Iterator[tuple[str, int, int]]:
    words = [word_key(word[0]) for word in run]
    first = 0
    while first < len(words):
        names = list(accumulate(words[first : first + LONGEST_NAME]))
        while names and names[-1] not in keys:
            names.pop()
        if names:
            yield names[-1], first, first + len(names) - 1
        first += len(names) or 1


def _part_of_another_name(
    run: list[re.Match[str]], first: int, last: int, taken: set[int], ordinary: Collection[str]
) -> bool:
    """As in "Alkali Lumber Co." and "Great Alkali"."""
    harmless = vocabulary("openers", "terms", "parts")
    if first and first - 1 not in taken:
        before = run[first - 1][0]
        opens = first == 1 and plain(before) in ordinary and plain(before) not in vocabulary("modifiers")
        if not (before.isupper() or before == "of" or opens or plain(before) in harmless):
            return True
    if last + 1 == len(run) or last + 1 in taken or run[last][0].endswith("."):
        return False
    after = run[last + 1][0]
    return plain(after) not in harmless and not (after.isupper() and not run[last][0].isupper())


def _used_as_name(text: str, start: int, end: int) -> bool:
    """Not the "Summit" of "Summit 12", nor of "Summit must be passed"."""
    if _NUMBERED.match(text, end):
        return False
    return bool(_SET_APART.match(text, end)) or not _OPENS_SENTENCE.search(text[max(0, start - 5) : start])
