"""Distinct books made from real ones: stations renamed, lines shifted, title pages changed and paragraphs marked.

A copy that kept its wording would reuse the embeddings of the first, and a large library would look cheap.
"""

import random
import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from loaders.book import Book
from loaders.formats import read_source
from loaders.reading import read_book

WORD = re.compile(r"[A-Za-z]{3,}")
CONSONANTS, VOWELS = "bdfgklmnprstv", "aeiou"


def varied_books(paths: Sequence[Path]) -> Iterator[str]:
    """Endless different books, going round the given ones. The same on every run."""
    books = [read_book(read_source(path.name, path.read_bytes())) for path in paths]
    for seed in count():
        yield vary(books[seed % len(books)], seed)


def vary(book: Book, seed: int) -> str:
    chance = random.Random(seed)
    names = {word: _invented(len(word), chance) for word in sorted(_name_words(book))}
    lines = [WORD.sub(lambda word: _renamed(word[0], names), line) for line in book.source.lines]
    mark = f" See {_invented(5, chance)} notice."
    for block in book.outline.blocks:
        last = block.lines[-1] - 1
        if block.kind == "paragraph" and lines[last].rstrip().endswith("."):
            lines[last] = lines[last].rstrip() + mark
    return "\n" * (1 + seed) + "\n".join(lines) + "\n"


def _name_words(book: Book) -> set[str]:
    """Words of station and division names, but not those that the book also uses as plain words, like "creek"."""
    names = [name for place in book.places if place.kind == "station" for name in (place.name, *place.spellings)]
    plain = {word for line in book.source.lines for word in WORD.findall(line) if word.islower()}
    stations = {word.lower() for name in names for word in WORD.findall(name)} - plain
    return stations | {word.lower() for word in WORD.findall(book.outline.title_page.division or "")}


def _invented(length: int, chance: random.Random) -> str:
    return "".join(chance.choice(VOWELS if place % 2 else CONSONANTS) for place in range(length))


def _renamed(word: str, names: dict[str, str]) -> str:
    name = names.get(word.lower())
    if name is None or word.islower():
        return word
    return name.upper() if word.isupper() else name.capitalize()
