"""Libraries of books in other railroads' styles."""

from pathlib import Path

import pytest

from railkg import Library


@pytest.fixture(scope="session")
def lakes_library(tmp_path_factory):
    """An invented book with districts, northward and southward trains, and decimal rule numbers."""
    library = Library(tmp_path_factory.mktemp("lakes") / "library")
    library.add(Path(__file__).parent / "lakes-division-1988.txt")
    return library


@pytest.fixture(scope="session")
def outside_library(tmp_path_factory, outside):
    library = Library(tmp_path_factory.mktemp("outside") / "library")
    library.add(*sorted(outside.glob("*.txt")))
    return library
