"""Plain text and Markdown, whose lines are cited as an editor counts them."""

import re

from loaders.formats.decoding import decode
from loaders.records import Source

# Not str.splitlines, which also breaks at form feeds and at Unicode's own separators.
_LINE_END = re.compile(r"\r\n|\r|\n")


def read_text(name: str, content: bytes, text_format: str) -> Source:
    text, notes = decode(content)
    return Source(name, tuple(split_lines(text)), text_format, notes=notes)


def split_lines(text: str) -> list[str]:
    lines = _LINE_END.split(text)
    return lines if lines[-1] else lines[:-1]
