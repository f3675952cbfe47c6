import io

import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageOps

from loaders.errors import LoadError
from loaders.formats import read_source
from loaders.formats.scan.misreadings import lost_spaces, mend

RULE = "Trains handling loaded ore cars between Borax and Alkali must stop at the summit and must not exceed 15 MPH."
OTHER = "Engines must not go beyond the sign on the mill spur at Gypsum unless the foreman has lined the derail."
SPEEDS = [["Location", "Passenger", "Freight"], ["Borax", "30", "5"], ["Gypsum", "", "15"], ["Summit", "45", "35"]]


@pytest.fixture
def tesseract(program):
    program("tesseract")


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


@pytest.fixture(scope="module")
def page(press):
    return press.pictures(press.pdf({"left": [RULE]}))[0].crop((0, 150, 1400, 600))


@pytest.mark.parametrize("rules", [[("GRID", (0, 0), (-1, -1), 0.5, "black")], []], ids=["ruled", "unruled"])
def test_a_crooked_scan_of_columns_and_a_table(tesseract, press, rules):
    pdf = press.pdf({"left": [RULE, press.table(SPEEDS, [137, 60, 60], *rules)], "right": [OTHER, RULE]})
    crooked = press.pictures(pdf)[0].rotate(1.2, Image.Resampling.BICUBIC, fillcolor=255)
    source = read_source("book.pdf", press.saved([crooked], "PDF", resolution=300))
    assert source.lines == (RULE, "", *map("\t".join, SPEEDS), "", OTHER, "", RULE)
    assert source.format == "scan"
    assert "doubtful" in source.notes[0]


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        pytest.param("JPEG", lambda page: ImageOps.colorize(page, "#403020", "#d8c8a0"), id="yellowed"),
        pytest.param("PNG", ImageOps.invert, id="negative"),
        pytest.param("PNG", lambda page: page.rotate(90, expand=True), id="sideways"),
        pytest.param("PNG", lambda page: page.convert("I").point(lambda grey: grey * 257).convert("I;16"), id="16-bit"),
        pytest.param("PNG", lambda page: Image.merge("LA", [page.point([0] * 256), ImageOps.invert(page)]), id="clear"),
    ],
)
def test_page_images_as_scanners_save_them(tesseract, press, page, kind, change):
    assert read_source("page", press.saved([change(page)], kind)).lines == (RULE,)


def test_a_tiff_gives_each_line_its_page(tesseract, press, page):
    pictures = [
        one.point(lambda grey: 255 * (grey > 150)).convert("1") for one in (page, page.point([255] * 256), page)
    ]
    source = read_source("book.tif", press.saved(pictures, "TIFF", compression="group4"))
    assert (source.lines, source.pages) == ((RULE, "", RULE), (1, 1, 3))


def test_leaders_are_not_read_as_letters(tesseract, press):
    picture = press.pictures(press.pdf({"left": [RULE, "Borax to Alkali" + "." * 40 + "210,000 pounds"]}))[0]
    assert read_source("page.png", press.saved([picture], "PNG")).lines[-1] == "Borax to Alkali..... 210,000 pounds"


@pytest.mark.parametrize("kind", ["PNG", "PDF"])
def test_without_tesseract_a_scan_says_what_to_install(no_tesseract, press, page, kind):
    with pytest.raises(LoadError, match=r"needs Tesseract.*tesseract-ocr"):
        read_source("book", press.saved([page], kind))


def test_without_tesseract_a_text_pdf_names_the_pages_it_lacks(no_tesseract, press, page):
    document, saved = pdfium.PdfDocument(press.pdf({"left": [RULE]}, {"left": [OTHER]})), io.BytesIO()
    document.import_pages(pdfium.PdfDocument(press.saved([page], "PDF")))
    document.save(saved)
    source = read_source("book.pdf", saved.getvalue())
    assert source.lines == (RULE, "", OTHER)
    assert "Tesseract" in source.notes[0]
    assert "page 3" in source.notes[0]


def test_a_cut_off_image_is_refused(tesseract, press, page):
    with pytest.raises(LoadError, match="damaged"):
        read_source("page.png", press.saved([page], "PNG")[:2000])


@pytest.mark.parametrize(
    ("read", "meant"),
    [("90 Ibs.", "90 lbs."), ("it 1s_", "it is"), ("AIl", "All"), ("No. |", "No. 1"), ("| 1 | 15", "| 1 | 15")],
)
def test_habitual_slips_are_mended(read, meant):
    assert mend(read.split()) == meant.split()


def test_the_book_itself_shows_which_spaces_were_lost():
    words = "it is known itis so it is Boraxto Alkali Borax Sacramento into into in to 1 5 1 5 15"
    assert lost_spaces(words.split()) == {"itis": "it is", "Boraxto": "Borax to"}
