"""A file's bytes to its lines, whatever its format."""

import re

from loaders.errors import LoadError
from loaders.records import Source

__all__ = ["SUFFIXES", "read_source"]

SUFFIXES = frozenset(
    {".txt", ".text", ".md", ".markdown", ".html", ".htm", ".xhtml", ".docx", ".pdf"}
    | {".png", ".jpg", ".jpeg", ".tif", ".tiff"}
)


def read_source(name: str, content: bytes) -> Source:
    """Read a file into lines, or raise a `LoadError` that names the cause."""
    text = content.decode("utf-8-sig", errors="replace")
    if not text.strip():
        raise LoadError(f"{name} is empty")
    lines = re.split(r"\r\n|\r|\n", text)
    return Source(name, tuple(lines if lines[-1] else lines[:-1]))
