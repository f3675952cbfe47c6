"""One clear line about a query that was not accepted."""

import re
from bisect import bisect_right

from kg.errors import QueryError
from ontology.namespaces import PREFIXES
from query.sparql.guard import misspell, parse_error, refuse_update
from query.sparql.tokens import Token, position, prefixes_in, tokens

# Oxigraph reads a whole keyword's length ahead before it gives up, and reports where it got to.
# With the tokens spread wider apart than any keyword is long, that place is still by the token at fault.
_GAP = " " * 24
_BRACKETS = frozenset("{}()[],;")
_PLACE = re.compile(r"error at (\d+):(\d+)")
# The parser lists its reasons, which are sentences, among the tokens that it expected.
_REASON = re.compile(r"(?:expected |one of |, )((?:The|A|An|SELECT|Duplicated|Variable|Blank|All)(?: [\w*'-]+){3,})")
_SHOWN = 40


def diagnose(text: str, base: str) -> QueryError:
    """Why a query does not parse once SERVICE is taken out of the language."""
    refuse_update(text)
    found = list(tokens(text))
    spread, starts = _spread(found)
    complaint = parse_error(misspell(spread, "SERVICE"), base) or ""
    offset = _offset(spread, complaint)
    culprit = found[bisect_right(starts, offset) - 1] if offset < len(spread) else None
    if culprit and culprit.lastgroup in ("word", "name") and _is_service(culprit[0]):
        where = position(text, culprit.start())
        return QueryError(f"SERVICE is not allowed ({where}): queries run on this library alone.")
    where = position(text, culprit.start() if culprit else len(text.rstrip()))
    return QueryError(f"SPARQL syntax error at {where}: {_fault(text, culprit, complaint)}.")


def _is_service(word: str) -> bool:
    return word.upper().partition(":")[0].endswith(("SERVICE", "SERVICESILENT"))


def _spread(found: list[Token]) -> tuple[str, list[int]]:
    """The tokens on one line with wide gaps where space is allowed, and where each now starts."""
    pieces, starts, length = [], [], 0
    for token, following in zip(found, [*found[1:], None], strict=False):
        touching = following is not None and following.start() == token.end()
        joined = following is not None and touching and not _may_part(token[0], following[0])
        pieces.append(token[0] if joined else token[0] + _GAP)
        starts.append(length)
        length += len(pieces[-1])
    return "".join(pieces), starts


def _may_part(left: str, right: str) -> bool:
    return (left in _BRACKETS or right in _BRACKETS) and left + right not in ("<<(", ")>>", "{|", "|}")


def _offset(text: str, complaint: str) -> int:
    place = _PLACE.search(complaint)
    if not place:
        return len(text)
    return sum(len(line) + 1 for line in text.split("\n")[: int(place[1]) - 1]) + int(place[2]) - 1


def _fault(text: str, culprit: Token | None, complaint: str) -> str:
    if reason := _REASON.search(complaint):
        return reason[1]
    if culprit is None:
        return "the query ends too soon; look for a bracket, quote or IRI left open"
    if culprit.lastgroup == "name":
        prefix = culprit[0].partition(":")[0]
        if prefix not in {"_", *PREFIXES, *prefixes_in(text)[1]}:
            return f"the prefix {prefix[:_SHOWN] + ':'!r} is not declared"
    return f"unexpected {culprit[0][:_SHOWN]!r}"
