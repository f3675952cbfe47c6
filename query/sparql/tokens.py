"""A rough division of a query into tokens, good enough to count brackets and to word an error.

Nothing that keeps a query off the network rests on it: see `guard.uses_keyword`.
"""

import re
from collections.abc import Iterator

_COMMENT = r"#[^\r\n]*+"
# A string that is never closed runs to the end, so that no stretch of the text is scanned twice.
_LONG_STRING = r'"""(?:[^"\\]|\\.?|"(?!""))*+(?:""")?' + r"|'''(?:[^'\\]|\\.?|'(?!''))*+(?:''')?"
_SHORT_STRING = r'"(?:[^"\\\r\n]|\\.?)*+"?' + r"|'(?:[^'\\\r\n]|\\.?)*+'?"
_IRI = r"<[^<>\"{}|^`\x00-\x20]*+>"
_VARIABLE = r"[?$]\w++"
_NAME = r"(?:[\w-]++(?:\.++[\w-]++)*+)?+:(?:[\w:%-]|\\.|\.++(?=[\w:%\\-]))*+"
_WORD = r"[\w-]++(?:\.++[\w-]++)*+"

_TOKEN = re.compile(
    rf"(?P<comment>{_COMMENT})|(?P<string>{_LONG_STRING}|{_SHORT_STRING})|(?P<iri>{_IRI})"
    rf"|(?P<variable>{_VARIABLE})|(?P<name>{_NAME})|(?P<word>{_WORD})|(?P<mark><<|>>|\S)",
    re.DOTALL,
)

Token = re.Match[str]


def tokens(text: str) -> Iterator[Token]:
    """The tokens other than comments. The `lastgroup` of each is its kind."""
    return (token for token in _TOKEN.finditer(text) if token.lastgroup != "comment")


def first_keyword(text: str) -> str:
    """The word after the declarations, in capitals: SELECT, ASK, INSERT and so on."""
    words = (token[0].upper() for token in tokens(text) if token.lastgroup == "word")
    return next((word for word in words if word not in ("PREFIX", "BASE", "VERSION")), "")


def prefixes_in(text: str) -> tuple[set[str], set[str]]:
    """The prefixes that a query mentions, and those of them that it declares."""
    mentioned, declared, previous = set(), set(), ""
    for token in tokens(text):
        if token.lastgroup == "name":
            prefix = token[0].partition(":")[0]
            mentioned.add(prefix)
            if previous.upper() == "PREFIX":
                declared.add(prefix)
        previous = token[0]
    return mentioned, declared


def position(text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"
