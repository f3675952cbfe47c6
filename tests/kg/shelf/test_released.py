"""A library of each released format must keep opening, whole. Never remake these archives: add one for a new format.

Each holds the two sample books, the second with its title overridden and line 213 corrected.
"""

import tarfile
from pathlib import Path

import pytest

from kg.shelf.manifest import FORMAT_VERSION
from railkg import Library

RELEASED = sorted((Path(__file__).parent / "released").glob("format-*.tar.xz"))


def test_the_current_format_has_an_archive():
    assert f"format-{FORMAT_VERSION}.tar.xz" in [archive.name for archive in RELEASED]


@pytest.mark.parametrize("then", ["nothing", "rebuild", "add"])
@pytest.mark.parametrize("archive", RELEASED, ids=lambda archive: archive.name)
def test_a_released_library_opens_whole(archive, then, tmp_path):
    with tarfile.open(archive) as packed:
        packed.extractall(tmp_path, filter="data")
    library = Library(tmp_path / "library")
    if then == "rebuild":
        library.rebuild()
    if then == "add":
        (tmp_path / "notes.txt").write_text("Rule 12. Bells ring in towns.\n")
        assert [file.status for file in library.add(tmp_path / "notes.txt")] == ["added"]

    titles = {book["id"]: book["title"] for book in library.books()}
    assert (titles["br-alkali-1946"], titles["br-alkali-1957"]) == ("Special Rules", "Timetable Instructions")
    corrected = library.ask("Mk-4 rating from Borax to Borax Jct.")
    assert (corrected.answer.value, corrected.citations[0].corrected) == (3700, True)
    assert "8700" in corrected.citations[0].quote
    assert library.ask("What does a crew do at a red flare in 1946?").citations[0].line_start == 42
    assert library.sparql('ASK { ?station a era:OperationalPoint ; rdfs:label "Mirage" }').askAnswer
    assert {fact["value"] for fact in library.facts(kind="load_limit", book="1946")} == {210000, 169000}
