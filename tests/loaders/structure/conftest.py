from importlib.resources import files

import pytest

from loaders.records import Overrides, Source
from loaders.structure import read_outline


@pytest.fixture(scope="session")
def outline_of():
    """Read the outline of a text."""
    return lambda text, **given: read_outline(Source("book.txt", tuple(text.split("\n"))), Overrides(**given))


@pytest.fixture(scope="session")
def real_books(outline_of, corpus):
    """Each real book's text, with its outline."""
    texts = [book.read_text(encoding="utf-8") for book in corpus]
    return [(text, outline_of(text)) for text in texts]


@pytest.fixture(scope="session")
def sample_texts():
    """The bundled editions, the older first."""
    books = sorted((files("railkg") / "sample").iterdir(), key=lambda book: book.name)
    return [book.read_text(encoding="utf-8") for book in books if book.name.endswith(".txt")]
