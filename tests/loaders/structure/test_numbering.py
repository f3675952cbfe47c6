import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.structure.numbering import normalise
from loaders.structure.styles import cited_numbers


@pytest.mark.parametrize(
    ("spellings", "normal"),
    [
        (["10 (J)", "10-J", "10j", "Rule 10(j)", "RULE No. 10 J."], "10-j"),
        (["S-83(A)", "s83a", "Rule S-83 (A)"], "s-83-a"),
        (["6.27.1", "GCOR 6.27.1."], "6.27.1"),
        (["62.71"], "62.71"),
        (["§218.99(a)(1)", "§ 218.99 (a) (1)"], "218.99-a-1"),
        (["Item 4", "4."], "4"),
        (["Rule M", "m"], "m"),
    ],
)
def test_spellings_of_one_number_are_equal(spellings, normal):
    assert {normalise(spelling) for spelling in spellings} == {normal}


@given(st.text("0123456789 .()-ABJS§"))
def test_normalising_twice_changes_nothing(number):
    assert normalise(normalise(number)) == normalise(number)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("Rule 500.--Orders must be brief.\n\nRule 501 (A)--Orders must be clear.", ["500", "501 (A)"]),
        ("RULES 12-B, 14 and S-17. Bells must ring.\n\nRULE M. Take care.", ["12-B", "14", "S-17", "M"]),
        ("RULE 12 (B) is revised to read:\n\n**RULE 13:** Stop.", ["12 (B)", "13"]),
        ("S-83(A) Trains must register.\n\nD-97. Extras need no orders.\n\n99. Flag.", ["S-83(A)", "D-97", "99"]),
        ("12a. Lamps must be lit.\n\n12-B. Flags must be shown.", ["12a", "12-B"]),
        ("104-A1. Switches must be locked.\n\n1157-G2. Speed must be reduced.", ["104-A1", "1157-G2"]),
        ("6.27 Restricted Speed\nMove slowly.\n6.27.1 Other Tracks\nMove more slowly.", ["6.27", "6.27.1"]),
        ("GCOR 5.8.2 Sounding Whistle\n\nRule 6.3 Authority", ["5.8.2", "6.3"]),
        ("§301.7 Scope.\n\n§ 301.9(a)(1) Each crew must stop.", ["301.7", "301.9(a)(1)"]),
        ("Item 1. Speeds\n\nITEM 2-A: Cars\n\nItem 4 Detectors\n\nSI-05 Tunnels", ["1", "2-A", "4", "SI-05"]),
        ("Section 4.0 Signals\n\nSec. 5. Switches", ["4.0", "5"]),
        (
            "1. Watches must be wound.\n\n2. Carry:\n\n1. A flag.\n2. A lamp.\n3. A key.\n\n3. Be alert.",
            ["1", "2", "3"],
        ),
        (
            "A. Employes must be civil.\n\n1. Watches must be wound.\n\n2. Clocks too.\n\nS-71. Right governs.",
            ["A", "1", "2", "S-71"],
        ),
        (
            "1. Speeds\n\n1(A). Maximum\n\n2. Rules\n\nRule 6.19—Flag for two miles.\n\n3. Detectors",
            ["1", "1(A)", "2", "6.19", "3"],
        ),
        ("12 (R).\tBells must ring at every crossing.", ["12 (R)"]),
    ],
)
def test_each_style_opens_rules(outline_of, text, numbers):
    assert [number for rule in outline_of(text).rules for number in rule.numbers] == numbers


@pytest.mark.parametrize(
    "text",
    [
        "Rule 510 presents a requirement of some weight.",
        "Item 4 applies on every branch.",
        "Section 4.0 of the agreement governs.",
        "2200 class engines must not use the wye.",
        "101.20 Alkali 103.45",
        "12.5\tAlkali\tSide",
        "Rule      60",
        "Rule 12 ..... westward track",
    ],
)
def test_a_line_that_merely_starts_with_a_number_is_no_rule(outline_of, text):
    assert outline_of(text).rules == ()


def test_a_book_in_no_known_style_keeps_its_paragraphs_and_says_so(outline_of):
    outline = outline_of("First: trains must stop at the river.\n\nSecond: they may then go on.")
    assert [block.kind for block in outline.blocks] == ["paragraph", "paragraph"]
    assert any("No rule numbers" in note for note in outline.notes)


@pytest.mark.parametrize(
    ("text", "cited"),
    [
        ("as Rules 12, 12 (A) and S-14 require", ("12", "12 (A)", "S-14")),
        ("under Rule 99, 40 cars may go; see Rule 99 and Rule 104-B.", ("99", "104-B")),
        ("Rule 7 or 7 (A), or § 301.9(a)", ("7", "7 (A)", "301.9(a)")),
        ("The Rules And Regulations", ()),
    ],
)
def test_cited_numbers(text, cited):
    assert cited_numbers(text) == cited


def python(program, **variables):
    run = subprocess.run([sys.executable, "-c", program], env=os.environ | variables, capture_output=True, text=True)
    return (run.stdout or run.stderr).strip().splitlines()[-1]


def test_comparing_numbers_does_not_load_the_reader():
    assert (
        python("import sys, loaders.structure.numbering; print('loaders.structure.styles' in sys.modules)") == "False"
    )


@pytest.mark.parametrize(
    ("opening", "result"),
    [("Regel (?P<numbers>{figures}){stop}", "('7',)"), ("Regel (", "malformed"), ("Regel {figures}", "malformed")],
)
def test_a_user_can_add_a_style(tmp_path, opening, result):
    (tmp_path / "numbering.toml").write_text(f"[[style]]\nname = 'own'\nopening = '{opening}'")
    program = "from loaders.structure.styles import openings; print(openings('Regel 7. Halt.')[0].numbers)"
    assert result in python(program, RAILKG_KNOWLEDGE=str(tmp_path))
