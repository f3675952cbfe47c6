"""PDF files: each page by its text layer where it has one, and by OCR where it is only a picture."""

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing

import pypdfium2 as pdfium
import pypdfium2.raw as api

from loaders import limits
from loaders.errors import LoadError
from loaders.formats.layout.page import Page
from loaders.formats.layout.reading import read_pages
from loaders.formats.passages import write_source
from loaders.formats.pdf_page import read_text_layer
from loaders.formats.scan import tesseract
from loaders.formats.scan.notes import name_pages, ocr_note
from loaders.formats.scan.sheet import Sheet
from loaders.records import Source

_DPI = 300
_MOST_PIXELS = 35_000_000
_MOST_WORDS_IN_A_STAMP = 25  # a library's notice or a page number, laid over a scan
_COVERS_PAGE = 0.4

# PDFium may be used by only one thread at a time, even for different files.
_PDFIUM = threading.Lock()


def read_pdf(name: str, content: bytes) -> Source:
    try:
        with _PDFIUM, closing(pdfium.PdfDocument(content)) as document:
            limits.PAGE_COUNT.check(len(document))
            pages, pictures, recognised = _survey(document)
            notes = []
            if pictures and len(pictures) < len(pages) / 2 and not tesseract.is_installed():
                notes.append(f"Not read, as OCR needs Tesseract, {tesseract.HOW_TO_INSTALL}: {name_pages(pictures)}.")
            elif pictures:
                from loaders.formats.scan.reading import read_sheets

                for page in read_sheets(_render(document, pictures)):
                    if page.words:
                        pages[page.number - 1] = page
                        recognised.append(page.number)
    except pdfium.PdfiumError as error:
        if error.err_code in (api.FPDF_ERR_PASSWORD, api.FPDF_ERR_SECURITY):
            raise LoadError("it is an encrypted PDF; save a copy with no password") from error
        raise LoadError("it is a damaged or incomplete PDF") from error
    if recognised:
        notes.append(ocr_note(recognised, len(pages)))
    # A picture on the cover does not make the whole book doubtful.
    is_scan = 10 * sum(len(pages[number - 1].words) for number in recognised) > sum(len(page.words) for page in pages)
    return write_source(name, read_pages(pages), "scan" if is_scan else "pdf", notes, paged=True)


def _survey(document: pdfium.PdfDocument) -> tuple[list[Page], list[int], list[int]]:
    """Every page's text layer; the numbers of the pages that need OCR; those of the pages that have had it."""
    pages, pictures, recognised = [], [], []
    characters = 0
    for number in range(1, len(document) + 1):
        with closing(document[number - 1]) as pdf_page:
            page = read_text_layer(pdf_page, number)
            is_picture = _is_picture(pdf_page, page)
            if _is_garbled(page) or (is_picture and len(page.words) <= _MOST_WORDS_IN_A_STAMP):
                pictures.append(number)
            elif is_picture and _has_hidden_text(pdf_page):
                recognised.append(number)
        characters += sum(len(word.text) + 1 for word in page.words)
        limits.TEXT_SIZE.check(characters)
        pages.append(page)
    return pages, pictures, recognised


def _is_picture(pdf_page: pdfium.PdfPage, page: Page) -> bool:
    area = 0.0
    for image in pdf_page.get_objects(filter=[api.FPDF_PAGEOBJ_IMAGE]):
        if not page.words:
            limits.IMAGE_SIZE.check(math.prod(image.get_px_size()), f"page {page.number}")
            return True
        left, bottom, right, top = image.get_bounds()
        area += (right - left) * (top - bottom)
    return area > _COVERS_PAGE * page.width * page.height


def _is_garbled(page: Page) -> bool:
    """Whether the page's fonts do not say which letters they draw."""
    text = "".join(word.text for word in page.words)
    return sum(character == "\ufffd" or not character.isprintable() for character in text) > len(text) / 3


def _has_hidden_text(pdf_page: pdfium.PdfPage) -> bool:
    return any(
        api.FPDFTextObj_GetTextRenderMode(text) == api.FPDF_TEXTRENDERMODE_INVISIBLE
        for text in pdf_page.get_objects(filter=[api.FPDF_PAGEOBJ_TEXT])
    )


def _render(document: pdfium.PdfDocument, numbers: Sequence[int]) -> Iterator[Sheet]:
    for number in numbers:
        with closing(document[number - 1]) as page:
            width, height = page.get_size()
            scale = min(_DPI / 72, math.sqrt(_MOST_PIXELS / max(width * height, 1)))
            yield Sheet(number, page.render(scale=scale, grayscale=True).to_pil().convert("L"))
