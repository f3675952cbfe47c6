"""Web pages. Only the file itself is read: nothing is fetched and no script is run."""

import codecs
import re
from collections.abc import Iterator

from lxml import etree

from loaders.errors import LoadError
from loaders.formats.decoding import decode
from loaders.formats.list_marks import list_mark
from loaders.formats.passages import Passage, Printed, SpanningCell, spread_cells, table_passage, tidy, write_source
from loaders.formats.text import split_lines
from loaders.records import Source

_UNSEEN = {"head", "title", "script", "style", "template", "noscript", "iframe", "object", "svg", "nav", "select"}
_HEADINGS = {f"h{level}" for level in range(1, 7)}
_BLOCKS = _HEADINGS | {
    *("address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details", "div", "dl", "dt"),
    *("fieldset", "figcaption", "figure", "footer", "form", "header", "hr", "li", "main", "ol", "p", "pre"),
    *("section", "summary", "table", "td", "th", "tr", "ul"),
}
_HIDDEN_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w.:-]{1,40})""", re.IGNORECASE)
# Python also has codecs that are no character sets, such as "hex"; and a declaration legible as ASCII is not UTF-16.
_LEGACY_CHARSET = re.compile(r"cp\d|iso8859|mac-|koi8|shift_jis|euc_|gb|big5")
_COUNT = re.compile(r"\s*(\d{1,9})")
_MOST_BLOCKS_IN_A_CELL = 8


def read_html(name: str, content: bytes) -> Source:
    text, notes = decode(content, _declared_charset(content))
    reader = _Reader()
    if (root := _parse(text)) is not None:
        reader.read(root)
    return write_source(name, reader.passages, "html", notes)


def _declared_charset(content: bytes) -> str | None:
    declaration = _CHARSET.search(content[:4096])
    try:
        charset = codecs.lookup(declaration[1].decode()).name if declaration else ""
    except LookupError:
        return None
    if charset in ("ascii", "iso8859-1"):
        return "cp1252"  # as browsers do, since pages so labelled are full of Windows dashes
    return charset if _LEGACY_CHARSET.match(charset) else None


def _parse(text: str) -> etree._Element | None:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True, huge_tree=True)
    try:
        root = etree.fromstring(text.replace("\x00", "").encode(errors="replace"), parser)
    except etree.LxmlError as error:
        raise LoadError("it is damaged HTML") from error
    if any(error.type_name == "ERR_RESOURCE_LIMIT" for error in parser.error_log):
        raise LoadError("its HTML tags are nested too deeply; save it again from a browser")
    return root


class _Reader:
    """Gathers passages in one walk, without recursion: old pages leave hundreds of tags unclosed."""

    def __init__(self) -> None:
        self.passages: list[Passage] = []
        self._lines: Passage = []
        self._pieces: list[str] = []
        self._mark = ""
        self._list_counts: list[int] = []

    def read(self, root: etree._Element) -> None:
        walk = etree.iterwalk(root, events=("start", "end"))
        for event, element in walk:
            if event == "end":
                self._close(element)
            elif _is_unseen(element) or self._read_whole(element):
                walk.skip_subtree()
            else:
                self._open(element)
        self._end_passage()

    def _read_whole(self, element: etree._Element) -> bool:
        if element.tag == "pre":
            lines = split_lines(_text_within(element, between_blocks="\n").strip("\r\n"))
            found = [[Printed(line.rstrip()) for line in lines]]
        elif element.tag == "table" and not _is_page_layout(element):
            found = _table_passages(element)
        else:
            return False
        self._end_passage()
        self.passages += found
        return True

    def _open(self, element: etree._Element) -> None:
        self._break_at(element)
        if element.tag == "ol":
            self._list_counts.append(_count(element, "start", 1) - 1)
        elif element.tag == "li":
            self._mark = self._item_mark(element)
        self._pieces.append(element.text or "")

    def _close(self, element: etree._Element) -> None:
        if not _is_unseen(element):
            if element.tag != "br":
                self._break_at(element)
            if element.tag == "ol":
                self._list_counts.pop()
            elif element.tag == "li":
                self._mark = ""
        self._pieces.append(element.tail or "")

    def _item_mark(self, item: etree._Element) -> str:
        parent = item.getparent()
        if parent.tag != "ol":
            return "- "
        self._list_counts[-1] = _count(item, "value", self._list_counts[-1] + 1)
        return f"{list_mark(self._list_counts[-1], parent.get('type', '1'))}. "

    def _break_at(self, element: etree._Element) -> None:
        if element.tag == "br":
            if not self._end_line():
                self._end_passage()
        elif element.tag == "li":
            self._end_line()
        elif element.tag in _BLOCKS:
            self._end_passage()

    def _end_line(self) -> bool:
        text = tidy("".join(self._pieces))
        self._pieces = []
        if text:
            self._lines.append(Printed(self._mark + text))
            self._mark = ""
        return bool(text)

    def _end_passage(self) -> None:
        self._end_line()
        if self._lines:
            self.passages.append(self._lines)
            self._lines = []


def _is_unseen(element: etree._Element) -> bool:
    return element.tag in _UNSEEN or "hidden" in element.attrib or bool(_HIDDEN_STYLE.search(element.get("style", "")))


def _count(element: etree._Element, attribute: str, default: int) -> int:
    digits = _COUNT.match(element.get(attribute, ""))
    return int(digits[1]) if digits else default


def _text_within(root: etree._Element, between_blocks: str = " ") -> str:
    pieces = []
    walk = etree.iterwalk(root, events=("start", "end"))
    for event, element in walk:
        if element.tag in _BLOCKS or (element.tag == "br" and event == "start"):
            pieces.append(between_blocks)
        if event == "end":
            pieces.append("" if element is root else element.tail or "")
        elif _is_unseen(element):
            walk.skip_subtree()
        else:
            pieces.append(element.text or "")
    return "".join(pieces)


def _is_page_layout(table: etree._Element) -> bool:
    """Whether a table only positions the page's columns, and so holds whole sections or other tables."""
    if table.get("role") == "presentation" or next(table.iterdescendants("table", "pre"), None) is not None:
        return True
    cells = list(table.iter("td"))
    return (len(cells) == 1 and table.find(".//th") is None) or any(
        len(list(cell.iter("p", "br", "li"))) > _MOST_BLOCKS_IN_A_CELL or cell.find(".//h1") is not None
        for cell in cells
    )


def _table_passages(table: etree._Element) -> list[Passage]:
    captions = [[Printed(text)] for caption in table.iter("caption") if (text := tidy(_text_within(caption)))]
    groups: dict[etree._Element, list[etree._Element]] = {}
    for row in table.iter("tr"):
        if not _is_unseen(row):
            groups.setdefault(row.getparent(), []).append(row)
    in_order = sorted(groups, key=lambda group: group.tag == "tfoot")
    rows = [cells for group in in_order for cells in _spanning_rows(groups[group])]
    return [*captions, table_passage(spread_cells(rows))]


def _spanning_rows(group: list[etree._Element]) -> Iterator[list[SpanningCell]]:
    for index, row in enumerate(group):
        # A cell reaches no further than its own head or body, and rowspan="0" reaches just that far.
        left = len(group) - index
        yield [
            SpanningCell(
                tidy(_text_within(cell)), _count(cell, "colspan", 1) or 1, min(_count(cell, "rowspan", 1) or left, left)
            )
            for cell in row.iter("td", "th")
        ]
