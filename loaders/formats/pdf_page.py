"""One PDF page's words and rules, as PDFium gives them."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as api

from loaders import limits
from loaders.formats.layout.page import Page, Ruling, Word

# In ems.
_WORD_GAP = 0.17
_RAISED = 0.55
# In points.
_THICKEST_RULE = 3.0
_LEVEL = 0.5

_LINE_END_HYPHENS = (0x02, 0xFFFE)  # what PDFium puts for a hyphen that ends a line
_LIGATURES = range(0xFB00, 0xFB07)
_BOLD_NAMES = (b"bold", b"black", b"heavy", b"demi")

Point = tuple[float, float]


class _Glyph(NamedTuple):
    text: str
    box: tuple[float, float, float, float]
    origin: Point
    size: float
    turns: int  # quarter turns anticlockwise of its baseline
    bold: bool
    before: str  # " " for a space in the file, "" for none, "?" for a break that PDFium inferred


class _Upright:
    """Turns the page so that most of its text reads from left to right, and measures it from the top left."""

    def __init__(self, page: pdfium.PdfPage, turns: int) -> None:
        self.turns = turns
        left, bottom, right, top = page.get_bbox()
        xs, ys = zip(self._turn((left, bottom)), self._turn((right, top)), strict=True)
        self._left, self._top = min(xs), min(ys)
        self.width, self.height = max(max(xs) - min(xs), 1), max(max(ys) - min(ys), 1)

    def _turn(self, point: Point) -> Point:
        x, y = point
        return ((x, -y), (y, x), (-x, y), (-y, -x))[self.turns]

    def place(self, point: Point) -> Point:
        x, y = self._turn(point)
        return x - self._left, y - self._top


def read_text_layer(page: pdfium.PdfPage, number: int) -> Page:
    glyphs = list(_glyphs(page.get_textpage()))
    turns = Counter(glyph.turns for glyph in glyphs).most_common(1)[0][0] if glyphs else 0
    upright = _Upright(page, turns)
    words = [
        word
        for word in _words(glyphs, upright)
        if 0 <= word.baseline <= upright.height and -upright.width < word.left < 2 * upright.width
    ]
    horizontals, verticals = [], []
    for (x1, y1), (x2, y2) in (map(upright.place, stroke) for stroke in _strokes(page)):
        if abs(y1 - y2) < _LEVEL < abs(x1 - x2):
            horizontals.append(Ruling(y1, min(x1, x2), max(x1, x2)))
        elif abs(x1 - x2) < _LEVEL < abs(y1 - y2):
            verticals.append(Ruling(x1, min(y1, y2), max(y1, y2)))
    return Page(number, upright.width, upright.height, words, horizontals, verticals, in_drawn_order=True)


def _glyphs(text_page: pdfium.PdfTextPage) -> Iterator[_Glyph]:
    count, handle = text_page.count_chars(), text_page.raw
    limits.PAGE_MARKS.check(count)
    box, matrix, x, y = api.FS_RECTF(), api.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    font = ctypes.create_string_buffer(128)
    before, bold = "?", False
    for index in range(count):
        text = _character(api.FPDFText_GetUnicode(handle, index))
        if text.isspace():
            before = " " if before == " " or not api.FPDFText_IsGenerated(handle, index) else "?"
            continue
        api.FPDFText_GetLooseCharBox(handle, index, box)
        api.FPDFText_GetCharOrigin(handle, index, x, y)
        api.FPDFText_GetMatrix(handle, index, matrix)
        size = abs(api.FPDFText_GetFontSize(handle, index)) * math.hypot(matrix.c, matrix.d)
        corners = (box.left, box.bottom, box.right, box.top)
        if not (text and size > 0.5 and math.isfinite(size + sum(corners) + x.value + y.value + matrix.a + matrix.b)):
            continue
        if before:
            api.FPDFText_GetFontInfo(handle, index, font, len(font), None)
            bold = any(name in font.value.lower() for name in _BOLD_NAMES)
        turns = round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4
        yield _Glyph(text, corners, (x.value, y.value), size, turns, bold, before)
        before = ""


def _character(code: int) -> str:
    if code in _LINE_END_HYPHENS:
        return "-"
    if code in _LIGATURES:
        return unicodedata.normalize("NFKC", chr(code))
    if code == 0x7F:
        return "•"  # in the standard fonts, every unused code prints a bullet
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF or code == 0:
        return "\ufffd"
    return chr(code) if code >= 0x20 or chr(code).isspace() else ""


def _words(glyphs: list[_Glyph], upright: _Upright) -> list[Word]:
    # TeX and some OCR programs place words without any space character.
    spells_spaces = sum(glyph.before == " " for glyph in glyphs) > len(glyphs) / 50
    words: list[Word] = []
    for previous, glyph in zip([None, *glyphs], glyphs, strict=False):
        (x1, y1), (x2, y2) = upright.place(glyph.box[:2]), upright.place(glyph.box[2:])
        left, right, baseline = min(x1, x2), max(x1, x2), upright.place(glyph.origin)[1]
        last = words[-1] if words else None
        if last and previous and glyph.turns != upright.turns:
            # A heading set sideways stays one piece, and stands where it begins.
            if glyph.turns == previous.turns and math.dist(glyph.origin, previous.origin) < 1.5 * glyph.size:
                words[-1] = last._replace(text=last.text + (" " if glyph.before else "") + glyph.text)
                continue
            baseline = max(y1, y2)
        elif last and abs(baseline - last.baseline) < _RAISED * last.size:
            gap = (left - last.right) / max(last.size, glyph.size)
            if glyph.before != " " and left >= last.left and -1 < gap < _WORD_GAP:
                words[-1] = last._replace(text=last.text + glyph.text, right=max(right, last.right))
                continue
            if glyph.size < 0.9 * last.size and 0 < gap < 1:
                baseline = last.baseline  # a superscript or subscript
        spaced = glyph.before == " " or not spells_spaces
        words.append(Word(glyph.text, left, max(right, left + 0.01), baseline, glyph.size, glyph.bold, spaced))
    return words


def _strokes(page: pdfium.PdfPage) -> Iterator[tuple[Point, Point]]:
    """Every straight line that is drawn, whether as a stroke or as a thin filled box."""
    marks = 0
    fill, stroked = ctypes.c_int(), ctypes.c_int()
    for path in page.get_objects(filter=[api.FPDF_PAGEOBJ_PATH]):
        marks += api.FPDFPath_CountSegments(path)
        if marks > limits.PAGE_MARKS.most:
            return  # a map, whose words can still be read
        api.FPDFPath_GetDrawMode(path, fill, stroked)
        for outline in _outlines(path):
            if stroked.value:
                yield from pairwise(outline)
            elif fill.value:
                yield from _centre_line(outline)


def _outlines(path: pdfium.PdfObject) -> list[list[Point]]:
    matrix, form = path.get_matrix(), path.container
    while form is not None:
        matrix, form = matrix.multiply(form.get_matrix()), form.container
    outlines: list[list[Point]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(api.FPDFPath_CountSegments(path)):
        segment = api.FPDFPath_GetPathSegment(path, index)
        api.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or api.FPDFPathSegment_GetType(segment) != api.FPDF_SEGMENT_LINETO:
            outlines.append([])
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return [outline for outline in outlines if all(math.isfinite(x + y) for x, y in outline)]


def _centre_line(outline: list[Point]) -> Iterator[tuple[Point, Point]]:
    xs, ys = zip(*outline, strict=True)
    left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
    if top - bottom < min(_THICKEST_RULE, right - left):
        yield (left, (bottom + top) / 2), (right, (bottom + top) / 2)
    elif right - left < _THICKEST_RULE:
        yield ((left + right) / 2, bottom), ((left + right) / 2, top)
