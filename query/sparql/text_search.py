"""The search index as two SPARQL functions, so that one query can join words with facts.

`rk:matches(?x, "words")` is true of a clause or row that has every word in some inflection, and of its rule.
`rk:score(?x, "words")` is its BM25 score for any of the words, or 0. Words in double quotes are a phrase.
"""

import re
import sys
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

from pyoxigraph import Literal, NamedNode

from ontology.namespaces import VOCABULARY

if TYPE_CHECKING:
    from kg.shelf import Snapshot

MATCHES = NamedNode(VOCABULARY + "matches")
SCORE = NamedNode(VOCABULARY + "score")

_CALL = re.compile(r"(?:matches|score)>?\s*+[(#]")
_WORD_OR_PHRASE = re.compile(r'"([^"]*+)"|([^\s"]++)')


def text_functions(snapshot: "Snapshot", query: str) -> dict[NamedNode, Callable[..., Any]]:
    """The functions for one query. Each distinct search runs once, however many solutions ask about it."""
    if not _CALL.search(query):
        return {}
    # Oxigraph takes an exception in a function for "no value", so a damaged index must be found out before.
    snapshot.search.frequency("rule")

    def search(words: list[str]) -> list[Any]:
        return snapshot.search.lexical(dict.fromkeys(words, 1.0), None, sys.maxsize, context_weight=0)

    @cache
    def matching(text: str) -> set[str]:
        found = [{(passage.iri, passage.rule) for passage, _ in search([word])} for word in _words(text)]
        return {iri for pair in set.intersection(*found) for iri in pair} if found else set()

    @cache
    def scores(text: str) -> dict[str, float]:
        worst_first = reversed(search(_words(text)))  # so that a rule is left with the score of its best passage
        return {iri: score for passage, score in worst_first for iri in (passage.iri, passage.rule)}

    return {
        MATCHES: _function(lambda iri, text: iri in matching(text)),
        SCORE: _function(lambda iri, text: scores(text).get(iri, 0.0)),
    }


def _function(value_of: Callable[[str, str], bool | float]) -> Callable[..., Literal | None]:
    def call(*arguments: object) -> Literal | None:
        match arguments:
            case (NamedNode() as resource, Literal() as words):
                return Literal(value_of(resource.value, words.value))
        return None

    return call


def _words(text: str) -> list[str]:
    found = (phrase or word for phrase, word in _WORD_OR_PHRASE.findall(text))
    return [word for word in dict.fromkeys(found) if any(map(str.isalnum, word))]
