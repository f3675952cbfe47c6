"""A book's facts do not depend on how its file was saved."""

import re
import textwrap
from collections import Counter
from importlib.resources import files

import pytest

from loaders.formats import read_source
from loaders.reading import read_book


def wrapped(line):
    is_row = "\t" in line or "|" in line
    return line if is_row else textwrap.fill(line, 72, break_on_hyphens=False, break_long_words=False)


FORMS = {
    "stops of 8": lambda line: line.expandtabs(8),
    "stops of 4": lambda line: line.expandtabs(4),
    "wrapped at 72": wrapped,
    "typeset": lambda line: (
        re.sub(r"(?<=[a-z]) (?=\w)", "\xa0", re.sub(r'"(?=\w)', "“", line)).replace('"', "”") + "\r"
    ),
}


def figures(text, form=str):
    """What each fact states, and whether it is doubted."""
    saved = "\n".join(map(form, text.split("\n")))
    for fact in read_book(read_source("book.txt", saved.encode())).facts:
        yield (fact.kind, fact.value, fact.line, fact.places, fact.mileposts, fact.trains, fact.engines), fact.suspect


@pytest.mark.parametrize("form", FORMS)
def test_the_samples_state_the_same(form):
    texts = [book.read_text("utf-8") for book in (files("railkg") / "sample").iterdir() if book.name.endswith(".txt")]
    assert texts
    for text in texts:
        assert Counter(stated for stated, _ in figures(text, FORMS[form])) == Counter(s for s, _ in figures(text))


def test_no_figure_of_a_real_book_changes_undoubted_when_its_tabs_are_expanded(corpus):
    for book in corpus[1:]:
        text = book.read_text("utf-8")
        known = {stated for stated, _ in figures(text)}
        sure = {stated for stated, doubt in figures(text, FORMS["stops of 8"]) if stated[1] and not doubt}
        assert sure
        assert sure <= known
