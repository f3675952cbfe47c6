import pytest

from loaders.records import Span


def rules(*numbers):
    return "".join(f"RULE {number}. Trains must stop.\n\n" for number in numbers)


def header(name):
    return f"SPECIAL INSTRUCTIONS—{name} SUBDIVISION\n\n"


def keys(outline):
    return [rule.key for rule in outline.rules]


@pytest.mark.parametrize(
    ("printed", "name", "kind", "lines"),
    [
        ("## SPECIAL RULES - ALKALI SUBDIVISION", "Alkali Subdivision", "subdivision", ("Alkali Subdivision",)),
        ("SPECIAL RULES — DRY WELLS TERMINAL AREA", "Dry Wells Terminal Area", "terminal", ()),
        ("SECOND DISTRICT", "Second District", "district", ("Second District",)),
        ("Alkali Subdivision (0410)", "Alkali Subdivision", "subdivision", ("Alkali Subdivision",)),
        ("SUBDIVISION NO. 2", "Subdivision No. 2", "subdivision", ("Subdivision No. 2",)),
        ("Subpart B—Blue Signals", "Subpart B—Blue Signals", "part", ()),
        (
            "SPECIAL RULES — FIRST SUBDIVISION BORAX, DRY LAKE AND TINCAL BRANCHES",
            "First Subdivision",
            "subdivision",
            ("First Subdivision", "Borax Branch", "Dry Lake Branch", "Tincal Branch"),
        ),
    ],
)
def test_a_header_begins_a_section(outline_of, printed, name, kind, lines):
    general, section = outline_of(rules(1) + printed + "\n\n" + rules(2)).sections
    assert (general.kind, general.span) == ("general", Span(1, 2))
    assert (section.name, section.kind, section.lines) == (name, kind, lines)


def test_a_repeated_header_is_furniture_even_when_misspelt(outline_of):
    outline = outline_of(header("SALTGRASS") + rules(1) + header("SALTGRAS5") + rules(2) + header("SALTGRAS"))
    assert [section.key for section in outline.sections] == ["saltgrass-subdivision"]
    assert [block.kind for block in outline.blocks].count("furniture") == 2


def test_a_late_header_names_the_section_that_began_where_the_numbers_did(outline_of):
    text = header("ALKALI") + rules(93, 505, 827) + rules(21, 93, 104) + header("BORAX") + rules(535)
    _, borax = outline_of(text).sections
    assert (borax.name, borax.span.first) == ("Borax Subdivision", 9)


def test_a_series_runs_on_past_a_late_header(outline_of):
    items = "MISCELLANEOUS\n\n1. Water must be saved.\n\n"
    text = header("ALKALI") + items + rules(21, 93) + items + header("BORAX") + "2. Sand must be dry."
    assert keys(outline_of(text)) == [
        "alkali-subdivision/miscellaneous/1",
        "borax-subdivision/operating/21",
        "borax-subdivision/operating/93",
        "borax-subdivision/miscellaneous/1",
        "borax-subdivision/miscellaneous/2",
    ]


def test_a_section_that_nothing_names_is_kept_apart_and_noted(outline_of):
    outline = outline_of(header("ALKALI") + rules(93, 505, 827) + rules(21, 93, 104) + header("BORAX") + rules(14))
    assert [section.name for section in outline.sections] == [
        "Alkali Subdivision",
        "Unnamed Section",
        "Borax Subdivision",
    ]
    assert any("line 9" in note for note in outline.notes)


def test_one_rule_out_of_order_begins_no_section(outline_of):
    outline = outline_of(header("ALKALI") + rules(93, 505, 827, 10, 830, 872) + header("BORAX") + rules(14))
    assert [section.span.first for section in outline.sections] == [1, 15]


def test_one_number_gives_a_key_for_each_series_and_use(outline_of):
    text = header("ALKALI") + rules("2", "10 (J)", "10-J") + "AIR BRAKE RULES\n\n" + rules(2)
    assert keys(outline_of(text)) == [
        "alkali-subdivision/operating/2",
        "alkali-subdivision/operating/10-j",
        "alkali-subdivision/operating/10-j_2",
        "alkali-subdivision/air-brake/2",
    ]


def test_a_misread_number_is_flagged_and_kept_as_printed(outline_of):
    numbers = ["98 (R)", "103 (R)", "108 (S)", "104 (R)", "526 (R)", "802 (R)"]
    outline = outline_of("\n\n".join(f"{number}. Trains must stop." for number in numbers))
    [suspect] = [rule for rule in outline.rules if rule.suspect]
    assert suspect.numbers == ("108 (S)",)
    assert "103 (S)" in suspect.suspect
