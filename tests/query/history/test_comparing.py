"""Rules and books set side by side."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from query.history.wording import differs, marked, word_diff
from railkg import Library
from tests.serving import SAMPLE


@pytest.mark.parametrize(
    ("earlier", "later", "shown"),
    [
        ("Stop for one mile.", "Stop for two miles.", "Stop for [-one mile.-] {+two miles.+}"),
        ("STOP, and wait", "Stop and wait.", "Stop and wait."),
        ("12 (R). Ring the bell.", "RULE 12 (S). Ring the bell.", "Ring the bell."),
        ("at MP 1.5", "at MP 15", "at MP [-1.5-] {+15+}"),
        ("20 mph: freight", "25 mph: freight", "[-20-] {+25+} mph: freight"),
    ],
)
def test_word_diff(earlier, later, shown):
    assert marked(word_diff(earlier, later)) == shown


@given(*[st.lists(st.sampled_from(["stop", "go", "train", "yard"]))] * 2)
def test_a_diff_holds_both_texts(earlier, later):
    changes = word_diff(" ".join(earlier), " ".join(later))
    assert " ".join(each.text for each in changes if each.kind != "added").split() == earlier
    assert " ".join(each.text for each in changes if each.kind != "dropped").split() == later
    assert differs(changes) == (earlier != later)


@pytest.mark.parametrize(
    ("topic", "lines"),
    [
        ("Rule 17", [[46], [45]]),
        ("802 (R)", [[95], [78]]),
        ("explosives", [[95], [78]]),
        ("load limits", [[154], [162]]),
        ("hand brakes on standing cars", [[], [61]]),
        ("dining car menus", [[], []]),
    ],
)
def test_a_topic_across_editions(sample_library, topic, lines):
    comparison = sample_library.compare(topic)
    assert [[citation.line_start for citation in version.citations] for version in comparison.versions] == lines
    assert comparison.notes == ()


def test_two_books_in_either_order(sample_library):
    comparison = sample_library.compare_books("1957", "1946")
    rules = {(each.outcome, each.subject) for each in comparison.rules}
    assert {("changed", "Rule 802 (R) -> Item 2"), ("added", "Rule 825"), ("dropped", "Rule 14 (R)")} <= rules
    changed = [marked(each.changes) for each in comparison.facts if each.outcome == "changed"]
    assert "[-210,000-] {+251,000+} lb: between Alkali and Saltgrass" in changed
    assert comparison.notes == ()


def test_a_book_is_not_compared_with_itself(sample_library):
    with pytest.raises(Library.Error, match="two different books"):
        sample_library.compare_books("1946", "br-alkali-1946")


def test_different_territory_is_said(tmp_path):
    library = Library(tmp_path)
    library.add(SAMPLE[1], Path(__file__).parents[1] / "lakes-division-1988.txt")
    for comparison in (library.compare_books("Alkali", "Lakes"), library.compare("hand brakes on standing cars")):
        assert "different territory" in comparison.notes[0]


def test_a_bare_topic_is_found_in_both_real_books(real_library):
    reply = real_library.ask("How did watch inspection change between 1941 and 1949?")
    assert {citation.book for citation in reply.citations} == {"up-washington-1941", "up-wyoming-1949"}
    assert all("watch" in citation.text.lower() for citation in reply.citations)
