"""A numbered paragraph within a rule, such as (a)(1) of §12.3, or 4.5.1 printed under Rule 4.5."""

import re
from typing import NamedTuple

from query.desk import Desk
from query.names import BookNames
from query.reply import Citation
from query.rules import passages_of, rules_numbered

_LAST_PART = re.compile(r"\s*(?:\(\w{1,4}\)|\.\d{1,3})$")
# A paragraph's mark opens its line, or follows a heading there: "(b) Lights—(1) By day".
_OPENING_MARKS = re.compile(r"(?:^\W{0,2}?|[.—:] ?)((?:\(\w{1,4}\) ?){1,4})")
_LONGEST_HEADING = 100
_DEEPEST = 5


class Paragraph(NamedTuple):
    rule: str
    citation: Citation


def find_paragraphs(desk: Desk, number: str, books: list[BookNames]) -> list[Paragraph]:
    """The rules that a shorter form of the number names, if they do hold such a paragraph."""
    head, marks = number.strip(), list[str]()
    while len(marks) < _DEEPEST and (part := _LAST_PART.search(head)):
        marks.insert(0, head if part[0].startswith(".") else part[0].strip())
        head = head[: part.start()]
        held = ((rule, _clauses(desk, rule, marks)) for rule in rules_numbered(desk, head, books))
        if found := [Paragraph(rule, _cite(desk, clauses)) for rule, clauses in held if clauses]:
            return found
    return []


def _clauses(desk: Desk, rule: str, marks: list[str]) -> list[str]:
    """Narrow the rule's clauses by each mark in turn: from (a) up to (b), and within those from (1) up to (2)."""
    clauses = passages_of(desk, rule)
    for mark in marks:
        start = next((at for at, iri in enumerate(clauses) if _opens(desk.text(iri), mark)), None)
        if start is None:
            return []
        later = (at for at in range(start + 1, len(clauses)) if _opens(desk.text(clauses[at]), _following(mark)))
        clauses = clauses[start : next(later, len(clauses))]
    return clauses


def _opens(text: str, mark: str) -> bool:
    if not mark.startswith("("):
        return bool(re.match(rf"\W{{0,2}}{re.escape(mark)}(?!\.?\d)", text))
    return any(mark in marks for marks in _OPENING_MARKS.findall(text[:_LONGEST_HEADING]))


def _following(mark: str) -> str:
    stem, last, close = re.split(r"(\w+)(?=\)?$)", mark)
    romans = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"]
    if last in romans[:-1]:
        return f"({romans[romans.index(last) + 1]})"
    return f"{stem}{int(last) + 1 if last.isdecimal() else chr(ord(last[-1]) + 1)}{close}"


def _cite(desk: Desk, clauses: list[str]) -> Citation:
    lines = desk.first_line(clauses[0]), int(desk.graph.objects(clauses[-1], "lastLine")[0])
    return desk.cite(clauses[0], "\n".join(map(desk.text, clauses)), lines)
