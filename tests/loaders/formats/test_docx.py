import io
import zipfile

import docx
import pytest

from loaders import limits
from loaders.errors import LoadError
from loaders.formats import read_source

WORD = 'xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
WORD += " " + WORD.replace("xmlns", "xmlns:w")


def lines_of(document):
    saved = io.BytesIO()
    document.save(saved)
    return list(read_source("book", saved.getvalue()).lines)


def packed(**parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in parts.items():
            archive.writestr(f"word/{name}.xml", xml)
    return saved.getvalue()


def test_paragraphs_lists_and_typed_rows():
    document = docx.Document()
    document.add_heading("Alkali Subdivision")
    document.add_paragraph("\tStop at ").add_run("Borax.").bold = True
    for text, style in [("Go", "List Number"), ("Wait", "List Number"), ("A", "List Bullet"), ("B", "List Bullet")]:
        document.add_paragraph(text, style)
    document.add_paragraph("Borax\t\t25")
    document.add_paragraph("Alkali\t30\t20")
    assert "\n".join(lines_of(document)) == (
        "Alkali Subdivision\n\nStop at Borax.\n\n1. Go\n\n2. Wait\n\n- A\n- B\n\nBorax\t\t25\nAlkali\t30\t20"
    )


def test_merged_cells_keep_their_columns():
    document = docx.Document()
    table = document.add_table(4, 3)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "Location"
    table.cell(0, 1).merge(table.cell(0, 2)).text = "Speed"
    table.cell(2, 0).merge(table.cell(3, 0)).text = "Borax\nYard"
    for row, column, text in [(1, 1, "Psgr."), (1, 2, "Frt."), (2, 1, "30"), (2, 2, "20"), (3, 2, "15")]:
        table.cell(row, column).text = text
    document.add_paragraph("After.")
    assert lines_of(document) == [
        *("Location\tSpeed\t", "\tPsgr.\tFrt.", "Borax Yard\t30\t20", "Borax Yard\t\t15"),
        *("", "After."),
    ]


def test_automatic_rule_numbers_are_counted_out():
    numbering = f"""<numbering {WORD}><abstractNum w:abstractNumId="0">
        <lvl w:ilvl="0"><start w:val="98"/><lvlText w:val="Rule %1."/></lvl>
        <lvl w:ilvl="1"><numFmt w:val="upperLetter"/><lvlText w:val="%1 (%2)."/></lvl>
        </abstractNum><num w:numId="1"><abstractNumId w:val="0"/></num></numbering>"""
    item = '<p><pPr><numPr><ilvl w:val="{}"/><numId w:val="1"/></numPr></pPr><r><t>Stop</t></r></p>'
    body = f"<document {WORD}>{''.join(map(item.format, '01101'))}</document>"
    lines = read_source("book.docx", packed(document=body, numbering=numbering)).lines
    assert lines[::2] == ("Rule 98. Stop", "98 (A). Stop", "98 (B). Stop", "Rule 99. Stop", "99 (A). Stop")


def test_tracked_changes_are_read_as_accepted():
    body = (
        f"<document {WORD}><p><del><r><t>40</t></r></del><ins><r><t>25</t></r></ins><r><t> MPH</t></r></p></document>"
    )
    assert read_source("book.docx", packed(document=body)).lines == ("25 MPH",)


def test_entities_are_not_expanded(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("Elsewhere")
    body = f'<!DOCTYPE d [<!ENTITY x SYSTEM "{other.as_uri()}">]><document {WORD}><p><t>Stop&x;</t></p></document>'
    assert read_source("book.docx", packed(document=body)).lines == ("Stop",)


def test_a_zip_bomb_is_refused():
    with pytest.raises(LoadError, match="unpacked"):
        read_source("book.docx", packed(document=b" " * (limits.UNPACKED_SIZE.most + 1)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (packed(sheet="<a/>"), "not a Word document"),
        (packed(document="<a>"), "damaged"),
        (packed(document="<a/>")[:40], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "password"),
    ],
)
def test_other_archives_and_damage_are_named(content, cause):
    with pytest.raises(LoadError, match=cause):
        read_source("book.docx", content)
