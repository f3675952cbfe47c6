"""A book reads the same however it was saved, and any text at all can be read."""

import re
import textwrap
from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from loaders.cleaning import plain_characters


def wrapped(width):
    def wrap(line):
        return line if "\t" in line or "|" in line else textwrap.fill(line, width, break_on_hyphens=False)

    return lambda text: "\n".join(map(wrap, text.split("\n")))


def without_blank_lines(text):
    return re.sub(r"\n+", "\n", text)


FORMS = {
    "wrapped at 60": wrapped(60),
    "wrapped at 72": wrapped(72),
    "wrapped at 80": wrapped(80),
    "no blank lines": without_blank_lines,
    "tabs as spaces": lambda text: text.replace("\t", "    "),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "curly quotes": lambda text: re.sub(r'"(?=\w)', "“", text).replace('"', "”").replace("'", "’"),
    "form feeds": lambda text: text.replace("\n\n", "\n\n\f"),
    "a notice above": lambda text: "Scanned for the Dry Lake Railway Museum on March 3, 2011.\n\n" + text,
}


def frame(outline):
    return replace(outline.title_page, span=None), [(rule.key, rule.numbers) for rule in outline.rules]


def paragraphs(outline):
    return [block.text for block in outline.blocks if block.kind == "paragraph"]


@pytest.mark.parametrize("form", FORMS)
def test_the_sample_reads_the_same(outline_of, sample_texts, form):
    for text in sample_texts:
        clean, saved = outline_of(text), outline_of(FORMS[form](text))
        assert frame(saved) == frame(clean)
        assert paragraphs(saved) == paragraphs(clean)


@pytest.mark.parametrize("form", ["wrapped at 60", "wrapped at 80", "no blank lines", "tabs as spaces"])
def test_the_real_books_keep_their_rules_and_nearly_every_paragraph(outline_of, real_books, form):
    for text, clean in real_books:
        saved = outline_of(FORMS[form](text))
        assert frame(saved) == frame(clean)
        assert len(set(paragraphs(clean)) - set(paragraphs(saved))) <= 0.01 * len(paragraphs(clean))


def test_the_real_books_keep_their_rules_when_wrapped_with_no_blank_lines(outline_of, real_books):
    for text, clean in real_books:
        assert frame(outline_of(without_blank_lines(wrapped(72)(text)))) == frame(clean)


def assert_sound(outline, text):
    lines = text.split("\n")
    with_content = [number for number, line in enumerate(lines, 1) if plain_characters(line).strip()]
    assert sorted(number for block in outline.blocks for number in block.lines) == with_content
    for records in (outline.sections, outline.rules, outline.blocks):
        assert len({record.key for record in records}) == len(records)
        assert all(re.fullmatch(r"[a-z0-9/._-]+", record.key) for record in records)
    assert [number for each in outline.sections for number in range(each.span.first, each.span.last + 1)] == list(
        range(1, len(lines) + 1)
    )
    blocks, rules = {block.key for block in outline.blocks}, {rule.key for rule in outline.rules}
    for block in outline.blocks:
        assert block.lead_in in blocks | {None} and block.rule in rules | {None}
        assert block.kind != "tabular" or block.text.count("\n") + 1 == len(block.lines)


PIECES = st.sampled_from(
    [
        *("RULE 12.", "RULE 900.", "12 (R).", "1.", "2.", "(a)", "6.2 Lamps", "§3.1", "Item 4.", "Rule ٣."),
        *("SPECIAL RULES — ", "ALKALI SUBDIVISION", "ALL SUBDIVISIONS", "MISCELLANEOUS", "AIR BRAKES", "RATING OF"),
        *("Dry Lake Railway", "Borax Division", "Effective", "May 1, 1950", "0/0/1950", "A. B. SAMPLE,", "Continued."),
        *("trains must stop at the long trestle over the river", "Alkali", "as follows:", "is cancelled."),
        *("\n", "\n", "\n\n", "\n\n", " ", "   ", "\t", "|", ".....", "- ", "-", "—", "**", "# ", '"', ";", "\f", "\0"),
    ]
)


@given(st.lists(PIECES, max_size=60).map("".join) | st.text())
@example("")
@example("**")
@example("- ")
@example("Rule ٣. Figures of another script")
def test_any_text_gives_a_sound_outline(outline_of, text):
    assert_sound(outline_of(text), text)


@pytest.mark.parametrize(
    "unit", [" ", ".", ". ", "*", "*a ", "_a ", "-", "A", "A ", "1", "1.", "(a)", "|", '"', "> ", "Rules 1, ", "a- "]
)
def test_a_hostile_line_is_read(outline_of, unit):
    """A pattern that took quadratic time would hold the suite here for minutes."""
    text = f"RULE 1. a{unit * (100_000 // len(unit))}!\n\n{unit * (100_000 // len(unit))}!"
    assert_sound(outline_of(text), text)


def test_the_real_books_are_sound(real_books):
    for text, outline in real_books:
        assert_sound(outline, text)
