"""A question as words, which each step of reading claims as it recognises them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, Generic, NamedTuple, TypeVar

from kg.language import knowledge

T = TypeVar("T")
Key = tuple[str, ...]

# Letters part from digits, so that "K4" reads as "K-4" does.
_WORD = re.compile(r"\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)?|[^\W\d_]+(?:['’][^\W\d_]+)?|&")
_FIGURES = re.compile(r"\d+(?:\.\d+)?")
_LONGEST_NUMBER = 15
_POSSESSIVE = re.compile(r"['’]s$|['’,]")


class Word(NamedTuple):
    text: str  # lower case, without apostrophes, a possessive or thousands commas
    printed: str
    start: int
    end: int

    @property
    def number(self) -> float | None:
        # No figure in a book comes near this length, and a far longer one would overflow.
        return float(self.text) if len(self.text) <= _LONGEST_NUMBER and _FIGURES.fullmatch(self.text) else None


class Found(NamedTuple, Generic[T]):
    start: int  # indexes of words, the end excluded
    end: int
    meaning: T


def split(text: str) -> list[Word]:
    return [Word(_plain(match[0]), match[0], *match.span()) for match in _WORD.finditer(text)]


def _plain(word: str) -> str:
    if not word.isascii():
        word = "".join(letter for letter in unicodedata.normalize("NFKD", word) if not unicodedata.combining(letter))
    return "and" if word == "&" else _POSSESSIVE.sub("", word.lower())


def key(text: str) -> Key:
    return tuple(_plain(word) for word in _WORD.findall(text))


class Phrases(Generic[T]):
    """Phrases and what each can mean."""

    def __init__(self, entries: Iterable[tuple[Key, T]] = ()) -> None:
        self.meanings: dict[Key, list[T]] = {}
        self._longest: dict[str, int] = {}
        for phrase, meaning in entries:
            if phrase:
                self.meanings.setdefault(phrase, []).append(meaning)
                self._longest[phrase[0]] = max(len(phrase), self._longest.get(phrase[0], 0))

    def find(self, words: list[str]) -> Iterator[Found[list[T]]]:
        """The longest phrase at each place, left to right, never overlapping."""
        start = 0
        while start < len(words):
            ends = range(min(len(words), start + self._longest.get(words[start], 0)), start, -1)
            end = next((end for end in ends if tuple(words[start:end]) in self.meanings), None)
            if end:
                yield Found(start, end, self.meanings[tuple(words[start:end])])
            start = end or start + 1


@cache
def cues(name: str) -> Phrases[str]:
    """A list or table of the questions file as phrases. Each means its key in the table."""
    entry: Any = knowledge("questions")[name]
    table = entry if isinstance(entry, dict) else {name: entry}
    return Phrases((key(phrase), meaning) for meaning, phrases in table.items() for phrase in phrases)


@cache
def word_list(name: str) -> frozenset[str]:
    entry = knowledge("questions")[name]
    return frozenset(entry.split() if isinstance(entry, str) else entry)


class Wording:
    """A question's words, and the role of each that has been recognised."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.words = split(text)
        self.plain = [word.text for word in self.words]
        self.roles: dict[int, str] = {}
        # Capitals mean nothing in a question typed all in one case.
        self.cased = any(word.printed[0].isupper() for word in self.words[1:]) and not text.isupper()

    def at(self, index: int) -> str:
        return self.plain[index] if 0 <= index < len(self.plain) else ""

    def free(self) -> list[str]:
        """The words, with a blank for each one claimed."""
        return ["" if index in self.roles else word for index, word in enumerate(self.plain)]

    def claim(self, start: int, end: int, role: str) -> None:
        self.roles.update(dict.fromkeys(range(start, min(end, len(self.words))), role))

    def printed(self, start: int, end: int) -> str:
        return self.text[self.words[start].start : self.words[end - 1].end]

    def gap_before(self, index: int) -> str:
        """The spaces and punctuation between a word and the one before it."""
        if index >= len(self.words):
            return self.text[self.words[-1].end :]
        return self.text[self.words[index - 1].end if index else 0 : self.words[index].start]

    def is_capitalised(self, index: int) -> bool:
        """Whether a word has a capital that the start of a sentence does not explain."""
        opens = index == 0 or any(stop in self.gap_before(index) for stop in ".?!")
        return self.cased and self.words[index].printed[0].isupper() and not opens

    def said(self, name: str) -> list[Found[list[str]]]:
        """Where the phrases of an entry in the questions file stand, claimed or not."""
        return list(cues(name).find(self.plain))

    def without(self, roles: Iterable[str], mended: Mapping[str, str]) -> str:
        """The text with the words of some roles taken out, and typos mended."""
        dropped, kept, position = set(roles), [], 0
        for index, word in enumerate(self.words):
            is_dropped = self.roles.get(index) in dropped
            if is_dropped or word.text in mended:
                kept += [self.text[position : word.start], "" if is_dropped else mended[word.text]]
                position = word.end
        text = " ".join("".join([*kept, self.text[position:]]).split())
        return re.sub(r" (?=[,.?!])", "", text).strip(" ,:")
