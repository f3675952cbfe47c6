"""A rule asked for by its number."""

from kg.language import rule_key
from ontology.namespaces import VOCABULARY
from query.answers.location import Location
from query.answers.matching import best
from query.graph import iri_terms
from query.inquiry import MOST_CITATIONS, Inquiry
from query.reply import Answer, Reply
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
    sparql = (
        f"PREFIX rk: <{VOCABULARY}>\nSELECT ?text ?line WHERE {{\n  VALUES ?rule {{ {iri_terms(chosen)} }}\n"
        "  ?passage rk:rule ?rule ; rk:text ?text ; rk:firstLine ?line .\n}\nORDER BY ?rule ?line"
    )
    several_books = len({desk.names.book_of(rule) for rule in chosen}) > 1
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
