"""The notes under a table, and the marks that point at them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loaders.cleaning import abridged
from loaders.records import Block
from loaders.tables.cells import SYMBOL
from loaders.tables.grid import Grid

_MARKED = re.compile(rf"(?:- )?\(?(?P<mark>{SYMBOL}|x(?=[A-Z])|\([a-z]\)) ?(?P<text>[A-Za-z].*)")
_REMARK = re.compile(r"notes?\b[.:—-]|unless authorized", re.I)
_NOTES_WITHIN = 12  # blocks


class Note(NamedTuple):
    mark: str  # "" for a remark on the whole table
    text: str


def read_note(text: str) -> Note | None:
    if marked := _MARKED.fullmatch(text.strip()):
        return Note(marked["mark"], marked["text"].removesuffix(")") if text.startswith("(") else marked["text"])
    return Note("", text) if _REMARK.match(text) else None


def notes_after(blocks: Sequence[Block], index: int) -> list[Note]:
    """The notes between a table and the next rule, section or table of another kind."""
    table = blocks[index]
    notes: list[Note] = []
    for block in blocks[index + 1 : index + 1 + _NOTES_WITHIN]:
        if block.kind == "furniture":
            continue
        if (block.section, block.rule) != (table.section, table.rule):
            break
        found = [note for text in block.text.split("\n") if (note := read_note(text))]
        is_notes = len(found) == block.text.count("\n") + 1
        if block.kind != "paragraph" and not is_notes:
            break
        notes += found if is_notes else []
    return notes


def take_notes(grid: Grid) -> list[Note]:
    """Take out the notes that are printed in a spare cell of a row."""
    notes = []
    for line in grid.body:
        for column in line.used[1:]:
            unnamed = column >= len(grid.columns) or not grid.columns[column]
            note = read_note(line.cells[column])
            if note and note.mark and unnamed and any(grid.columns) and len(note.text.split()) > 3:
                notes.append(note)
                line.cells[column] = ""
    return notes


def texts_for(marks: Iterable[str], notes: Sequence[Note]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(abridged(note.text) for mark in marks for note in notes if note.mark == mark))
