"""A book's passages on disk, one JSON array a line."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import overload

from kg.compiled import Passage

PASSAGES = "passages.jsonl"


def write_passages(book_folder: Path, passages: Iterable[Passage]) -> None:
    (book_folder / PASSAGES).write_bytes(b"".join(json.dumps(passage).encode() + b"\n" for passage in passages))


class PassageFile(Sequence[Passage]):
    """Decodes only the passages asked for: a search wants a few of thousands."""

    def __init__(self, book_folder: Path) -> None:
        self._lines = (book_folder / PASSAGES).read_bytes().splitlines()

    def __len__(self) -> int:
        return len(self._lines)

    @overload
    def __getitem__(self, index: int) -> Passage: ...

    @overload
    def __getitem__(self, index: slice) -> list[Passage]: ...

    def __getitem__(self, index: int | slice) -> Passage | list[Passage]:
        if isinstance(index, slice):
            return [Passage(*json.loads(line)) for line in self._lines[index]]
        return Passage(*json.loads(self._lines[index]))
