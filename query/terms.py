"""The subject of a question as weighted terms, each with the words that a book might use for it."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from kg.language import knowledge
from kg.search.words import stems
from query.question.slots import Question
from query.question.words import Found, Phrases, key, word_list

_LIST_MARKS = re.compile(r"[;,:()]| or | and ")
_MIDDLING_COUNT = 20


class Term(NamedTuple):
    word: str
    others: tuple[str, ...]  # from the glossary
    weight: float  # higher for rarer words
    known: bool  # the books use it, or one of its others

    def is_in(self, text: str) -> bool:
        spaced = _spaced_stems(text)
        return any(_spaced_stems(form) in spaced for form in (self.word, *self.others) if stems(form))


class Subject:
    """What is left of a question once its slots are read."""

    def __init__(self, terms: Iterable[Term], rarity: Callable[[str], float]) -> None:
        self.terms = list(terms)
        self._rarity = rarity
        self.known_weight = sum(term.weight for term in self.terms if term.known)
        self.weight = sum(term.weight for term in self.terms)

    def found_in(self, text: str) -> float:
        return sum(term.weight for term in self.terms if term.is_in(text))

    def share_in(self, text: str) -> float:
        return self.found_in(text) / self.weight if self.weight else 1.0

    def without(self, words: Iterable[str]) -> "Subject":
        dropped = {stem(word) for word in words}
        return Subject((term for term in self.terms if stem(term.word) not in dropped), self._rarity)

    def share_of(self, text: str) -> float:
        """How much of a text the subject speaks of, at best, where the text lists several things."""
        spoken = {each for term in self.terms for form in (term.word, *term.others) for each in stems(form)}
        shares = [0.0]
        for item in _LIST_MARKS.split(text):
            words = [word for word in key(item) if not _is_empty(word)]
            if any(stem(word) in spoken for word in words):
                weights = [(self._rarity(word), stem(word) in spoken) for word in words]
                shares.append(sum(weight for weight, said in weights if said) / sum(weight for weight, _ in weights))
        return max(shares)


def read_subject(
    question: Question, frequency: Callable[[str], int], passages: int, roles: Iterable[str] = ()
) -> Subject:
    """The question's unclaimed words, and those claimed in one of `roles`."""
    wording, kept = question.wording, {None, *roles}
    others = _others(wording.plain)
    terms: dict[str, Term] = {}

    def add(word: str, also: Iterable[str]) -> None:
        also = tuple(dict.fromkeys(also))
        count = frequency(word) or max(map(frequency, also), default=0)
        terms.setdefault(stem(word), Term(word, also, _weight(count, passages), count > 0))

    for index, word in enumerate(wording.plain):
        # A commonplace word's other names help a search, but do not make it part of the subject.
        counts = not _is_empty(word) or (index in others and ("cue" in kept or word not in word_list("commonplace")))
        is_a_letter = (
            len(word) == 1
            and word not in "ai"
            and wording.is_capitalised(index)
            and wording.gap_before(index) in (" ", ' "')
        )
        if wording.roles.get(index) in kept and (counts or is_a_letter):
            add(word, others.get(index, ()))
    for aliases in question.other_railroads:
        add(aliases[0], [*aliases[1:], *map(_initials, aliases)])
    return Subject(terms.values(), lambda word: _weight(frequency(word), passages))


def _weight(count: int, passages: int) -> float:
    """A word that the books never use may be chatter, so it counts as a middling one."""
    return math.log(1 + passages / (count + 1 if count else _MIDDLING_COUNT))


def _is_empty(word: str) -> bool:
    return word in word_list("filler") or word in word_list("commonplace") or (len(word) < 2 and word.isalpha())


def _initials(mark: str) -> str:
    """ "B&R" as old books print it: "B. & R."."""
    return " ".join(letter for letter in mark if letter.isalpha()) if mark.isupper() else mark


@lru_cache(maxsize=1 << 14)
def stem(word: str) -> str:
    return " ".join(stems(word)) or word


@lru_cache(maxsize=1 << 14)
def _spaced_stems(text: str) -> str:
    return f" {' '.join(stems(text))} "


def _others(words: list[str]) -> dict[int, list[str]]:
    """The books' words for each of a question's, from the glossary's phrases and then its single words."""
    stemmed = [stem(word) for word in words]
    others: dict[int, list[str]] = defaultdict(list)
    singles = (Found(at, at + 1, _glossary().meanings.get((each,), [])) for at, each in enumerate(stemmed))
    for start, end, entries in (*_glossary().find(stemmed), *singles):
        content = [index for index in range(start, end) if words[index] not in word_list("filler")] or [start]
        # "Engine" and "engineer" have one stem.
        for theirs in (theirs for phrase, theirs in entries if end - start > 1 or len(words[start]) >= len(phrase) - 1):
            for index in content:
                others[index] += theirs
    return dict(others)


@cache
def _glossary() -> Phrases[tuple[str, list[str]]]:
    entries = knowledge("glossary")["words"].items()
    return Phrases((tuple(map(stem, phrase.split())), (phrase, theirs)) for phrase, theirs in entries)


@cache
def glossary_words() -> frozenset[str]:
    """Every word of the glossary and of the ways of asking: no typo, though the books may not use it."""
    asking = knowledge("questions")
    tables = [asking[name] for name in ("directions", "trains", "wants", "kinds", "elsewhere")]
    phrases = [
        *knowledge("glossary")["words"],
        *(phrase for table in tables for each in table.values() for phrase in each),
    ]
    return frozenset(" ".join([*phrases, *asking["milepost"], *asking["line_words"], asking["commonplace"]]).split())
