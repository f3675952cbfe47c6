import pytest

from kg.shelf import Shelf
from tests.serving import SAMPLE, serving


@pytest.fixture(scope="session")
def served_shelf(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("served") / "library")
    assert [report.reason for report in shelf.add(SAMPLE)] == [None, None]
    return shelf


@pytest.fixture(scope="session")
def served(served_shelf):
    """The snapshot that `server` serves."""
    return served_shelf.snapshot()


@pytest.fixture(scope="session")
def server(served_shelf):
    with serving(served_shelf.path, workers=2) as running:
        yield running
