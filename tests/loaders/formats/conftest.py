"""Small invented books, typeset for the tests of PDFs and scans."""

import io

import pypdfium2 as pdfium
import pytest
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Frame, Paragraph, Table

FRAMES = {"left": (40, 330, 257, 400), "right": (315, 330, 257, 400), "across": (40, 60, 532, 265)}


class Press:
    """Sets pages of two columns above a space across both. A paragraph is a string, and a table a list of rows."""

    @staticmethod
    def table(rows, widths, *commands):
        style = ParagraphStyle("cell", fontName="Helvetica", fontSize=8, leading=9.6)
        cells = [[Paragraph(text, style) for text in row] for row in rows]
        return Table(cells, widths, style=list(commands), spaceAfter=10, hAlign="LEFT")

    @staticmethod
    def pdf(*pages, alignment=0, **options):
        style = ParagraphStyle("body", fontName="Times-Roman", fontSize=10, leading=12, spaceAfter=6)
        style.alignment = alignment
        output = io.BytesIO()
        canvas = Canvas(output, pagesize=(612, 792), invariant=True, **options)
        for number, page in enumerate(pages, 1):
            canvas.setFont("Helvetica", 9)
            canvas.drawCentredString(306, 755, page.get("header", ""))
            canvas.drawCentredString(306, 30, f"- {number} -")
            for name, place in FRAMES.items():
                story = [Paragraph(one, style) if isinstance(one, str) else one for one in page.get(name, [])]
                Frame(*place, leftPadding=0, rightPadding=0).addFromList(story, canvas)
            page.get("draw", lambda canvas: None)(canvas)
            canvas.showPage()
        canvas.save()
        return output.getvalue()

    @staticmethod
    def pictures(pdf):
        return [page.render(scale=300 / 72, grayscale=True).to_pil().convert("L") for page in pdfium.PdfDocument(pdf)]

    @staticmethod
    def saved(pictures, kind, **options):
        output = io.BytesIO()
        if len(pictures) > 1:
            options |= {"save_all": True, "append_images": pictures[1:]}
        pictures[0].save(output, kind, **options)
        return output.getvalue()


@pytest.fixture(scope="session")
def press():
    return Press
