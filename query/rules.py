"""Rules by number, whole, with what they change and what cites them."""

from collections.abc import Iterable
from dataclasses import dataclass

from kg.language import rule_key
from query import phrasing
from query.desk import Desk
from query.graph import iri_terms, text_term
from query.names import BookNames
from query.reply import Citation


@dataclass(frozen=True, slots=True)
class RuleText:
    citation: Citation  # its `text` is the whole rule, a line for each clause and row
    changes: tuple[str, ...]  # what it does to base rules
    cites: tuple[str, ...]
    cited_by: tuple[Citation, ...]


def rule_pattern(number: str, books: Iterable[BookNames]) -> str:
    in_books = f"VALUES ?book {{ {iri_terms(book.iri for book in books)} }}"
    return f"?rule rk:numberKey {text_term(rule_key(number))} ; rk:book ?book . {in_books}"


def rules_numbered(desk: Desk, number: str, books: list[BookNames]) -> list[str]:
    return _in_book_order(
        desk, (row[0] for row in desk.graph.select(f"SELECT ?rule {{ {rule_pattern(number, books)} }}")), books
    )


def rules_changing(desk: Desk, number: str, books: list[BookNames], *, citing: bool = True) -> list[str]:
    """The rules that change a base rule, then those that only cite it."""
    base = f"?base rk:numberKey {text_term(rule_key(number))} ; a rk:BaseRule ."
    found = [
        _in_book_order(desk, (row[0] for row in desk.graph.select(f"SELECT ?rule {{ {base} {link} }}")), books)
        for link in ("?rule eli:amends|eli:repeals ?base", "?rule rk:citesRule ?base")
    ]
    return list(dict.fromkeys(found[0] + found[1] * citing))


def rules_lettered(desk: Desk, number: str, books: list[BookNames]) -> list[str]:
    """The rules that a bare number heads: 17 (R) and 17 (S) for 17."""
    head = f"{rule_key(number)}-"
    keyed = desk.graph.select(
        f"SELECT ?rule ?key {{ ?rule rk:numberKey ?key FILTER STRSTARTS(?key, {text_term(head)}) }}"
    )
    lettered = (rule for rule, key in keyed if key[len(head)].isalpha() and desk.graph.objects(rule, "book"))
    return _in_book_order(desk, lettered, books)


def _in_book_order(desk: Desk, rules: Iterable[str], books: list[BookNames]) -> list[str]:
    kept = [rule for rule in set(rules) if desk.names.book_of(rule) in books]
    return sorted(kept, key=lambda rule: (books.index(desk.names.book_of(rule)), desk.first_line(rule), rule))


def passages_of(desk: Desk, rule: str) -> list[str]:
    """A rule's clauses and rows, in order."""
    parts = (iri for iri in desk.graph.subjects("rule", rule) if desk.graph.objects(iri, "text"))
    return desk.in_order(parts)


def cite_rule(desk: Desk, rule: str) -> Citation:
    return desk.cite(rule, "\n".join(map(desk.text, passages_of(desk, rule))))


def read_rule(desk: Desk, rule: str) -> RuleText:
    graph = desk.graph
    facts = desk.facts(iri for iri in graph.subjects("rule", rule) if graph.objects(iri, "changesRule"))
    changes = (
        phrasing.join(
            [
                f"{str(fact.details.get('action', 'changes')).replace('_', ' ')} Rule {', '.join(fact.changes)}",
                fact.details.get("part"),
                phrasing.where(fact),
            ]
        )
        for fact in facts
    )
    citing = _in_book_order(desk, graph.subjects("citesRule", rule), desk.names.books)
    return RuleText(
        citation=cite_rule(desk, rule),
        changes=tuple(dict.fromkeys(changes)),
        cites=tuple(sorted(map(desk.label, graph.objects(rule, "citesRule")))),
        cited_by=tuple(cite_rule(desk, each) for each in citing),
    )
