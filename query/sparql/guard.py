"""What a query must pass before it is run."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from pyoxigraph import Literal, Store, Variable

from kg.errors import QueryError
from ontology.namespaces import PREFIXES
from query.sparql.tokens import first_keyword, position, tokens

_UPDATES = frozenset({"INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH"})
_OPENING = frozenset({"{", "(", "[", "<<"})
_CLOSING = frozenset({"}", ")", "]", ">>"})
_MASK_LETTERS = "qzjkwxyvhgmplsiodcbfnrtuea"
# Binding a variable that the query lacks fails after parsing and before any evaluation.
_STOP_AFTER_PARSING: dict[Variable, Any] = {Variable("railkg_parse_only"): Literal("")}


class QueryTooLong(QueryError):
    """A query over the limit on size."""


@dataclass(frozen=True, slots=True)
class QueryLimits:
    query_bytes: int = 100_000
    nesting: int = 64


def check_bounds(text: str, limits: QueryLimits) -> None:
    """Refuse a query that is empty, too long or too deeply nested."""
    try:
        size = len(text.encode())
    except UnicodeEncodeError:
        raise QueryError("The query is not valid UTF-8.") from None
    if size > limits.query_bytes:
        raise QueryTooLong(f"The query is {size:,} bytes long; the limit is {limits.query_bytes:,}.")
    if not text.strip():
        raise QueryError("The query is empty.")
    if sum(map(text.count, _OPENING)) > limits.nesting:
        _check_nesting(text, limits.nesting)


def _check_nesting(text: str, limit: int) -> None:
    depth = 0
    for token in tokens(text):
        depth = max(0, depth + (token[0] in _OPENING) - (token[0] in _CLOSING))
        if depth > limit:
            raise QueryError(f"The query is nested more than {limit} deep at {position(text, token.start())}.")


def refuse_update(text: str) -> None:
    """Say so if the text is an update. The query parser would reject it anyway, but obscurely."""
    first = first_keyword(text)
    if first in _UPDATES:
        raise QueryError(f"Updates are not allowed: {first} would change the library, and SPARQL here is read-only.")


def uses_keyword(text: str, keyword: str, base: str) -> bool:
    """Whether a query needs this keyword in order to parse. A malformed query that holds the word counts too.

    Oxigraph needs no space between tokens (`trueSERVICE:x{}` calls a service), so no lexer of ours could be trusted
    to agree with it. Its own parser decides: misspell the word wherever it stands, and a string, IRI, comment or name
    is still one, while the keyword is now a syntax error.
    """
    return bool(_spellings(keyword).search(text)) and parse_error(misspell(text, keyword), base) is not None


def misspell(text: str, keyword: str) -> str:
    """Change three letters of the word everywhere, so that names that differed still differ."""
    lowered = text.lower()
    taken = {lowered[start : start + 3] for start in range(len(lowered))}
    masks = map("".join, product(_MASK_LETTERS, repeat=3))
    mask = next((mask for mask in masks if mask not in taken), None)
    if mask is None:
        raise QueryError(f"The query cannot be checked for {keyword}; shorten it.")

    def masked(found: re.Match[str]) -> str:
        first, *others = found.groups()
        cased = (new.upper() if old.isupper() else new for old, new in zip(others, mask, strict=False))
        return "".join((first, *cased, *others[3:]))

    return _spellings(keyword).sub(masked, text)


def parse_error(text: str, base: str) -> str | None:
    """Oxigraph's complaint about a text, if it has one. Give it only a text with SERVICE misspelled."""
    try:
        with suppress(RuntimeError):
            Store().query(text, base_iri=base, prefixes=PREFIXES, substitutions=_STOP_AFTER_PARSING)
    except SyntaxError as error:
        return str(error)
    return None


@cache
def _spellings(keyword: str) -> re.Pattern[str]:
    """The word in any case, with any of its letters written as a code point escape."""
    letters = (rf"({letter}|\\u(?:0000)?00(?:{ord(letter):x}|{ord(letter.lower()):x}))" for letter in keyword)
    return re.compile("".join(letters), re.IGNORECASE | re.ASCII)
