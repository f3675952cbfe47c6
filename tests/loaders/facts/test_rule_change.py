import json
import textwrap

import pytest

from loaders.facts import rule_change
from loaders.facts.context import Context
from loaders.places import learn_gazetteer
from loaders.records import Overrides, Source
from loaders.structure import read_outline
from loaders.structure.numbering import normalise
from loaders.tables import read_tables


def changes_in(text):
    outline = read_outline(Source("book.txt", tuple(text.split("\n"))), Overrides())
    tables = read_tables(outline)
    return list(rule_change.read(Context(outline, tables, learn_gazetteer(outline, tables))))


def summary(fact):
    details = dict(fact.details)
    return fact.changes, details["action"], details.get("part")


@pytest.mark.parametrize(
    ("text", "numbers", "action", "part"),
    [
        ("12 (R). Rule 12 (B) is changed to read:", ("12 (B)",), "changes", None),
        ("12 (R). Rules 12, 12 (A) and 13 are canceled.", ("12", "12 (A)", "13"), "cancels", None),
        (
            "12 (R). Last sentence of first paragraph of Rule 12 is amended:",
            ("12",),
            "changes",
            "last sentence of first paragraph",
        ),
        (
            '12 (R). That part of Rule 12 reading "see Rule 14" is deleted.',
            ("12",),
            "cancels",
            'that part of Rule 12 reading "see Rule 14"',
        ),
        (
            "12 (R). That portion of Rule 12 on lamps applies only at night.",
            ("12",),
            "changes",
            "that portion of Rule 12 on lamps",
        ),
        ("12 (R). In addition to the signals in Rule 14, bells must ring.", ("14",), "adds_to", None),
        ("12 (R). Referring to Operating Rule 12 (A):", ("12 (A)",), "adds_to", None),
        ("RULE 12 (B) is revised to read as follows:", ("12 (B)",), "changes", None),
        (
            "**RULE 12-B.** Second and third paragraphs are revised:",
            ("12-B",),
            "changes",
            "second and third paragraphs",
        ),
        ("RULE 12. Lamps must be lit.\n\nFourth paragraph is cancelled.", ("12",), "cancels", "fourth paragraph"),
        ("RULE 12. Add: Lamps must be lit.", ("12",), "adds_to", None),
        ("RULE 12. Flags must stand one mile instead of two miles away.", ("12",), "changes", None),
        ("Rule 6.3 Delete last paragraph.", ("6.3",), "cancels", "last paragraph"),
        ("Definition of SIDING is changed to read:", (), "changes", "definition of siding"),
    ],
)
def test_a_stated_change(text, numbers, action, part):
    assert [summary(fact) for fact in changes_in(text)] == [(numbers, action, part)]


@pytest.mark.parametrize(
    "text",
    [
        "RULE 12. When the number of a train is changed, the indicators must show it.",
        "RULE 12. Orders issued under Rule 9 are annulled.",
        "RULE 12. This restriction does not apply to light engines.",
        "RULE 12. Trains must use the siding instead of the main track.",
        "12 (R). Nothing here changes Rule 12.",
        "12 (R). The crew must, in addition to complying with Rule 99, ring the bell.",
    ],
)
def test_what_only_sounds_like_a_change(text):
    assert changes_in(text) == []


def test_a_local_suspension_names_its_places():
    [fact] = changes_in(
        "RULE 93. Yard limits are established at the following stations:\n\nTincal\tBorax\nAlkali\tMirage\n\n"
        "RULE 99. Borax Branch. Rule 99 will not apply between Tincal and Borax."
    )
    assert summary(fact) == (("99",), "suspends", None)
    assert (fact.places, fact.stretch, fact.line) == (("Tincal", "Borax"), True, "Borax Branch")


def test_each_line_of_a_table_of_changed_rules():
    facts = changes_in("RULE A. The following rules have been changed:\n\nRules\t12 (B)\t206\n\t26\t")
    assert [(fact.span, fact.changes) for fact in facts] == [((3, 3), ("12 (B)", "206")), ((4, 4), ("26",))]


def test_a_change_deep_in_a_wrapped_paragraph_cites_the_lines_around_it():
    text = textwrap.fill("RULE 12. " + "Every lamp must be lit at dusk and kept burning until dawn. " * 9, 50)
    text += " Rule 14 is\ncancelled."
    [fact] = changes_in(text)
    assert fact.span.last - fact.span.first < 5
    assert "Rule 14" in " ".join(text.split("\n")[fact.span.first - 1 : fact.span.last])


def test_every_keyed_change_is_found(corpus, answer_keys):
    found = {
        (book.name[:3], line, normalise(number))
        for book in corpus
        for fact in changes_in(book.read_text(encoding="utf-8"))
        for line in range(fact.span.first, fact.span.last + 1)
        for number in fact.changes
    }
    cases = map(json.loads, (answer_keys / "facts.jsonl").read_text(encoding="utf-8").splitlines())
    keyed = {
        (case["book"], case["line"], normalise(fact["rule"]))
        for case in cases
        if case["kind"] == "rule_change"
        for fact in case["facts"]
    }
    assert keyed and keyed <= found
