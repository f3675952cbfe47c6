"""A book's paragraphs and rows, as plain texts in which to look for places."""

from collections.abc import Iterator
from typing import NamedTuple

from loaders.records import Block, Outline, Row, Table


class Passage(NamedTuple):
    key: str
    block: Block
    texts: tuple[str, ...]
    row: Row | None = None


def passages(outline: Outline, tables: tuple[Table, ...]) -> Iterator[Passage]:
    blocks = {block.key: block for block in outline.blocks}
    for block in outline.blocks:
        if block.kind == "paragraph":
            yield Passage(block.key, block, (block.text,))
    for table in tables:
        for row in table.rows:
            texts = (*(cell.text for cell in row.cells if cell.text), row.group or "")
            yield Passage(row.key, blocks[table.block], texts, row)
