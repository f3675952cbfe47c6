"""Typeset a text book in two columns, in the several ways that a user's PDF might have been made."""

import html
import io
import re
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageFilter
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
    Paragraph,
    Table,
)

Grid = list[list[str]]

WIDTH, HEIGHT = letter
MARGIN, GUTTER, PADDING = 40, 18, 3
MEASURE = WIDTH - 2 * MARGIN
COLUMN = (MEASURE - GUTTER) / 2
MOST_COLUMNS_IN_A_COLUMN = 6
RUNNING_HEADER = "Reprinted for employes"

_MARKUP = re.compile(r"\*\*|</?(?:b|i|u|sup|sub)>|^#+ ")
# OCR leaves Cyrillic twins of Latin letters, and subscripts, which the standard PDF fonts print as black boxes.
_IN_STANDARD_FONTS = str.maketrans("АВЕКМНОРСТХаеорсух₀₁₂₃₄₅₆₇₈₉", "ABEKMHOPCTXaeopcyx0123456789")
_PIPE_RULE = re.compile(r"[-|: ]+")


def blocks_of(text: str) -> Iterator[str | Grid]:
    """A book's paragraphs and tables, without the markup that a printed page would not show."""
    lines = [_MARKUP.sub("", line).replace("<br>", " ") for line in text.splitlines()]
    for is_table, run in groupby(lines, key=lambda line: "\t" in line or line.removeprefix("- ").startswith("|")):
        if not is_table:
            yield from (line.strip() for line in run if line.strip(" -"))
        elif rows := [_cells(line) for line in run if not _PIPE_RULE.fullmatch(line) and line.strip()]:
            width = max(map(len, rows))
            yield [row + [""] * (width - len(row)) for row in rows]


def _cells(line: str) -> list[str]:
    cells = line.split("\t") if "\t" in line else line.removeprefix("- ").strip()[1:].removesuffix("|").split("|")
    return [cell.strip() for cell in cells]


def with_reportlab(text: str, *, ruled: bool) -> bytes:
    """Ragged Times with ruled tables, or justified Helvetica with unruled ones. A wide table gets a page across."""
    font = "Times-Roman" if ruled else "Helvetica"
    body = ParagraphStyle("body", fontName=font, fontSize=9, leading=11, spaceAfter=5, alignment=0 if ruled else 4)
    story: list[Flowable] = []
    for block in blocks_of(text.translate(_IN_STANDARD_FONTS)):
        if isinstance(block, str):
            story.append(Paragraph(html.escape(block), body))
        elif len(block[0]) <= MOST_COLUMNS_IN_A_COLUMN:
            story.append(_table(block, COLUMN, font, ruled=ruled))
        else:
            table = _table(block, MEASURE, font, ruled=ruled)
            story += [NextPageTemplate("across"), PageBreak(), table, NextPageTemplate("columns"), PageBreak()]
    output = io.BytesIO()
    columns = [_frame(MARGIN, COLUMN), _frame(MARGIN + COLUMN + GUTTER, COLUMN)]
    templates = [
        PageTemplate("columns", columns, onPage=_furnish),
        PageTemplate("across", [_frame(MARGIN, MEASURE)], onPage=_furnish),
    ]
    BaseDocTemplate(output, pagesize=letter, pageTemplates=templates, invariant=True).build(story)
    return output.getvalue()


def _frame(left: float, width: float) -> Frame:
    return Frame(left, 50, width, HEIGHT - 105, leftPadding=0, rightPadding=0)


def _furnish(canvas: Canvas, document: BaseDocTemplate) -> None:
    canvas.setFont("Times-Italic", 8)
    canvas.drawCentredString(WIDTH / 2, HEIGHT - 36, RUNNING_HEADER)
    canvas.drawCentredString(WIDTH / 2, 30, str(document.page))


