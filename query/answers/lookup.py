"""A rule asked for by its number."""

from kg.language import rule_key
from ontology.namespaces import VOCABULARY
from query.answers.editions import other_editions
from query.answers.location import Location
from query.answers.matching import best
from query.graph import iri_terms
from query.inquiry import MOST_CITATIONS, Inquiry
from query.paragraphs import Paragraph, find_paragraphs
from query.reply import Answer, Citation, Reply
from query.rules import cite_rule, rules_changing, rules_lettered, rules_numbered

_PLAIN_WORDS = (
    "text",
    "wording",
    "read",
    "full",
    "whole",
    "quote",
    "print",
    "display",
    "state",
    "cover",
    "operating",
    "pull",
    "misc",
    "miscellaneous",
    "general",
    "version",
    "edition",
    "section",
)


def answer_lookup(inquiry: Inquiry) -> Reply | None:
    """None when the question has more to it than the number."""
    question, desk = inquiry.question, inquiry.desk
    if question.rule is None:
        return None
    subject = inquiry.subject.without(_PLAIN_WORDS)
    if subject.terms or question.wants or question.stations or question.form == "list":
        return None
    chosen, others, is_own = find_rules(inquiry)
    if not is_own and not _changes_it(inquiry) and (held := find_paragraphs(desk, question.rule, question.books)):
        return _paragraphs(inquiry, held)
    if not chosen:
        return inquiry.not_found(
            f"The books in question have no Rule {question.rule}, and none of their rules cites it."
        )
    inquiry.steps.append(f"Looked up the number {rule_key(question.rule)} in the graph.")
    citations = [cite_rule(desk, rule) for rule in [*chosen, *others][:MOST_CITATIONS]]
    shown = citations[: len(chosen)]
    text = "\n\n".join(f"{each.label}:\n{each.text}" if len(chosen) > 1 else each.text for each in shown)
    if not is_own:
        text = f"The library lacks the text of Rule {question.rule} itself. What its books add to it:\n{text}"
    if len(chosen) > len(shown):
        text += f"\n\n... and {len(chosen) - len(shown)} more, which `railkg show` prints."
    if related := _in_other_editions(inquiry, chosen):
        text += "\n\nIn another edition, see " + "; ".join(map(desk.where, related)) + "."
        citations += [cite_rule(desk, rule) for rule in related]
    return _reply(inquiry, text, chosen, citations)


def _changes_it(inquiry: Inquiry) -> bool:
    return bool(rules_changing(inquiry.desk, inquiry.question.rule or "", inquiry.question.books, citing=False))


def _paragraphs(inquiry: Inquiry, held: list[Paragraph]) -> Reply:
    rules = best((each.rule for each in held), lambda rule: _merit(inquiry, rule))
    shown = [each.citation for each in held if each.rule in rules][:MOST_CITATIONS]
    inquiry.steps.append(f"Found {inquiry.question.rule} as a paragraph of {inquiry.desk.label(rules[0])}.")
    text = "\n\n".join(f"{each.label}:\n{each.text}" for each in shown)
    return _reply(inquiry, text, rules, [*shown, *(cite_rule(inquiry.desk, rule) for rule in rules)])


def _in_other_editions(inquiry: Inquiry, chosen: list[str]) -> list[str]:
    """One edition prints as Rule 17 what another prints as 17 (R)."""
    desk, number = inquiry.desk, inquiry.question.rule or ""
    books = other_editions(inquiry, [desk.names.book_of(rule) for rule in chosen])
    found = [*rules_changing(desk, number, books, citing=False), *rules_lettered(desk, number, books)] if books else []
    return list(dict.fromkeys(found))[:MOST_CITATIONS]


def _reply(inquiry: Inquiry, text: str, rules: list[str], citations: list[Citation]) -> Reply:
    sparql = (
        f"PREFIX rk: <{VOCABULARY}>\nSELECT ?text ?line WHERE {{\n  VALUES ?rule {{ {iri_terms(rules)} }}\n"
        "  ?passage rk:rule ?rule ; rk:text ?text ; rk:firstLine ?line .\n}\nORDER BY ?rule ?line"
    )
    several_books = len({inquiry.desk.names.book_of(rule) for rule in rules}) > 1
    return inquiry.reply(
        Answer(text, sparql=sparql), citations=citations, status="ambiguous" if several_books else "answered"
    )


def find_rules(inquiry: Inquiry) -> tuple[list[str], list[str], bool]:
    """The rules that fit the question best, the rest, and whether they have its number or only bear on that rule."""
    question = inquiry.question
    sought = inquiry.desk, question.rule or "", question.books
    numbered = rules_numbered(*sought)
    rules = numbered or list(dict.fromkeys([*rules_changing(*sought, citing=False), *rules_lettered(*sought)]))
    rules = rules or rules_changing(*sought)
    chosen = best(rules, lambda rule: _merit(inquiry, rule))
    return chosen, [rule for rule in rules if rule not in chosen], bool(numbered)


def _merit(inquiry: Inquiry, rule: str) -> tuple[bool, ...]:
    question, graph = inquiry.question, inquiry.desk.graph
    series, section = graph.codes[graph.objects(rule, "series")[0]], graph.objects(rule, "section")[0]
    location = Location(question, inquiry.desk.names.book_of(rule))
    on_line = bool((location.lines | location.wider_lines) & set(graph.objects(section, "line")))
    is_general = "all subdivisions" in " ".join(question.wording.plain) and graph.objects(section, "divisionWide")[0]
    return series == question.series, on_line or is_general, series != "miscellaneous"
