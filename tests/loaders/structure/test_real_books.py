from datetime import date

import pytest


@pytest.fixture(scope="module")
def outlines(real_books):
    return [outline for _, outline in real_books]


def block_at(outline, line):
    return next(block for block in outline.blocks if line in block.lines)


def test_title_pages(outlines):
    pages = [outline.title_page for outline in outlines]
    assert [(page.railroad_mark, page.division, page.number, page.effective, page.supersedes) for page in pages] == [
        ("SP", "Salt Lake", "1", date(1948, 10, 31), None),
        ("UP", "Utah", "15", date(1959, 5, 15), "14"),
        ("UP", "Washington", "4", date(1941, 11, 1), "3"),
        ("SP", "San Joaquin", "1", date(1973, 3, 18), None),
        ("UP", "Wyoming", "9", date(1949, 8, 1), "8"),
    ]
    assert [outline.notes for outline in outlines] == [()] * 5


def test_sections_start_where_their_rules_do(outlines):
    assert [section.span.first for section in outlines[0].sections] == [1, 362, 719, 1195, 1605, 1911, 2097, 2161]
    assert [len(outline.sections) for outline in outlines] == [8, 5, 1, 4, 1]


@pytest.mark.parametrize(
    ("book", "lines"),
    [(2, (760, 764)), (2, (802, 806)), (4, (613, 617)), (1, (211, 217)), (3, (283, 285)), (3, (319, 321))],
)
def test_split_sentences_are_joined(outlines, book, lines):
    assert block_at(outlines[book], lines[0]).lines == lines


@pytest.mark.parametrize(
    ("book", "span"), [(2, (416, 533)), (2, (968, 978)), (4, (899, 932)), (1, (635, 671)), (3, (507, 529))]
)
def test_tables_go_on_over_page_breaks(outlines, book, span):
    assert block_at(outlines[book], span[0]).span == span


@pytest.mark.parametrize(("book", "line"), [(0, 256), (0, 596), (1, 1570), (2, 1075), (3, 1220), (4, 1270)])
def test_speed_and_rating_tables_belong_to_no_rule(outlines, book, line):
    assert block_at(outlines[book], line).rule is None


def test_misread_numbers(outlines):
    assert [rule.numbers for outline in outlines for rule in outline.rules if rule.suspect] == [
        ("1089 (S)",),
        ("108 (S)",),
    ]


def test_rules_quoted_amid_commentary(outline_of, outside):
    outline = outline_of((outside / "train-wire-1891-standard-code.txt").read_text(encoding="utf-8"))
    expected = [*map(str, range(500, 524)), "524 (A)", "524 (B)", "525", "526", "527"]
    assert [rule.numbers[0] for rule in outline.rules] == expected
    assert outline.rules[0].span == (1477, 1486)


def test_a_federal_regulation(outline_of, outside):
    outline = outline_of((outside / "49-cfr-218.txt").read_text(encoding="utf-8"))
    assert len(outline.rules) == 51
    assert {rule.numbers[0]: rule.title for rule in outline.rules}["218.35"] == "Yard limits"
