"""Books that number their rules, name their lines and run their trains in other ways."""

import pytest

from tests.replies import assert_query_agrees, assert_verbatim


@pytest.mark.parametrize(
    ("question", "value"),
    [
        ("northward freight speed at MP 20", 40),
        ("southbound freight speed at MP 20 on the Heron District", 35),
        ("How fast may engine 105 run northward with a passenger train at MP 5?", 45),
        ("How fast may a GP9 run northward with a passenger train at MP 5?", 60),
        ("What may engine 705 haul from Heron to Otterby?", 1900),
        ("Is MP 59 within yard limits on the Spruce District?", True),
        ("Is MP 45 within yard limits on the Spruce District?", False),
        ("At what milepost is the north yard limit at Otterby?", 31.5),
    ],
)
def test_figures(lakes_library, question, value):
    reply = lakes_library.ask(question)
    assert (reply.status, reply.answer.value) == ("answered", value)
    assert_query_agrees(lakes_library, reply)


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ("eastward freight speed at MP 20", "northward and southward speeds, not eastward"),
        ("What may engine 705 haul from Otterby to Heron?", "no rating"),
        ("Rule 6.27.9", "no Rule 6.27.9"),
        ("Rule 7.6(c)", "no Rule 7.6(c)"),
        ("Rule 6.28(a)(3)", "no Rule 6.28(a)(3)"),
    ],
)
def test_not_found(lakes_library, question, cause):
    assert cause in lakes_library.ask(question).reason


@pytest.mark.parametrize(
    ("question", "quoted", "left_out"),
    [
        ("6.27.1", "dense fog", "half the range"),
        ("What does 6.27.1 say?", "dense fog", "half the range"),
        ("GCOR 6.27", "half the range", "dense fog"),
        ("Rule 7.6(b)", "wheel chock", "three hand brakes"),
        ("6.28(a)", "bell is rung", "lantern"),
        ("§6.28(b)(1)", "lantern is carried", "flag is carried"),
    ],
)
def test_a_rule_or_its_paragraph_by_number(lakes_library, question, quoted, left_out):
    reply = lakes_library.ask(question)
    assert quoted in reply.answer.text
    assert quoted in reply.citations[0].quote
    assert left_out not in reply.answer.text


def test_show_falls_back_to_the_rule_that_holds_a_paragraph(lakes_library):
    (rule,) = lakes_library.show("7.6(b)")
    assert rule.citation.label.endswith("Rule 7.6")


@pytest.mark.parametrize(
    ("question", "line"),
    [
        ("§218.99(a)(1)", 396),
        ("§218.99(b)(1)", 398),
        ("What does § 218.99(b)(3) say?", 400),
        ("218.99(b)(3)(ii)", 402),
        ("49 CFR 218.99", 394),
        ("Rule 510", 1744),
    ],
)
def test_lookups_in_real_texts(outside_library, outside, question, line):
    reply = outside_library.ask(question)
    assert (reply.status, reply.citations[0].line_start) == ("answered", line)
    assert_verbatim(reply, {path.name: path.read_bytes().decode().split("\n") for path in outside.glob("*.txt")})
