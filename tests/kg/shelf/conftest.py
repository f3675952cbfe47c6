import shutil

import pytest

from kg.shelf import Shelf
from tests.kg.shelf.invented import book, save


@pytest.fixture(scope="session")
def alkali_library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alkali")
    Shelf(folder / "library").add([save(folder / "alkali.txt", book())])
    return folder


@pytest.fixture
def shelf(alkali_library, tmp_path):
    """A library of one book, which was added as alkali.txt from another folder."""
    return Shelf(shutil.copytree(alkali_library / "library", tmp_path / "library"))
