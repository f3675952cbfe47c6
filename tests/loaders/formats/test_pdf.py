import io

import pypdfium2 as pdfium
import pytest
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Table

from loaders.errors import LoadError
from loaders.formats import read_source

FIRST = (
    "5 (R). Trains handling loaded ore cars between Borax and Alkali must stop at the summit, and a member of the crew "
    "must inspect every car before the train starts down the grade toward the river."
)
SECOND = (
    "7 (S). Engines must not go beyond the sign on the mill spur at Gypsum unless the foreman has lined the derail and "
    "has given a proceed signal from the ground beside the loading dock."
)
SPEEDS = [
    ["Location", "Psgr.", "Frt."],
    ["Between Borax and Alkali, over the long trestle and through the tunnel", "30", "20"],
    ["Gypsum", "", "15"],
    ["Saltair", "45", "35"],
]
RATINGS = [
    ["Class", "Borax to Alkali", "Alkali to Gypsum", "Gypsum to Saltair", "Saltair to Borax", "Borax to Mesa"],
    ["K-1", "1200", "1350", "", "900", "2100"],
    ["K-2", "1500", "1650", "800", "1100", "2400"],
]
GRID = ("GRID", (0, 0), (-1, -1), 0.5, "black")
RULINGS = {
    "ruled": [GRID],
    "unruled": [],
    "top-aligned": [("VALIGN", (0, 0), (-1, -1), "TOP")],
    "centred": [("VALIGN", (0, 0), (-1, -1), "MIDDLE")],
    "rows ruled": [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")],
    "columns ruled": [
        ("BOX", (0, 0), (-1, -1), 0.5, "black"),
        ("LINEAFTER", (0, 0), (-1, -1), 0.5, "black"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.5, "black"),
    ],
}


def blocks_of(pdf):
    return "\n".join(read_source("book.pdf", pdf).lines).split("\n\n")


def tabbed(rows):
    return "\n".join(map("\t".join, rows))


@pytest.mark.parametrize("alignment", [0, 4], ids=["ragged", "justified"])
def test_columns_are_read_one_after_the_other(press, alignment):
    pdf = press.pdf({"left": [FIRST, "Stop.", SECOND], "right": [SECOND, FIRST]}, alignment=alignment)
    assert blocks_of(pdf) == [FIRST, "Stop.", SECOND, SECOND, FIRST]


@pytest.mark.parametrize("ruling", RULINGS)
def test_tables_in_a_column_and_across_the_page(press, ruling):
    speeds = press.table(SPEEDS, [157, 50, 50], *RULINGS[ruling])
    ratings = press.table(RATINGS, [88] * 6, *RULINGS[ruling])
    pdf = press.pdf({"left": [FIRST, speeds, SECOND], "right": [SECOND, FIRST], "across": [ratings]})
    assert blocks_of(pdf) == [FIRST, tabbed(SPEEDS), SECOND, SECOND, FIRST, tabbed(RATINGS)]


@pytest.mark.parametrize("ruling", ["ruled", "unruled"])
def test_a_table_goes_on_in_the_next_column_and_page(press, ruling):
    rows = [[f"Mile {number}", str(20 + number), str(10 + number)] for number in range(9)]
    one, two, three = (press.table(rows[at : at + 3], [157, 50, 50], *RULINGS[ruling]) for at in (0, 3, 6))
    pages = [{"left": [FIRST, one], "right": [two]}, {"left": [three, FIRST], "right": [SECOND, FIRST]}]
    source = read_source("book.pdf", press.pdf(*pages))
    assert source.lines[2:11] == tuple(map("\t".join, rows))
    assert source.pages[2:11] == (1,) * 6 + (2,) * 3


def test_a_missing_rule_makes_a_span(press):
    rows = [["Location", "Speed", ""], ["", "Psgr.", "Frt."], ["Borax", "30", "20"], ["", "25", "15"]]
    spans = [("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (2, 0)), ("SPAN", (0, 2), (0, 3))]
    pdf = press.pdf({"left": [press.table(rows, [157, 50, 50], GRID, *spans)]})
    assert blocks_of(pdf) == ["Location\tSpeed\t\n\tPsgr.\tFrt.\nBorax\t30\t20\nBorax\t25\t15"]


def test_a_border_round_the_columns_is_no_table(press):
    def border(canvas):
        canvas.rect(30, 50, 552, 690)
        canvas.line(306, 50, 306, 740)

    assert blocks_of(press.pdf({"left": [FIRST] * 6, "right": [SECOND] * 6, "draw": border})) == (
        [FIRST] * 6 + [SECOND] * 6
    )


def test_a_running_header_is_kept_where_it_changes_and_page_numbers_go(press):
    headers = ["ALKALI SUBDIVISION", "ALKALI SUBDIVISION", "BORAX BRANCH"]
    source = read_source("book", press.pdf(*({"header": header, "left": [FIRST]} for header in headers)))
    printed = [(page, line) for page, line in zip(source.pages, source.lines, strict=True) if line]
    assert printed == [(1, headers[0]), (1, FIRST), (2, FIRST), (3, headers[2]), (3, FIRST)]
    assert (source.format, source.notes) == ("pdf", ())


def test_the_books_own_spelling_decides_a_hyphen(press):
    text = (
        "At the cross-over the crew of every train must know that the loco-<br/>motive has stopped in the clear of "
        "all other tracks and of the cross-<br/>over before it is lined for any movement toward the yard at Borax-<br/>"
        "Alkali Junction."
    )
    expected = text.replace("loco-<br/>", "loco").replace("<br/>", "")
    assert blocks_of(press.pdf({"left": [text]})) == [expected]


def test_a_page_printed_sideways_is_turned(press):
    def sideways(canvas):
        canvas.rotate(90)
        table = press.table(RATINGS, [88] * 6, GRID)
        table.wrapOn(canvas, 600, 600)
        table.drawOn(canvas, 100, -300)

    assert tabbed(RATINGS) in blocks_of(press.pdf({"draw": sideways}))


def test_text_from_another_programs_ocr_is_doubtful(press):
    def searchable_scan(canvas):
        canvas.drawImage(ImageReader(press.pictures(press.pdf({}))[0].reduce(20)), 0, 0, 612, 792)
        text = canvas.beginText(20, 600)
        text.setFont("Helvetica", 5)
        text.setTextRenderMode(3)
        text.textLine(FIRST)
        canvas.drawText(text)

    source = read_source("book.pdf", press.pdf({"draw": searchable_scan}))
    assert (source.lines, source.format) == ((FIRST,), "scan")
    assert "doubtful" in source.notes[0]


def test_an_encrypted_pdf_is_refused(press):
    with pytest.raises(LoadError, match="encrypted"):
        read_source("book.pdf", press.pdf({"left": [FIRST]}, encrypt="password"))


def test_a_cut_off_pdf_is_refused(press):
    with pytest.raises(LoadError, match="damaged"):
        read_source("book.pdf", press.pdf({"left": [FIRST]})[:300])


@pytest.mark.parametrize(("pages", "cause"), [(1, "empty"), (2001, "2,000 pages")])
def test_blank_pages_and_too_many_pages_are_refused(pages, cause):
    document, saved = pdfium.PdfDocument.new(), io.BytesIO()
    for _ in range(pages):
        document.new_page(612, 792)
    document.save(saved)
    with pytest.raises(LoadError, match=cause):
        read_source("book.pdf", saved.getvalue())


def test_a_heading_parts_two_unruled_tables(press):
    loads = [["Borax to Alkali", "210,000"], ["Mesa Branch", "169,000"]]
    story = [press.table(SPEEDS, [157, 50, 50]), "Load limit:", press.table(loads, [100, 157])]
    assert blocks_of(press.pdf({"left": story})) == [tabbed(SPEEDS), "Load limit:", tabbed(loads)]


def test_figures_set_to_the_right_stay_under_their_header(press):
    rows = [["Location", "MPH"], ["Borax", "25"], ["Alkali", "5"]]
    table = Table(rows, [120, 120], style=[("ALIGN", (1, 1), (1, -1), "RIGHT")])
    assert blocks_of(press.pdf({"left": [table]})) == [tabbed(rows)]
