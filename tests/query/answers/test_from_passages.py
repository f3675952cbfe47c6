"""Answers quoted from prose, refusals, and questions about history."""

import pytest

from tests.replies import assert_verbatim, cited


@pytest.mark.parametrize(
    ("question", "value", "words", "passage"),
    [
        ("What must a train do at a red fusee in 1946?", None, "one mile", (1946, 42)),
        ("How many hand brakes must be set on cars left on a grade?", 4, "4 hand brakes.", (1957, 61)),
        ("How long may a train block Main Street at Dry Wells in 1957?", 5, "five minutes", (1957, 116)),
        ("How far ahead of the track does a slow board stand in 1946?", 3000, "3000 feet", (1946, 38)),
        ("What is the normal position of the spring switch at Saltgrass?", None, "Westward track", (1957, 132)),
        ("What does signal P-1308 protect?", None, "Flood detector", (1957, 123)),
        ("What is restricted speed in 1946?", 15, "never above 15 MPH", (1946, 52)),
    ],
)
def test_quotes(sample_library, question, value, words, passage):
    reply = sample_library.ask(question)
    assert (reply.status, reply.answer.value) == ("answered", value)
    assert words in reply.answer.text
    first = reply.citations[0]
    assert cited(reply)[0][0] == passage[0]
    assert first.line_start <= passage[1] <= first.line_end
    assert_verbatim(reply)


@pytest.mark.parametrize(
    ("question", "cases"),
    [
        ("How long may a train block Main Street at Dry Wells?", ["10 minutes", "5 minutes"]),
        ("What is restricted speed?", ["15 mph", "20 mph"]),
    ],
)
def test_editions_that_state_different_figures_are_ambiguous(sample_library, question, cases):
    reply = sample_library.ask(question)
    assert (reply.status, reply.answer.value) == ("ambiguous", None)
    assert all(case in reply.answer.text for case in cases)


@pytest.mark.parametrize(
    ("question", "is_noted"),
    [
        ("What must a train do at a red fusee?", True),
        ("When must the headlight be dimmed?", True),
        ("What must a train do at a red fusee in 1957?", False),
        ("What must be done when a hot box detector shows a flashing white light?", False),
    ],
)
def test_a_quote_says_when_another_edition_differs(sample_library, question, is_noted):
    assert ("Another edition words it differently" in sample_library.ask(question).answer.text) == is_noted


def test_a_lookup_points_to_the_other_editions_rule(sample_library):
    reply = sample_library.ask("Rule 103")
    assert cited(reply) == [(1957, 116), (1946, 135)]
    assert "Rule 103 (R)" in reply.answer.text


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ("What is the speed limit on the Santa Fe?", "no book of the Atchison"),
        ("What is the freight speed on the Coast Division?", "no book of the Coast Division"),
        ("What was the freight speed at MP 115 in 1920?", "No book here is for 1920"),
        ("freight speed at MP 400", "milepost 400"),
        ("What is the speed limit at Gotham?", "no place Gotham"),
        ("What is the elevation of Mirage?", "name Mirage, but do not give this"),
        ("How fast may engine 9999 run in 1957?", "no engine 9999"),
        ("What may engine 5003 haul from Borax Jct. to Borax in 1946?", "no rating for 5003"),
        ("Rule 4321", "no Rule 4321"),
        ("Item 1(z)", "no Rule 1(z)"),
        ("What was the price of coffee in the dining car?", "No passage"),
        ("How did the fusee rule change between 1946 and 1999?", "1999"),
    ],
)
def test_not_found_says_why(sample_library, question, cause):
    reply = sample_library.ask(question)
    assert (reply.status, reply.answer) == ("not_found", None)
    assert cause in reply.reason
    assert_verbatim(reply)


def test_a_day_before_every_edition(sample_library):
    assert "in force on 1946-06-01" in sample_library.ask("red fusee", as_of="1946-06-01").reason


@pytest.mark.parametrize(
    ("topic", "passages", "words"),
    [
        ("the fusee rule", [(1946, 42), (1957, 43)], ["[-one mile.-] {+two miles.+}"]),
        ("Rule 103", [(1946, 135), (1957, 116)], ["[-ten-] {+five+}"]),
        ("the load limit", [(1946, 154), (1957, 162)], ["210,000", "251,000"]),
        ("the passenger speed at Dry Wells", [(1946, 80), (1957, 196)], ["20 mph", "25 mph"]),
    ],
)
def test_history_is_in_date_order(sample_library, topic, passages, words):
    reply = sample_library.ask(f"How did {topic} change between 1946 and 1957?")
    assert cited(reply)[:2] == passages
    assert reply.answer.value is None
    assert all(each in reply.answer.text for each in words)
    assert_verbatim(reply)
