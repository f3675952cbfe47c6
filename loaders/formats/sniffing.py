"""Tell a file's format: by its content first, since names are often wrong, and then by its suffix."""

import re
from typing import Literal

from loaders.errors import LoadError

Format = Literal["text", "markdown", "html", "docx", "pdf", "image"]

_BY_SUFFIX: dict[str, Format] = {
    ".txt": "text",
    ".text": "text",
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
    ".docx": "docx",
    ".pdf": "pdf",
    ".png": "image",
    ".jpg": "image",
    ".jpeg": "image",
    ".tif": "image",
    ".tiff": "image",
}
SUFFIXES = frozenset(_BY_SUFFIX)

_SIGNATURES: dict[Format, tuple[bytes, ...]] = {
    "pdf": (b"%PDF-",),
    "docx": (b"PK\x03\x04",),
    "image": (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+"),
}
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "it is an old or password-protected Office file; save it as DOCX with no password",
    b"{\\rtf": "it is an RTF file; save it as DOCX",
    b"\x1f\x8b": "it is a gzip archive; unpack it first",
    b"AT&TFORM": "it is a DjVu file; convert it to PDF",
    b"%!PS": "it is a PostScript file; convert it to PDF",
}
_HEAD = 4096

# A mail or web gateway can leave lines above the header; a text that only mentions "%PDF-" has no object after it.
_LATE_PDF_HEADER = re.compile(rb"%PDF-\d\.\d.{0,200}?\d \d obj", re.DOTALL)
_PROLOGUE = re.compile(rb"(?:\s|<\?xml[^>]*+>|<!--.*?-->)*+", re.DOTALL)
_PAGE_OPENING = re.compile(rb"<(?:!doctype\s+html|html|head|body|meta|title)[\s>]", re.IGNORECASE)
_BLOCK_TAG = re.compile(rb"<(?:p|div|table|h[1-6]|pre|ul|ol|br|body|html|script|style)[\s>/]", re.IGNORECASE)


def tell_format(name: str, content: bytes) -> Format:
    head = content[:_HEAD]
    for found, signatures in _SIGNATURES.items():
        if head.startswith(signatures):
            return found
    if _LATE_PDF_HEADER.search(head):
        return "pdf"
    for signature, cause in _UNSUPPORTED.items():
        if head.startswith(signature):
            raise LoadError(cause)
    named = _BY_SUFFIX.get("." + name.rstrip().rpartition(".")[2].lower())
    if _is_html(content, named):
        return "html"
    return "markdown" if named == "markdown" else "text"


def _is_html(content: bytes, named: Format | None) -> bool:
    # Without its byte-order mark and zero bytes, markup in UTF-16 looks as it does in ASCII.
    head = content[:_HEAD].lstrip(b"\xef\xbb\xbf\xff\xfe").replace(b"\x00", b"")
    prologue = _PROLOGUE.match(head)
    opening = head[prologue.end() if prologue else 0 :]
    if _PAGE_OPENING.match(opening):
        return True
    if named == "html":
        return opening.startswith(b"<") or bool(_BLOCK_TAG.search(head))
    # Text from OCR and Markdown both carry stray tags, and are cited by their own lines.
    return named not in ("text", "markdown") and bool(_BLOCK_TAG.match(opening))
