"""Bytes to text, saying so wherever the encoding is a guess or a byte is lost."""

import codecs
import re
from typing import NamedTuple

from loaders import limits
from loaders.errors import LoadError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Likeliest first: a tie goes to the earlier.
_WESTERN_PAGES = {
    "cp1252": "Windows-1252",
    "mac_roman": "Mac OS Roman",
    "cp437": "DOS code page 437",
    "cp850": "DOS code page 850",
}
_SAMPLE = 200_000
_LOST = "\ufffd"

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_HIGH_BYTE_RUN = re.compile(rb"[\x80-\xff]{4,}")
_LOWER, _UPPER = "[à-öø-ü]", "[À-ÖØ-Ü]"
_AT_HOME_IN_A_BOOK = re.compile(
    "|".join(
        (
            r"[—–…’”•†§°½¼¾×\xa0]",
            r"(?<!\w)[“‘]",
            r"[─│]{2}",
            rf"(?<=[A-Za-z]){_LOWER}",
            rf"(?<=[A-Z]){_UPPER}(?![a-z])",
            rf"(?<!\w){_UPPER}(?=[a-z])",
        )
    )
)


class Decoded(NamedTuple):
    text: str
    notes: tuple[str, ...]


def decode(content: bytes, declared: str | None = None) -> Decoded:
    """Decode a file. A `declared` encoding counts only where the bytes themselves do not show one."""
    limits.TEXT_SIZE.check(len(content))
    notes = []
    encoding = _marked(content) or _wide(content) or _utf8(content) or declared
    if encoding is None:
        encoding = _guess_code_page(content[:_SAMPLE])
        notes.append(
            f"The file is not UTF-8, so it was read as {_WESTERN_PAGES.get(encoding, encoding)}, which is a guess. "
            "If dashes or accents look wrong, save it as UTF-8."
        )
    try:
        text = content.decode(encoding)
    except UnicodeError:
        text = content.decode(encoding, errors="replace")
        notes.append(_describe_loss(text))
    _refuse_binary(text)
    return Decoded(text, tuple(notes))


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)


def _wide(content: bytes) -> str | None:
    """UTF-16 with no mark: in Latin script, every other byte is zero."""
    sample = content[:_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _utf8(content: bytes) -> str | None:
    """UTF-8, even with a few bad bytes: a code page hardly ever forms its sequences by chance."""
    text = content.decode("utf-8", errors="replace")
    bad = text.count(_LOST) - content.count(_LOST.encode())
    good = len(text) - len(text.encode("ascii", errors="ignore")) - bad
    return "utf-8" if good >= bad else None


def _guess_code_page(sample: bytes) -> str:
    fits = {page: len(_AT_HOME_IN_A_BOOK.findall(sample.decode(page, errors="replace"))) for page in _WESTERN_PAGES}
    western = max(fits, key=fits.__getitem__)
    # Statistical detection needs whole words outside ASCII; on English with a few dashes it picks pages at random.
    foreign_words = _HIGH_BYTE_RUN.findall(sample)
    if sum(map(len, foreign_words)) > 2 * fits[western]:
        from charset_normalizer import from_bytes

        if best := from_bytes(b" ".join(foreign_words)).best():
            return best.encoding
    return western


def _describe_loss(text: str) -> str:
    before = text[: text.index(_LOST)]
    line = before.count("\n") + before.count("\r") - before.count("\r\n") + 1
    return f"Bytes that could not be decoded are shown as {_LOST}: {text.count(_LOST)}, the first on line {line}."


def _refuse_binary(text: str) -> None:
    # Old transfers pad a file's last block with zero bytes.
    sample = text[:_SAMPLE].rstrip("\x00")
    unreadable = len(_CONTROL.findall(sample)) + sample.count(_LOST)
    few = min(8, len(sample) / 8)
    if unreadable > max(few, len(sample) / 50) or (text and not sample):
        raise LoadError("it is binary or damaged: not text, HTML, DOCX, PDF, PNG, JPEG or TIFF")
