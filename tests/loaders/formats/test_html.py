import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.errors import LoadError
from loaders.formats import read_source


def lines_of(markup):
    return list(read_source("book.html", f"<html><body>{markup}".encode()).lines)


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("<h1>Rules</h1><p><b>5 (R).</b> Stop\n at&nbsp;Bo<i>rax</i>.", ["Rules", "", "5 (R). Stop at Borax."]),
        ("one<br>two<br><br>three", ["one", "two", "", "three"]),
        ("<ul><li>Borax<li>Alkali</ul>", ["- Borax", "- Alkali"]),
        ("<ol start=7><li>Stop<li value=12>Go<li>Wait</ol>", ["7. Stop", "12. Go", "13. Wait"]),
        ("<ol><li>Stop<ol type=i start=4><li>Look</ol><li>Go</ol>", ["1. Stop", "", "iv. Look", "", "2. Go"]),
        ("<pre>Borax   25\nAlkali  30</pre>", ["Borax   25", "Alkali  30"]),
        ("a<script>b</script><style>c</style><!-- d --><p hidden>e</p><i style='display: none'>f</i>z", ["az"]),
        ("<font>" * 400 + "Stop", ["Stop"]),
        ("<table><caption>Speed</caption><tr><td>Borax<br>Yard<td><td>25</table>", ["Speed", "", "Borax Yard\t\t25"]),
        ("<table><tr><td><p>Stop<td><table><tr><td>Borax<td>25</table></table>", ["Stop", "", "Borax\t25"]),
    ],
)
def test_markup_is_read_as_a_browser_shows_it(markup, expected):
    assert lines_of(markup) == expected


def test_spans_keep_cells_under_their_columns():
    assert lines_of(
        """<table><tr><th rowspan=2>Location<th colspan=2>Speed<th rowspan=2>Remarks<tr><th>Psgr.<th>Frt.
        <tr><td rowspan=2>Borax<td>30<td rowspan=0>20<td>Curve<tr><td>25<td>Bridge<tr><td>Alkali<td>15</table>"""
    ) == [
        "Location\tSpeed\t\tRemarks",
        "\tPsgr.\tFrt.\t",
        "Borax\t30\t20\tCurve",
        "Borax\t25\t20\tBridge",
        "Alkali\t15\t20\t",
    ]


@pytest.mark.parametrize(
    ("declared", "actual", "text"),
    [
        ("iso-8859-2", "iso-8859-2", "Łódź"),
        ("iso-8859-1", "cp1252", "Borax—Alkali"),
        ("iso-8859-1", "utf-8", "Borax—Alkali"),
        ("utf-16", "cp1252", "Borax—Alkali"),
        ("hex", "cp1252", "Borax—Alkali"),
    ],
)
def test_a_declared_charset_is_followed_unless_it_cannot_be_right(declared, actual, text):
    assert read_source("book.html", f'<meta charset="{declared}"><p>{text}'.encode(actual)).lines == (text,)


def test_nothing_outside_the_file_is_read(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("Elsewhere")
    markup = f'<!DOCTYPE html [<!ENTITY x SYSTEM "{other.as_uri()}">]><p>Stop &x;<iframe src="{other}"></iframe>'
    text = " ".join(read_source("book.html", markup.encode()).lines)
    assert "Stop" in text
    assert "Elsewhere" not in text


def test_a_page_of_scripts_alone_is_empty():
    with pytest.raises(LoadError, match="empty"):
        lines_of("<script>draw()</script>")


def test_nesting_that_would_lose_text_is_refused():
    with pytest.raises(LoadError, match="nested"):
        lines_of("Go" + "<div>" * 5000 + "Stop")


@given(st.lists(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=2, max_size=4), min_size=1))
def test_any_spans_give_rows_of_one_width_and_lose_no_cell(rows):
    markup = "".join(
        "<tr>" + "".join(f"<td colspan={wide} rowspan={tall}>r{y}c{x}" for x, (wide, tall) in enumerate(row))
        for y, row in enumerate(rows[:8])
    )
    grid = [line.split("\t") for line in lines_of(f"<table>{markup}</table>")]
    assert len({len(row) for row in grid}) == 1
    assert all(f"r{y}c{x}" in grid[y] for y, row in enumerate(rows[:8]) for x in range(len(row)))
