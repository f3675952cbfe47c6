import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.errors import LoadError
from loaders.formats import read_source
from loaders.records import Block, Outline, Overrides, Section, Span, TitlePage
from loaders.structure import read_outline
from loaders.tables import read_tables


def tables(text, *notes):
    numbers = tuple(range(1, text.count("\n") + 2))
    blocks = [Block("1", "tabular", numbers, text, "all")]
    blocks += [Block(str(n), "paragraph", (n,), note, "all") for n, note in enumerate(notes, len(numbers) + 1)]
    section = Section("all", "All", "general", Span(1, len(numbers) + len(notes)))
    return read_tables(Outline(TitlePage(), (section,), (), tuple(blocks)))


def texts(table):
    return [{cell.column: cell.text for cell in row.cells} for row in table.rows]


def covered(found):
    lines = {line for table in found for line in table.header_lines}
    return lines | {n for table in found for row in table.rows for n in range(row.span.first, row.span.last + 1)}


TIERS = (
    "Location\tMaximum Speed\t\tRemarks\n\tPsgr.\tFrt.\t\nAlkali\t40\t30\tOver streets\nBorax\t\t25\t\nCinder\t35\t20\t"
)


def test_a_header_spreads_over_its_sub_headers():
    (table,) = tables(TIERS)
    assert table.columns == ("Location", "Maximum Speed / Psgr.", "Maximum Speed / Frt.", "Remarks")
    assert texts(table)[1] == {0: "Borax", 2: "25"}


@pytest.mark.parametrize("width", [2, 3, 4, 8])
def test_spaces_in_place_of_tabs_read_the_same(width):
    (spaced,) = tables("\n".join(line.replace("\t", " " * width).rstrip() for line in TIERS.split("\n")))
    (tabbed,) = tables(TIERS)
    assert (spaced.columns, texts(spaced)) == (tabbed.columns, texts(tabbed))
    assert not any(row.suspect for row in spaced.rows)


def test_columns_lined_up_with_spaces_keep_their_blanks():
    (table,) = tables(
        "Location            Psgr.   Frt.\nAlkali yard            40     30\nBorax                         25"
    )
    assert texts(table) == [{0: "Alkali yard", 1: "40", 2: "30"}, {0: "Borax", 2: "25"}]


def test_halves_are_separate_tables_with_their_own_section_rows():
    left, right = tables(
        "| TERRITORY | FREIGHT | TERRITORY | FREIGHT |\n|---|---|---|---|\n"
        "| NORTHWARD, ALKALI TO BORAX: MP MP | | SOUTHWARD, BORAX TO ALKALI: MP MP | |\n"
        "| 1.0 to 4.5 | 30 | 4.5 to 2.0 | 25 |\n| | | 2.0 to 1.0 | 15 |"
    )
    assert [(row.key, row.group) for row in left.rows] == [("4", "NORTHWARD, ALKALI TO BORAX")]
    assert [(row.key, row.label) for row in right.rows] == [("4-2", "4.5 to 2.0"), ("5", "2.0 to 1.0")]


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        (
            '\tLimit\nAlkali to Borax\t210,000 lbs.\nBorax to Cinder\t169,000 "',
            {0: "Borax to Cinder", 1: "169,000 lbs."},
        ),
        (
            'West MP\tEast MP\n4.10 Alkali\t6.20\n7.30 " (Salt Branch)\t8.00',
            {0: "7.30 Alkali (Salt Branch)", 1: "8.00"},
        ),
        ("- Alkali —Mill spur;\n- Ice track.", {0: "Alkali", 1: "Ice track."}),
        ("Alkali or\nBorax —Eastward;", {0: "Alkali or Borax", 1: "Eastward;"}),
        ("Alkali.....15 MPH\nBorax Jct.....20 MPH", {0: "Borax Jct.", 1: "20 MPH"}),
        ("Number of Cars\tTons Per Brake\n60.....\t.75", {0: "60", 1: "75"}),
        ("| | |\n|--|--|\n| Alkali | —Wye; |\n- Borax —Pit;\n- Ramp.", {0: "Borax", 1: "Ramp."}),
        ("Location\tTrack\tEngine Permitted\nAlkali\tPit\tNone\nRamp\tNone", {0: "Alkali", 1: "Ramp", 2: "None"}),
        ("Location\tSpeed\nSalt Branch. At any point.\t25", {0: "At any point.", 1: "25"}),
    ],
)
def test_cells_are_filled_in_and_put_in_their_columns(text, last_row):
    assert texts(tables(text)[0])[-1] == last_row


