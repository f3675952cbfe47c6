import pytest

from loaders.formats import read_source
from loaders.reading import read_book

TITLE_PAGE = "BASIN & RANGE RAILROAD\n\nSalt Division\n\nSpecial Rules No. 2\n\n"


@pytest.fixture(scope="session")
def book_of():
    """Read a text as the body of an invented book."""
    return lambda text: read_book(read_source("book.txt", f"{TITLE_PAGE}{text}\n".encode()))


@pytest.fixture(scope="session")
def facts(book_of):
    """The facts of one kind that a text yields."""
    return lambda text, kind: [fact for fact in book_of(text).facts if fact.kind == kind]
