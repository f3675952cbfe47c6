import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.cleaning import clean_line, join_lines, words_of


@pytest.mark.parametrize(
    ("printed", "cleaned"),
    [
        ("## **RULE 12.** Stop.  ", "RULE 12. Stop."),
        ("> Effective today", "Effective today"),
        ("<b>EASTWARD:</b> 1.0 to 2.0\t\t30\t", "EASTWARD: 1.0 to 2.0\t\t30\t"),
        ("BLOCK SYSTEM**PUSH BUTTONS**", "BLOCK SYSTEM PUSH BUTTONS"),
        ("must *not* pass _this_ sign", "must not pass this sign"),
        ("\\*Town ordinance.", "*Town ordinance."),
        ("##Alkali-Borax\t210,000", "##Alkali-Borax\t210,000"),
        ("*Elm Street\t25*\t30**", "*Elm Street\t25*\t30**"),
        ("  - “Stop”\u00a0at the engineer’s side", '  - "Stop" at the engineer\'s side'),
        ("\fRULE 9.\x1b[31m\x00", "RULE 9."),
        ("locked de- rails, TRAF- FIC, sid\u00ading", "locked derails, TRAFFIC, siding"),
        ("two- and three-unit engines", "two- and three-unit engines"),
        ("Eng. _____ to _____", "Eng. _____ to _____"),
    ],
)
def test_a_line_is_cleaned(printed, cleaned):
    assert clean_line(printed) == cleaned


@given(st.text())
def test_no_control_character_but_the_tab_survives(line):
    assert {character for character in clean_line(line) if unicodedata.category(character) == "Cc"} <= {"\t"}


@pytest.mark.parametrize(
    ("lines", "elsewhere", "joined"),
    [
        (["turn up retain-", " ing valves"], "", "turn up retaining valves"),
        (["the cross-", "over switch"], "a cross-over", "the cross-over switch"),
        (["the cross-", "over switch"], "cross over the crossover", "the crossover switch"),
        (["class XK-", "9 engines"], "", "class XK-9 engines"),
        (["Alkali -", "all trains"], "", "Alkali - all trains"),
    ],
)
def test_the_books_own_words_decide_a_hyphen_at_a_lines_end(lines, elsewhere, joined):
    assert join_lines(lines, words_of(elsewhere)) == joined
