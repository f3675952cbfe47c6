"""A printed line as it should be read, without the marks that software added to it."""

import re
from collections.abc import Container, Sequence
from itertools import pairwise

_SPACES = "\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
_LINE_BREAKS = "\n\r\v\f\x85\u2028\u2029"
_CONTROLS = [code for code in (*range(0x20), *range(0x7F, 0xA0)) if code != ord("\t")]
_INVISIBLE = [0xAD, 0xFEFF, *range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x206A)]
_PLAIN: dict[int, str] = {
    **dict.fromkeys(_CONTROLS + _INVISIBLE, ""),
    **dict.fromkeys(map(ord, _SPACES + _LINE_BREAKS), " "),
    **dict.fromkeys(map(ord, "“”„‟"), '"'),
    **dict.fromkeys(map(ord, "‘’‚‛"), "'"),
    **dict.fromkeys(map(ord, "\u2010\u2011"), "-"),
    ord("ﬀ"): "ff",
    ord("ﬁ"): "fi",
    ord("ﬂ"): "fl",
    ord("ﬃ"): "ffi",
    ord("ﬄ"): "ffl",
}

# Without its first character, a terminal's colour code would be left in the text as "[31m".
_ESCAPE_SEQUENCE = re.compile(
    r"(?:\x1b\[|\x9b)[0-?]*+[ -/]*+[@-~]|\x1b[\]PX^_][^\x07\x1b]*+(?:\x07|\x1b\\)|\x1b[ -/]++[0-~]"
)

# The space tells a Markdown heading from a footnote mark: "## Speeds", but "##Alkali-Borax".
_HEADING_OR_QUOTE_MARK = re.compile(r"^ {0,3}(?:#{1,6} ++|(?:> ?)++)")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|sup|sub)>", re.IGNORECASE)
_LINE_BREAK_TAG = re.compile(r"<br ?/?>", re.IGNORECASE)
_BOLD_MARK = re.compile(r"(?<!\\)\*\*")
_BOLD_BETWEEN_WORDS = re.compile(r"(?<=[A-Za-z])\*\*(?=[A-Z])")
_BOLD_IN_CELL = re.compile(r"(?<![\\*\w])\*\*([^*\t|]++)\*\*")
# Both marks must stand at a word's edge, or the footnote marks of "*Elm Street  25*" would pair up.
_ITALIC = re.compile(
    r"(?<![\w*\\])\*([A-Za-z][^*\t|]*+)(?<![\s\d\\])\*(?![\w*])|(?<![\w\\])_([A-Za-z][^_\t|]*+)_(?!\w)"
)
_ESCAPE = re.compile(r"\\([*#_|$&\[\]().>-])")
# "de- rails" and "TRAF- FIC" were split by a line's end; "two- and three-unit" was not.
_SPLIT_WORD = re.compile(r"(?<=[A-Za-z][a-z])- (?!(?:and|or|to)\b)(?=[a-z]{2})|(?<=[A-Z]{2})- (?=[A-Z]{2})")
_WORD = re.compile(r"[a-z]++(?:-[a-z]++)?")
_LONGEST_WORD = 40


def without_escape_sequences(text: str) -> str:
    return _ESCAPE_SEQUENCE.sub("", text)


def plain_characters(line: str) -> str:
    """The line with ordinary spaces and quotes, and with no control character but the tab."""
    if line.isascii() and line.isprintable():
        return line
    return without_escape_sequences(line).lstrip(_LINE_BREAKS).translate(_PLAIN)


def clean_line(line: str) -> str:
    """The line without Markdown or split words. Indentation, tabs, bullets and footnote marks stay."""
    text = _HEADING_OR_QUOTE_MARK.sub("", plain_characters(line))
    if "<" in text:
        text = _TAG.sub("", _LINE_BREAK_TAG.sub(" ", text))
    if "*" in text or "_" in text:
        text = _ITALIC.sub(lambda match: match[1] or match[2], _without_bold(text))
    text = _ESCAPE.sub(r"\1", text)
    if "- " in text:
        text = _SPLIT_WORD.sub("", text)
    return text.rstrip(" ") if text.strip() else ""


def _without_bold(text: str) -> str:
    # Bold prose can run over a line's end, so a lone mark goes too. In a table a lone mark is a footnote's.
    if "\t" in text or "|" in text:
        return _BOLD_IN_CELL.sub(r"\1", text)
    return _BOLD_MARK.sub("", _BOLD_BETWEEN_WORDS.sub(" ", text))


def words_of(text: str) -> frozenset[str]:
    """The words of a text in lower case, hyphenated pairs whole, for `join_lines`."""
    return frozenset(_WORD.findall(text.lower()))


def join_lines(lines: Sequence[str], known_words: Container[str] = ()) -> str:
    """Lines as running text. The book's other words decide whether a hyphen at a line's end belongs to the word."""
    texts = [text for line in lines if (text := " ".join(line.split()))]
    ended = (_end_line(text, following, known_words) for text, following in pairwise(texts))
    return "".join((*ended, *texts[-1:]))


def _end_line(text: str, following: str, known_words: Container[str]) -> str:
    if not (text.endswith("-") and text[-2:-1].isalnum()):
        return text + " "
    before = re.split(r"[^a-z]", text[-_LONGEST_WORD:-1].lower())[-1]
    after = re.split(r"[^a-z]", following[:_LONGEST_WORD].lower())[0]
    if not before or not following[0].islower() or f"{before}-{after}" in known_words:
        return text
    is_compound = before + after not in known_words and before in known_words and after in known_words
    return text if is_compound else text[:-1]


def abridged(text: str, longest: int = 1000) -> str:
    """Its two ends, if it is longer than any real heading or lead-in. Every row under it reads it again."""
    return text if len(text) <= longest else f"{text[: longest // 2]} … {text[-longest // 2 :]}"
