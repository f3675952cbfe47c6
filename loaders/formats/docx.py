"""Word documents, read from their XML so that pictures are never unpacked."""

import io
import zipfile
import zlib
from collections.abc import Iterator

from lxml import etree

from loaders import limits
from loaders.errors import LoadError
from loaders.formats.docx_lists import ListNumbering, number_in
from loaders.formats.passages import Passage, Printed, SpanningCell, spread_cells, table_passage, tidy, write_source
from loaders.records import Source

_BODY = "word/document.xml"
# Tracked deletions, tab-stop settings, and the second copy of a text box that is kept for old versions of Word.
_UNSEEN = ("{*}del", "{*}moveFrom", "{*}tabs", "{*}Fallback")
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError, RuntimeError, ValueError, OverflowError)


def read_docx(name: str, content: bytes) -> Source:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _BODY not in archive.namelist():
                raise LoadError("it is a zip archive but not a Word document; unpack it, or save it as DOCX")
            body, numbering, styles, footnotes = (
                _read_part(archive, f"word/{part}.xml") for part in ("document", "numbering", "styles", "footnotes")
            )
    except _DAMAGE as error:
        raise LoadError("it is a damaged Word document") from error
    lists = ListNumbering(numbering, styles)
    return write_source(name, [*_passages(body, lists), *_passages(footnotes, lists)], "docx")


def _read_part(archive: zipfile.ZipFile, path: str) -> etree._Element:
    if path not in archive.namelist():
        return etree.Element("absent")
    entry = archive.getinfo(path)
    limits.UNPACKED_SIZE.check(entry.file_size)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("Word uses no other compression, and no other can be unpacked a piece at a time")
    with archive.open(entry) as part:
        xml = part.read(entry.file_size)  # a bomb may understate its size
    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True))
    etree.strip_elements(root, *_UNSEEN)
    return root


def _outermost(parent: etree._Element, *tags: str) -> Iterator[etree._Element]:
    """Children of these kinds, looking through wrappers such as content controls and tracked insertions."""
    for child in parent.iterchildren(etree.Element):
        if _local_name(child) in tags:
            yield child
        else:
            yield from _outermost(child, *tags)


def _local_name(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _passages(parent: etree._Element, lists: ListNumbering) -> list[Passage]:
    passages: list[Passage] = []
    previous = None
    for block in _outermost(parent, "p", "tbl"):
        if _local_name(block) == "tbl":
            passages += _table_passages(block, lists)
            previous = None
            continue
        mark = lists.next_mark(block)
        lines = _paragraph_lines(block, mark)
        # Bullets, and rows typed with tabs, are a paragraph each in Word but one block in a book.
        kind = "bullet" if mark == "-" else "row" if lines and "\t" in lines[0].text else None
        if kind and kind == previous:
            passages[-1] += lines
        else:
            passages.append(lines)
        previous = kind
        for text_box in _outermost(block, "txbxContent"):
            passages += _passages(text_box, lists)
            previous = None
    return passages


def _paragraph_lines(paragraph: etree._Element, mark: str) -> Passage:
    pieces = _outermost(paragraph, "t", "txbxContent", *_CHARACTERS)
    text = "".join(
        piece.text or "" if (tag := _local_name(piece)) == "t" else _CHARACTERS.get(tag, "") for piece in pieces
    )
    lines = ["\t".join(map(tidy, line.split("\t"))) for line in text.split("\n") if line.strip()]
    # A lone tab at the start indents a paragraph; it does not leave a cell empty.
    lines = [line.lstrip("\t") if "\t" not in line.lstrip("\t") else line for line in lines]
    if mark and lines:
        lines[0] = f"{mark} {lines[0]}"
    return [Printed(line) for line in lines]


def _table_passages(table: etree._Element, lists: ListNumbering) -> list[Passage]:
    cells = list(table.iter("{*}tc"))
    if len(cells) == 1 or table.find(".//{*}tbl") is not None:
        # A box round some text, or a frame that holds other tables.
        return _passages(table, lists)
    rows: list[list[SpanningCell]] = []
    merges: dict[int, tuple[int, int]] = {}  # column: the row and place of the cell that a merge there would extend
    for row in _outermost(table, "tr"):
        column = number_in(row, "{*}trPr/{*}gridBefore", 0)
        rows.append([SpanningCell("", column)] if column else [])
        above, merges = merges, {}
        for cell in _outermost(row, "tc"):
            columns = number_in(cell, "{*}tcPr/{*}gridSpan", 1) or 1
            merge = cell.find("{*}tcPr/{*}vMerge")
            if merge is not None and "restart" not in merge.values() and column in above:
                first_row, place = merges[column] = above[column]
                rows[first_row][place] = rows[first_row][place]._replace(rows=len(rows) - first_row)
            else:
                merges[column] = (len(rows) - 1, len(rows[-1]))
                text = " ".join(line.text for passage in _passages(cell, lists) for line in passage)
                rows[-1].append(SpanningCell(tidy(text), columns))
            column += columns
    return [table_passage(spread_cells(rows))]