def test_a_repeated_header_is_no_row():
    (table,) = tables("Location\tSpeed\nAlkali\t20\nLocation.\tSpeed\nBorax\t30")
    assert ([row.label for row in table.rows], table.header_lines) == (["Alkali", "Borax"], (1, 3))


def test_a_title_run_on_from_a_wider_table_starts_another():
    first, second = tables("Location\tPsgr.\tFrt.\nAlkali\t20\t10\nSpeed Not Exceeding\nMPH\nOn any wye\t8")
    assert (texts(first), texts(second)) == ([{0: "Alkali", 1: "20", 2: "10"}], [{0: "On any wye", 1: "8"}])


def test_marks_become_the_text_of_their_notes():
    (table,) = tables(
        "*#Alkali-Borax\t210,000\n##Borax-Cinder\t169,000", "*Dry season.", "#Four axles.", "##Six axles."
    )
    assert [(row.label, row.cells[0].footnotes) for row in table.rows] == [
        ("Alkali-Borax", ("Dry season.", "Four axles.")),
        ("Borax-Cinder", ("Six axles.",)),
    ]


def test_figures_between_two_rows_belong_to_both():
    (table,) = tables("Type\tAlkali to Borax\tBorax to Alkali\nK-1\t\t\n\t900\t800\nK-2\t\t\nK-3\t700\t600")
    assert texts(table)[:2] == [{0: "K-1", 1: "900", 2: "800"}, {0: "K-2", 1: "900", 2: "800"}]


def test_slid_cells_are_matched_by_order_and_doubted():
    (table,) = tables("Location\tNormal Position\nAlkali\tWest end\nBorax\tEast end\n\tMain track\n\tSiding")
    assert texts(table)[1] == {0: "Borax", 1: "East end", 2: "Siding"}
    assert all("slid" in row.suspect for row in table.rows)


def test_a_row_short_of_cells_is_doubted():
    (table,) = tables("Type\tAlkali to Borax\tBorax to Alkali\tBorax to Cinder\nK-1\t900\t800\t700\nK-2\t950\t750")
    assert [bool(row.suspect) for row in table.rows] == [False, True]


CELLS = st.sampled_from(
    ["", "", "25", "Alkali", "Location", "Speed", '"', "*9", "a.....b", "---", "X TO Y:", "to", "1 2"]
)


@given(
    st.lists(st.lists(CELLS, min_size=1, max_size=6), min_size=1, max_size=8), st.sampled_from(["\t", "|", "  ", " —"])
)
def test_any_block_has_every_line_accounted_for(rows, mark):
    found = tables("\n".join(mark.join(row) for row in rows))
    keys = [row.key for table in found for row in table.rows]
    assert covered(found) == set(range(1, len(rows) + 1))
    assert len(keys) == len(set(keys))
    assert all(cell.column < len(table.columns) for table in found for row in table.rows for cell in row.cells)


def test_every_tabular_line_of_the_real_books_is_accounted_for(corpus):
    for path in corpus:
        outline = read_outline(read_source(path.name, path.read_bytes()), Overrides())
        lines = {line for block in outline.blocks if block.kind == "tabular" for line in block.lines}
        assert lines <= covered(read_tables(outline))


def test_a_row_made_of_header_words_is_no_tier():
    (table,) = tables("| Location | | Normal Position |\n|---|---|---|\n| Alkali | East end siding | Main track |")
    assert texts(table) == [{0: "Alkali", 1: "East end siding", 2: "Main track"}]


def test_a_lone_row_that_opens_with_a_name_is_no_tier():
    (table,) = tables("Location\tNormal Position\nAlkali.....East end station track.....\tMain Track")
    assert texts(table) == [{0: "Alkali", 1: "East end station track", 2: "Main Track"}]


def test_a_table_run_on_from_another_has_its_own_caption():
    found = tables("Location\tPsgr.\tFrt.\nAlkali\t40\t30\nSPEED ON OTHER TRACKS\nSidings\t10\nWyes\t5")
    assert [table.caption for table in found] == ["", "SPEED ON OTHER TRACKS"]


def test_a_table_of_nothing_but_rulings_has_no_rows():
    assert [table.rows for table in tables("- ------\n- ------")] == [()]


def test_a_table_past_the_limit_of_width_is_refused():
    with pytest.raises(LoadError, match="the table at line 1"):
        tables("..... ".join("Aa" for _ in range(300)))
