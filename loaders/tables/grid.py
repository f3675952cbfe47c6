"""Cutting the lines of a block into cells, whatever marks them off."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from loaders.records import Block, Layout
from loaders.tables.cells import LEADER, clean, is_figure, is_ruling, pieces

_BULLET = re.compile(r"^\s*[-•*+] +")
_GAP = re.compile(r" {2,}")
_WORDS = re.compile(r"\S+(?: \S+)*")
_SUBJECT_DASH = re.compile(r" ?— ?| [-–](?=[A-Z])| – ")
_LONGEST_SUBJECT = 45
_TAB_STOPS = (8, 4)


@dataclass(slots=True)
class Line:
    """A row in the making. Its cells are as printed until `filled` gives their reading."""

    numbers: list[int]
    cells: list[str]
    ruled_off: bool = False  # a ruling under it makes it a header
    group: str | None = None
    suspect: str | None = None
    filled: dict[int, str] = field(default_factory=dict)

    def text(self, column: int) -> str:
        if column in self.filled:
            return self.filled[column]
        return clean(self.cells[column]) if column < len(self.cells) else ""

    @property
    def texts(self) -> list[str]:
        return [self.text(column) for column in range(len(self.cells))]

    @property
    def used(self) -> list[int]:
        """The columns that have text."""
        return [column for column, text in enumerate(self.texts) if text]

    @property
    def figures(self) -> list[int]:
        return [column for column, text in enumerate(self.texts) if is_figure(text)]


@dataclass(slots=True)
class Grid:
    """A table in the making."""

    header: list[Line]
    body: list[Line]
    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def usual_width(lines: Iterable[Line]) -> int:
    widths = Counter(len(line.cells) for line in lines)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def split_block(block: Block) -> tuple[Layout, list[Line]]:
    """A block's layout and its lines as cells. A ruling has no cells."""
    layout, rows = _split(block.text.split("\n"))
    lines = [Line([number], cells) for number, cells in zip(block.lines, rows, strict=False)]
    for index, line in enumerate(lines):
        if is_ruling(line.cells):
            line.cells = []
            if index == 1 and (layout == "pipes" or not any("." in cell for cell in lines[0].cells)):
                lines[0].ruled_off = True
        _drop_stray_stops(line.cells)
    return layout, lines


def _split(texts: list[str]) -> tuple[Layout, list[list[str]]]:
    if 2 * sum(text.count("|") >= 1 for text in texts) > len(texts):
        return "pipes", [_split_pipes(text) if "|" in text else _split_loosely(text) for text in texts]
    if any("\t" in text for text in texts):
        return "tabs", [_strip(text.split("\t")) if "\t" in text else _split_loosely(text) for text in texts]
    if 2 * sum(bool(_GAP.search(_BULLET.sub("", text).strip())) for text in texts) > len(texts):
        return "tabs", _split_spaces(texts)
    if 3 * sum(len(pieces(text)) > 1 for text in texts) >= len(texts):
        return "leaders", [_split_loosely(text) for text in texts]
    return "list", _split_list([_BULLET.sub("", text).strip() for text in texts])


def _strip(cells: Iterable[str]) -> list[str]:
    return [cell.strip() for cell in cells]


def _split_pipes(text: str) -> list[str]:
    return _strip(_BULLET.sub("", text).strip().removeprefix("|").removesuffix("|").split("|"))


def _split_loosely(text: str) -> list[str]:
    return [cell for piece in pieces(_BULLET.sub("", text)) for cell in _GAP.split(piece)]


def _split_list(items: list[str]) -> list[list[str]]:
    """ "Alkali —House track" has a subject and an item; the items below it have the same subject."""
    parts = [_SUBJECT_DASH.split(item, maxsplit=1) for item in items]
    headed = [
        len(part) == 2 and len(part[0]) <= _LONGEST_SUBJECT and bool(re.search(r"\w\w", part[1])) for part in parts
    ]
    if not any(headed[:2]):
        return [[item] for item in items]
    return [part if split else ["", item] for item, part, split in zip(items, parts, headed, strict=True)]


def _split_spaces(texts: list[str]) -> list[list[str]]:
    """Runs of spaces may stand for tabs, one for one or to the next stop, or may line the columns up."""
    shortest = min(len(gap) for text in texts for gap in _GAP.findall(text))
    splitters: list[Callable[[str], list[str]]] = [lambda text: _strip(text.split(" " * shortest))]
    splitters += [_at_tab_stops(stop) for stop in _TAB_STOPS]
    gaps = [len(gap) for text in texts for gap in _GAP.findall(text)]
    if any(gap % shortest for gap in gaps):
        splitters = [*splitters[1:], _at_gutters(texts)]
    readings = [[split(text) for text in texts] for split in splitters]
    return max(readings, key=_regularity)


def _regularity(rows: list[list[str]]) -> tuple[int, int]:
    """How many rows have the commonest width, and then how few cells are blank."""
    return max(Counter(map(len, rows)).values()), -sum(not cell for row in rows for cell in row)


def _at_tab_stops(stop: int) -> Callable[[str], list[str]]:
    def split(text: str) -> list[str]:
        def tabs(gap: re.Match[str]) -> str:
            return "\t" * max(1, gap.end() // stop - gap.start() // stop)

        return _strip(_GAP.sub(tabs, text).split("\t"))

    return split


def _at_gutters(texts: list[str]) -> Callable[[str], list[str]]:
    """Columns are where the fullest line has its cells; each cell goes to the column that it overlaps most."""
    columns = max(([words.span() for words in _WORDS.finditer(text)] for text in reversed(texts)), key=len)

    def split(text: str) -> list[str]:
        cells = [""] * len(columns)
        column = 0
        for words in _WORDS.finditer(text):
            overlaps = [
                min(end, words.end()) - max(start, words.start()) for start, end in columns[column : column + 40]
            ]
            column += next((n for n, shared in enumerate(overlaps) if shared > 0), overlaps.index(max(overlaps)))
            cells[column] = f"{cells[column]} {words[0]}".strip()
            column = min(column + 1, len(columns) - 1)
        return cells

    return split


def _drop_stray_stops(cells: list[str]) -> None:
    """The last stop of a leader can fall into the next cell: "70....." and ".62"."""
    for column in range(1, len(cells)):
        if re.fullmatch(r"\.\d+", cells[column]) and LEADER.search(cells[column - 1]):
            cells[column] = cells[column][1:]
