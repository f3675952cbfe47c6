"""Cutting the lines of a block into cells, whatever marks them off."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import compress, count

from loaders import limits
from loaders.records import Block, Layout
from loaders.tables.cells import LEADER, clean, is_figure, is_ruling, pieces
from loaders.tables.spacing import splitter_for

_BULLET = re.compile(r"^\s*[-•*+] +")
_GAP = re.compile(r" {2,}")
_SUBJECT_DASH = re.compile(r" ?— ?| [-–](?=[A-Z])| – ")
_OPENING_DASH = re.compile(r"[—–] ?\w\w|-[A-Z]")
_BARE_NAME = re.compile(r"[A-Z][a-z]+(?: [A-Z][a-z]+)?")
_LED_TO_FIGURES = re.compile(r"\.\.\.\d+  +\d+  ")
_LONGEST_SUBJECT = 60


@dataclass(slots=True)
class Line:
    """A row in the making. Its cells are as printed until `filled` gives their reading."""

    numbers: list[int]
    cells: list[str]
    ruled_off: bool = False  # a ruling under it makes it a header
    open_ended: bool = False  # spaces part its cells, so blank ones at its end leave no trace
    unsure: bool = False  # one of its single spaces may part two cells
    group: str | None = None
    suspect: str | None = None
    filled: dict[int, str] = field(default_factory=dict)

    def text(self, column: int) -> str:
        if column in self.filled:
            return self.filled[column]
        return clean(self.cells[column]) if column < len(self.cells) else ""

    @property
    def texts(self) -> list[str]:
        texts = list(map(clean, self.cells))
        for column, text in self.filled.items():
            texts[column] = text
        return texts

    @property
    def used(self) -> list[int]:
        """The columns that have text."""
        return list(compress(count(), self.texts))

    @property
    def figures(self) -> list[int]:
        return list(compress(count(), map(is_figure, self.texts)))


@dataclass(slots=True)
class Grid:
    """A table in the making."""

    header: list[Line]
    body: list[Line]
    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    title: str = ""  # its own, when the scan has run it on from the table above


def usual_width(lines: Iterable[Line]) -> int:
    widths = Counter(len(line.cells) for line in lines)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def split_block(block: Block) -> tuple[Layout, list[Line]]:
    """A block's layout and its lines as cells. A ruling has no cells."""
    texts: list[str] = []
    numbers: list[list[int]] = []
    for number, text in zip(block.lines, block.text.split("\n"), strict=False):
        if text or not texts:
            texts.append(text)
            numbers.append([])
        numbers[-1].append(number)
    layout, rows = _split(texts)
    _check_size(rows, block)
    spaced = layout == "tabs" and "\t" not in block.text
    unclear = set(block.unclear)
    lines = [
        Line(own, cells, open_ended=spaced, unsure=own[0] in unclear) for own, cells in zip(numbers, rows, strict=True)
    ]
    for index, line in enumerate(lines):
        if is_ruling(line.cells):
            line.cells = []
            if index == 1 and (layout == "pipes" or not any("." in cell for cell in lines[0].cells)):
                lines[0].ruled_off = True
        _drop_stray_stops(line.cells)
    return layout, lines


def _check_size(rows: list[list[str]], block: Block) -> None:
    width, subject = max(map(len, rows)), f"the table at line {block.span.first}"
    limits.TABLE_WIDTH.check(width, subject)
    limits.TABLE_CELLS.check(width * len(rows), subject)


def _split(texts: list[str]) -> tuple[Layout, list[list[str]]]:
    piped = [text for text in texts if "|" in text]
    if 2 * len(piped) > len(texts) or any(is_ruling(_split_pipes(text)) for text in piped):
        return "pipes", [_split_pipes(text) if "|" in text else _split_stray(text) for text in texts]
    if any("\t" in text for text in texts):
        return "tabs", [_strip(text.split("\t")) if "\t" in text else _split_stray(text) for text in texts]
    gapped = [text for text in texts if _GAP.search(_BULLET.sub("", text).strip())]
    if 2 * len(gapped) > len(texts) or any(text.startswith("   ") or len(_GAP.findall(text)) > 1 for text in gapped):
        return "tabs", _split_spaces(texts)
    if 3 * sum(len(pieces(text)) > 1 for text in texts) >= len(texts):
        return "leaders", [_split_loosely(text) for text in texts]
    return "list", _split_list([_BULLET.sub("", text).strip() for text in texts])


def _split_stray(text: str) -> list[str]:
    """A line without its table's marks: after a page break the scanner may go on in bullets."""
    if _BULLET.match(text) and not LEADER.search(text):
        return _split_item(_BULLET.sub("", text).strip(), "")
    return _split_loosely(text)


def _strip(cells: Iterable[str]) -> list[str]:
    return [cell.strip() for cell in cells]


def _split_pipes(text: str) -> list[str]:
    return _strip(_BULLET.sub("", text).strip().removeprefix("|").removesuffix("|").split("|"))


def _split_loosely(text: str) -> list[str]:
    return [cell for piece in pieces(_BULLET.sub("", text)) for cell in _GAP.split(piece)]


def _split_list(items: list[str]) -> list[list[str]]:
    """In "Alkali —House track" a subject opens the item. The items below it have the same subject."""
    rows = [_split_item(item, following) for item, following in zip(items, [*items[1:], ""], strict=True)]
    if any(all(row) or _OPENING_DASH.match(row[1]) for row in rows[:2]):
        return rows
    return [[item] for item in items]


def _split_item(item: str, following: str) -> list[str]:
    if _OPENING_DASH.match(item):
        return ["", item]
    subject, *rest = _SUBJECT_DASH.split(item, maxsplit=1)
    if rest and len(subject) <= _LONGEST_SUBJECT and re.search(r"\w\w", rest[0]):
        return [subject, rest[0]]
    stands_alone = _OPENING_DASH.match(following) and item[:1].isupper() and not item.endswith((";", ":"))
    return [item, ""] if (stands_alone and len(item) <= _LONGEST_SUBJECT) or _BARE_NAME.fullmatch(item) else ["", item]


def _split_spaces(texts: list[str]) -> list[list[str]]:
    split = splitter_for(texts)
    rows = [[] if _LED_TO_FIGURES.search(text) else _strip(split(text)) for text in texts]
    return [row or _split_stray(text) for row, text in zip(rows, texts, strict=True)]


def _drop_stray_stops(cells: list[str]) -> None:
    """The last stop of a leader can fall into the next cell: "70....." and ".62"."""
    for column in range(1, len(cells)):
        if re.fullmatch(r"\.\d+", cells[column]) and LEADER.search(cells[column - 1]):
            cells[column] = cells[column][1:]
