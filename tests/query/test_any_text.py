"""Whatever is typed gets a reply or one clear error."""

import json
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from kg.errors import RailkgError
from query.question.reading import LONGEST_QUESTION, read_question
from tests.replies import assert_query_agrees, assert_verbatim

OPENINGS = [
    "", "How fast may", "Can", "May engine 2210 use", "How many", "List", "Is", "What may engine 405 haul", "Rule", "§",
    "How did", "compare", "load limit", "Which signal", "highest speed",
]  # fmt: skip
WORDS = [
    "speed", "MP", "at MP", "engine", "Mikado", "Mk-3", "Alkali", "to", "and", "from", "Saltgrass", "Mirage",
    "Borax Branch", "eastward", "backward", "tons", "mph", "lb", "feet", "inches", "cars", "units", "yard limits",
    "stock track", "freight",
    "1946", "1957", "change", "Division", "column", "rule", "not", "(a)", "A. B. C.", "close clearances", "beyond",
]  # fmt: skip
NUMBERS = [
    "0",
    "115",
    "131.40",
    "-5",
    "1e999",
    "9" * 30,
    "9" * 400,
    "1,000,",
    "1/0",
    "٣",
    "²",
    "½",
    "nan",
    "6.27.1",
    "two",
]
SYNTAX = [
    '"} DROP ALL #',
    "<x> ?y {",
    "\\u0022",
    "**a** [b](c)",
    "title:(x AND",
    "\x1b[2J",
    "\x00",
    "\u202e",
    "\ud800",
    "İß",
]

PIECE = st.sampled_from(WORDS) | st.sampled_from(WORDS + NUMBERS + SYNTAX) | st.sampled_from(NUMBERS)
QUESTIONS = st.builds(lambda a, b: " ".join([a, *b]), st.sampled_from(OPENINGS), st.lists(PIECE, max_size=8))


@settings(max_examples=1500)
@given(QUESTIONS | st.text())
def test_reading(sample_library, text):
    names = sample_library._desk().names
    with suppress(RailkgError):
        assert set(read_question(text, names, names.books).books) <= set(names.books)


@settings(max_examples=250)
@given(QUESTIONS | st.text(max_size=40))
@example(f"Can engine 2210 haul {'9' * 400} tons from Alkali to Saltgrass in 1946?")
@example(f"Can a {'9' * 400} lb car go from Alkali to Saltgrass?")
@example(f"May an eastward freight run {'9' * 30} mph at MP 115?")
@example(f"freight speed at MP {'9' * 400}")
@example(f"Is MP {'9' * 400} within yard limits?")
def test_answering(sample_library, text):
    with suppress(RailkgError):
        reply = sample_library.ask(text)
        assert (reply.answer is None) == (reply.status == "not_found")
        assert reply.status == "answered" or reply.answer is None or reply.answer.value is None
        json.dumps(reply.as_dict(), allow_nan=False)
        assert_verbatim(reply)
        if reply.answer and reply.answer.sparql and reply.answer.value is not None:
            try:
                assert_query_agrees(sample_library, reply)
            except RailkgError as error:
                raise AssertionError(reply.answer.sparql) from error


@given(PIECE | st.text(max_size=12), PIECE)
def test_every_other_way_in(sample_library, text, more):
    for job in (
        lambda: sample_library.show(f"{text} {more}"),
        lambda: sample_library.brief(text),
        lambda: sample_library.brief("Mirage", engine=text),
        lambda: list(sample_library.facts(kind="speed_limit", place=more, engine=text)),
        lambda: sample_library.ask("Rule 11", book=text),
        lambda: sample_library.ask("Rule 11", as_of=text),
        lambda: sample_library.compare(f"Rule {text}"),
    ):
        try:
            job()
        except RailkgError as error:
            assert str(error).strip()


@pytest.mark.parametrize(("text", "cause"), [("", "empty"), (" ?! ", "empty"), ("a" * (LONGEST_QUESTION + 1), "limit")])
def test_an_unaskable_question(sample_library, text, cause):
    with pytest.raises(RailkgError, match=cause):
        sample_library.ask(text)
