"""Where a passage's words name a place, an engine class or another rule."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from query.desk import Desk

_WORD = re.compile(r"\w+")
_BEFORE_A_NUMBER = re.compile(r"\brules?\s{0,3}$", re.I)
_BETWEEN_NUMBERS = re.compile(r"\s{0,3},?\s{0,3}(?:and|or|to)?\s{0,3}", re.I)
# What shows that a number goes on: the 17 of "17 (C)", "17-A" or "17.2" is not Rule 17.
_NUMBER_GOES_ON = re.compile(r"\s?\(\w{1,2}\)|[-.]\w")
_LONGEST_GAP = 3  # characters between two words of one name, as in "Borax Jct. East"


class Piece(NamedTuple):
    text: str
    iri: str | None = None


class Mentions:
    """Only what the graph says that this passage mentions, or that its rule cites, is looked for."""

    def __init__(self, desk: Desk, passage: str) -> None:
        graph = desk.graph
        self._names = {
            _words(name): iri
            for iri in sorted(graph.objects(passage, "mentions"))
            for name in (*graph.objects(iri, "skos:altLabel"), desk.label(iri))
        }
        self._numbers = {
            _words(number): cited
            for rule in graph.objects(passage, "rule") or [passage]
            for cited in sorted(graph.objects(rule, "citesRule"))
            for number in graph.objects(cited, "number")
        }
        self._longest = max(map(len, [*self._names, *self._numbers]), default=0)

    def pieces(self, text: str) -> list[Piece]:
        """The whole text, cut so that each mention is a piece."""
        pieces, done = [], 0
        for start, end, iri in self._found(text) if self._longest else ():
            pieces += [Piece(text[done:start]), Piece(text[start:end], iri)]
            done = end
        return [piece for piece in (*pieces, Piece(text[done:])) if piece.text]

    def _found(self, text: str) -> Iterator[tuple[int, int, str]]:
        words, done, last_number = list(_WORD.finditer(text)), 0, None
        for index, word in enumerate(words):
            start = word.start()
            if start < done:
                continue
            is_number = _BEFORE_A_NUMBER.search(text[max(0, start - 10) : start]) or (
                last_number is not None and _BETWEEN_NUMBERS.fullmatch(text, last_number, start)
            )
            run = words[index : index + self._longest]
            if is_number and (found := _longest(self._numbers, run)):
                end = found[0] + (text.startswith(")", found[0]) and "(" in text[start : found[0]])
                if not _NUMBER_GOES_ON.match(text, end):
                    done = last_number = end
                    yield start, end, found[1]
            elif not word[0].islower() and (found := _longest(self._names, run)):
                done = found[0]
                yield start, *found


def _words(name: str) -> tuple[str, ...]:
    return tuple(word.lower() for word in _WORD.findall(name))


def _longest(known: dict[tuple[str, ...], str], run: list[re.Match[str]]) -> tuple[int, str] | None:
    """The end and meaning of the longest known name that a run of words starts with."""
    found, words = None, tuple[str, ...]()
    for before, word in zip([run[0], *run], run, strict=False):
        if word.start() - before.end() > _LONGEST_GAP:
            break
        words += (word[0].lower(),)
        if words in known:
            found = word.end(), known[words]
    return found
