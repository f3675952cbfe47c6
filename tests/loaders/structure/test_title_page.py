from datetime import date

import pytest

from loaders.records import Officer, Span, TitlePage
from loaders.structure.railroads import mark_of

PAGE = """BASIN AND RANGE RAILWAY COMPANY
Desert District

ALKALI DIVISION SPECIAL INSTRUCTIONS NO. 3

Effective {date}

Superseding Special Instructions No. 2 of May 5, 1930

A. B. SAMPLE,
C. D. EXAMPLE,
Assistant Superintendents.

RULE 1. Trains must stop at the river.
"""
BOOK = PAGE.format(date="Sunday, June 2, 1946")


def test_every_field_is_read(outline_of):
    outline = outline_of(BOOK)
    assert outline.title_page == TitlePage(
        railroad="Basin and Range",
        railroad_mark="B&R",
        district="Desert",
        division="Alkali",
        title="Special Instructions",
        number="3",
        effective=date(1946, 6, 2),
        supersedes="2",
        officers=tuple(Officer(name, "Assistant Superintendent") for name in ("A. B. Sample", "C. D. Example")),
        span=Span(1, 12),
    )
    assert outline.notes == ()


@pytest.mark.parametrize(
    "printed",
    [
        "SEPT. 22, 1946",
        "22 September 1946",
        "the 22nd day of September, 1946",
        "September 22d, 1946",
        "1946-09-22",
        "9/22/1946",
        "22.09.1946",
        "12:01 A.M. Sunday,\nSep 22 1946",
    ],
)
def test_date_spellings(outline_of, printed):
    assert outline_of(PAGE.format(date=printed)).title_page.effective == date(1946, 9, 22)


@pytest.mark.parametrize(
    ("printed", "cause"),
    [("01/02/1950", "day or the month"), ("9/22/46", "century"), ("February 30, 1950", "not in the calendar")],
)
def test_a_doubtful_date_is_left_out_and_explained(outline_of, printed, cause):
    outline = outline_of(PAGE.format(date=printed))
    assert outline.title_page.effective is None
    [note] = outline.notes
    assert printed in note and cause in note and "--date" in note


def test_overrides_win_and_silence_the_notes(outline_of):
    outline = outline_of(
        PAGE.format(date="01/02/1950"),
        railroad="Dry Lake Railroad",
        division="Borax Division",
        title="Bulletin",
        effective=date(1950, 2, 1),
    )
    page = outline.title_page
    assert (page.railroad, page.railroad_mark, page.division, page.title) == ("Dry Lake", "DL", "Borax", "Bulletin")
    assert (page.effective, outline.notes) == (date(1950, 2, 1), ())


def test_an_archives_notice_is_furniture(outline_of):
    notice = "ACME SCANNING COMPANY\n\nTitle: Special Rules No. 99\n\nScanned March 3, 2011.\n\n1. For study only.\n\n"
    outline = outline_of(notice + BOOK)
    page = outline.title_page
    assert (page.railroad, page.number, page.effective) == ("Basin and Range", "3", date(1946, 6, 2))
    assert [block.kind for block in outline.blocks] == ["furniture"] * 4 + ["title", "paragraph"]


def test_a_railroads_name_deep_in_a_text_hides_nothing_above_it(outline_of):
    outline = outline_of("Trains must stop at the river.\n\n" * 9 + "Dry Lake Railway\n\nIts trains must stop too.")
    assert [block.kind for block in outline.blocks].count("paragraph") == 10


def test_a_title_on_one_line(outline_of):
    page = outline_of("Dry Lake Railway, Borax Division Timetable No. 4, Effective May 1, 1950").title_page
    assert (page.railroad, page.division, page.title, page.number) == ("Dry Lake", "Borax", "Timetable", "4")
    assert page.effective == date(1950, 5, 1)


def test_a_running_title_does_not_split_a_sentence(outline_of):
    outline = outline_of(BOOK + "\nRULE 2. They must then\n\nBasin and Range Railway Company\n\nwait for a signal.")
    assert "RULE 2. They must then wait for a signal." in [block.text for block in outline.blocks]


@pytest.mark.parametrize(
    ("railroad", "mark"),
    [("Basin & Range", "B&R"), ("Dry Lake Northern", "DLN"), ("Atchison, Topeka and Santa Fe", "AT&SF")],
)
def test_marks(railroad, mark):
    assert mark_of(railroad) == mark


def test_a_name_over_two_lines_and_rules_that_look_like_signatures(outline_of):
    outline = outline_of(
        "THE DRY LAKE\nRAILWAY COMPANY\n\nTo Take Effect January 1st, 1903.\n\n"
        "GENERAL RULES.\n\nA. Employes must obey the superintendent."
    )
    page = outline.title_page
    assert (page.railroad, page.effective, page.officers, page.span) == ("Dry Lake", date(1903, 1, 1), (), (1, 4))
