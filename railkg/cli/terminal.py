"""Plain text for a terminal or a pipe. Whatever a book or user wrote is made harmless on the way."""

import json
import os
import re
import sys
from typing import Any

# Control characters, and those that reorder text, could forge output or drive the terminal.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_STYLES = {"bold": "1", "dim": "2", "red": "31", "green": "32", "yellow": "33", "cyan": "36"}
_WIDEST = 100


def harmless(text: str) -> str:
    if "\x1b" in text:
        from loaders.cleaning import without_escape_sequences

        text = without_escape_sequences(text)
    return _UNSAFE.sub("\ufffd", text.replace("\f", " ").replace("\r", " "))


def width() -> int:
    import shutil

    return max(40, min(_WIDEST, shutil.get_terminal_size().columns)) if sys.stdout.isatty() else 80


def styled(text: str, style: str | None) -> str:
    in_colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if style and text and in_colour else text


def say(text: str = "", style: str | None = None, *, indent: str = "", hanging: str | None = None) -> None:
    """Print text wrapped to the width. `hanging` starts each line after the first of a paragraph."""
    import textwrap

    for paragraph in harmless(text).replace("\t", "  ").split("\n"):
        rest = indent + "  " * paragraph.startswith("- ") if hanging is None else hanging
        lines = textwrap.wrap(paragraph, width(), initial_indent=indent, subsequent_indent=rest, break_on_hyphens=False)
        print("\n".join(styled(line, style) for line in lines))


def say_whole(text: str) -> None:
    """Print text that must not be wrapped, such as a query."""
    print(harmless(text))


def say_json(value: Any) -> None:
    print(json.dumps(value), flush=True)


def warn(text: str) -> None:
    print(harmless(text), file=sys.stderr)