def _table(grid: Grid, room: float, font: str, *, ruled: bool) -> Table:
    """Each column is as wide as its longest word, and what room is left goes to those with the longest cells."""
    columns = list(zip(*grid, strict=True))
    padding = 2 * PADDING * len(columns)
    least = [max((stringWidth(word, font, 1) for cell in one for word in cell.split()), default=1) for one in columns]
    wanted = [max(1, *(stringWidth(cell, font, 1) for cell in one)) for one in columns]
    size = min(8, (room - padding) / sum(least) * 0.98)
    spare = room - padding - size * sum(least)
    widths = [size * word + 2 * PADDING + spare * cell / sum(wanted) for word, cell in zip(least, wanted, strict=True)]
    style = ParagraphStyle("cell", fontName=font, fontSize=size, leading=1.2 * size)
    commands = [(side, (0, 0), (-1, -1), PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")]
    commands += [(side, (0, 0), (-1, -1), 1.5) for side in ("TOPPADDING", "BOTTOMPADDING")]
    commands += [("VALIGN", (0, 0), (-1, -1), "TOP")] + [("GRID", (0, 0), (-1, -1), 0.5, "black")] * ruled
    cells = [[Paragraph(html.escape(cell), style) for cell in row] for row in grid]
    return Table(cells, widths, style=commands, spaceBefore=3, spaceAfter=8)


def as_html(text: str, *, ruled: bool = True) -> str:
    parts = []
    for block in blocks_of(text):
        if isinstance(block, str):
            parts.append(f"<p>{html.escape(block)}</p>")
        else:
            rows = "".join("<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in block)
            parts.append(
                f"<table class={'wide' if len(block[0]) > MOST_COLUMNS_IN_A_COLUMN else 'narrow'}>{rows}</table>"
            )
    return f"""<!doctype html><meta charset=utf-8><style>
        @page {{ size: letter; margin: 0.7in 0.5in; @bottom-center {{ content: counter(page); font-size: 8pt }} }}
        body {{ columns: 2; column-gap: 18pt; margin: 0; font: 8.5pt/1.25 serif; text-align: justify }}
        p {{ margin: 0 0 5pt }}
        table {{ border-collapse: collapse; width: 100%; margin: 4pt 0 8pt; font-size: 6.5pt; text-align: left }}
        tr {{ break-inside: avoid }}
        td {{ padding: 1.5pt 3pt; border: {"0.5pt solid" if ruled else "none"} }}
        .wide {{ column-span: all; font-size: 5.5pt }}
        </style><body>{"".join(parts)}"""


def with_chromium(text: str, *, ruled: bool) -> bytes:
    """Printed from a web page: cells are centred in their rows, and wide tables cut across the columns in mid-page."""
    with tempfile.TemporaryDirectory() as folder:
        page, printed = Path(folder, "book.html"), Path(folder, "book.pdf")
        page.write_text(as_html(text, ruled=ruled), encoding="utf-8")
        options = ["--headless", "--no-sandbox", "--disable-background-networking", "--no-pdf-header-footer"]
        options += [f"--user-data-dir={folder}", f"--print-to-pdf={printed}"]
        subprocess.run(["chromium", *options, page.as_uri()], check=True, capture_output=True)
        return printed.read_bytes()


def scanned(pdf: bytes) -> bytes:
    """The same pages as pictures at 300 dpi: a little blurred, a little crooked, and in JPEG."""
    output = io.BytesIO()
    canvas = Canvas(output, pagesize=letter, invariant=True)
    for index, page in enumerate(pdfium.PdfDocument(pdf)):
        image = page.render(scale=300 / 72, grayscale=True).to_pil().convert("L")
        image = image.rotate((0.4, -0.7, 0.1)[index % 3], Image.Resampling.BILINEAR, fillcolor=255)
        picture = io.BytesIO()
        image.filter(ImageFilter.GaussianBlur(0.5)).save(picture, "JPEG", quality=75)
        canvas.drawImage(ImageReader(picture), 0, 0, WIDTH, HEIGHT)
        canvas.showPage()
    canvas.save()
    return output.getvalue()
