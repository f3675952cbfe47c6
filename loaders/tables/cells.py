"""The text of one cell: its leaders, its footnote marks and whether it is a figure."""

import re
from functools import lru_cache

from loaders.phrases import DIRECTION

# Two stops are a leader only before a capital or the end; "Co.." is rare, and "1.5..2" is no leader.
LEADER = re.compile(r"(?<!Jct)(?<!\bSt)(?<!\bCo)(?:\. ?){3,}+|…++|(?<=[A-Za-z)])\.\.(?= ?[A-Z]|$)| \.\.$")
SYMBOL = r"(?:\*{1,3}|#{1,3}|[†‡§¶@♦◆①-⑳])"
# A letter is a mark only before a figure: "x12.5", "(a) 12.5".
_OPENING_MARK = re.compile(rf"{SYMBOL}(?!(?<=#)\d{{1,2}} )|(?:x|\([a-z]\) ?)(?=\d)")
_CLOSING_MARK = re.compile(rf"(?<=[\w.)]){SYMBOL}$")
_FIGURE = re.compile(r"\d[\d,]*(?:\.\d+)?(?: ?(?:(?:MPH|M\.P\.H|lbs?|pounds|tons|cars)\.?|\"))?", re.I)
_FRACTION = re.compile(r"\\frac\{([^{}]{1,20})\}\{([^{}]{1,20})\}")
_RULED = re.compile(r"[-:=_ ]*")


@lru_cache(maxsize=4096)
def split_marks(printed: str) -> tuple[str, tuple[str, ...]]:
    """A cell's clean text and its footnote marks."""
    if "$" in printed:
        printed = _without_latex(printed)
    text = " ".join(" ".join(pieces(printed)).replace("{", " ").replace("}", " ").split())
    marks: list[str] = []
    while len(marks) < 4 and (mark := _OPENING_MARK.match(text)):
        marks.append(mark[0].strip())
        text = text[mark.end() :].lstrip()
    if mark := _CLOSING_MARK.search(text):
        marks.append(mark[0])
        text = text[: mark.start()]
    if re.match(r"[—–] ?(?:[A-Z0-9\"]|[a-z]{2})|- ?[A-Z]", text):
        text = text[1:].lstrip()
    return text, tuple(marks)


def _without_latex(text: str) -> str:
    for _ in range(2):  # a fraction can hold another
        text = _FRACTION.sub(r" \1/\2", text)
    return re.sub(r"\$(?!\d)|\\ ", " ", text)


@lru_cache(maxsize=4096)
def clean(printed: str) -> str:
    return split_marks(printed)[0]


@lru_cache(maxsize=4096)
def is_figure(printed: str) -> bool:
    return bool(_FIGURE.fullmatch(clean(printed)))


def is_ruling(cells: list[str]) -> bool:
    """Whether a line only draws the rule under a header."""
    return any("--" in cell or "==" in cell for cell in cells) and all(_RULED.fullmatch(cell) for cell in cells)


def pieces(printed: str) -> list[str]:
    """The parts of a cell that leaders keep apart."""
    parts = LEADER.split(printed) if ".." in printed or ". ." in printed or "…" in printed else [printed]
    return [piece.strip() for piece in parts if piece.strip()]


def names_direction(text: str) -> bool:
    return bool(DIRECTION.search(text))


def opens_territory(text: str) -> bool:
    """Whether it reads like "EASTWARD, ALKALI TO BORAX"."""
    return bool(DIRECTION.match(text)) and " TO " in text


def without_direction(text: str) -> str:
    return DIRECTION.sub("-ward", text)
