import pytest

from kg.shelf import Shelf
from tests.serving import serving


@pytest.fixture(scope="session")
def served_shelf(sample_library):
    return Shelf(sample_library.path)


@pytest.fixture(scope="session")
def served(served_shelf):
    """The snapshot that `server` serves."""
    return served_shelf.snapshot()


@pytest.fixture(scope="session")
def server(served_shelf):
    with serving(served_shelf.path, workers=2) as running:
        yield running
