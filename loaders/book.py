"""A whole book, read."""

from dataclasses import dataclass

from loaders.fact import Fact, Place
from loaders.records import Outline, Source, Table


@dataclass(frozen=True, slots=True)
class Book:
    source: Source  # as added, without corrections: citations quote these lines
    outline: Outline
    tables: tuple[Table, ...]
    places: tuple[Place, ...]
    mentions: tuple[tuple[str, str], ...]  # (key of a paragraph or row, name of a place)
    facts: tuple[Fact, ...]
    corrections: tuple[tuple[int, str], ...] = ()  # (line, the text read in its place)
