"""A file's bytes to its lines, whatever its format.

A text file keeps its own lines. Every other format is written out as a text book looks: one paragraph a line, a blank
line between blocks, and one table row a line with its cells between tabs.
"""

from loaders import limits
from loaders.errors import LoadError
from loaders.formats.sniffing import SUFFIXES, tell_format
from loaders.records import Source

__all__ = ["SUFFIXES", "read_source"]


def read_source(name: str, content: bytes) -> Source:
    """Read a file into lines, or raise a `LoadError` that names the file and the cause."""
    try:
        limits.FILE_SIZE.check(len(content))
        source = _read(name, content)
        _check_lines(source.lines)
    except LoadError as error:
        shown = "".join(character if character.isprintable() else "?" for character in name)
        raise LoadError(f"Cannot read {shown}: {error}.") from error
    return source


def _read(name: str, content: bytes) -> Source:
    # Each reader is imported on demand, since its library takes longer to load than a text book takes to read.
    match tell_format(name, content):
        case "pdf":
            from loaders.formats.pdf import read_pdf

            return read_pdf(name, content)
        case "image":
            from loaders.formats.images import read_images

            return read_images(name, content)
        case "docx":
            from loaders.formats.docx import read_docx

            return read_docx(name, content)
        case "html":
            from loaders.formats.html import read_html

            return read_html(name, content)
        case text_format:
            from loaders.formats.text import read_text

            return read_text(name, content, text_format)


def _check_lines(lines: tuple[str, ...]) -> None:
    limits.LINE_COUNT.check(len(lines))
    for number, line in enumerate(lines, 1):
        if len(line) >= limits.TABLE_WIDTH.most:
            limits.LINE_LENGTH.check(len(line), f"line {number}")
            columns = max(line.count("\t"), line.strip("| ").count("|")) + 1
            limits.TABLE_WIDTH.check(columns, f"the table row at line {number}")
    if not any(line.strip() for line in lines):
        raise LoadError("it is empty, with no text to read")
