import pytest

from kg.errors import LibraryError, LoadError
from kg.shelf import Shelf
from tests.kg.shelf.invented import WHISTLE, book, files, generations, line_of, save, state

LINE = line_of(book(), WHISTLE)
MENDED = WHISTLE.replace("twice", "thrice")


def only(shelf):
    (entry,) = shelf.books()
    return entry


def test_after_remove_the_library_equals_one_built_without_the_book(tmp_path):
    paths = [save(tmp_path / f"{number}.txt", book(number=number)) for number in (1, 2, 3)]
    shelf = Shelf(tmp_path / "library")
    middle = shelf.add(paths)[1].book
    assert shelf.remove(middle.id) == middle
    Shelf(tmp_path / "fresh").add([paths[2]])
    Shelf(tmp_path / "fresh").add([paths[0]])
    assert state(shelf.path) == state(tmp_path / "fresh")
    assert book(number=2).encode() not in files(shelf.path).values()


def test_the_last_book_can_be_removed(shelf):
    shelf.remove(only(shelf).id)
    emptied = state(shelf.path)
    assert (emptied["books"], emptied["lexical"], emptied["dense"], len(emptied["graphs"])) == ((), [], [], 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda shelf: shelf.remove("../other"), "no book"),
        (lambda shelf: shelf.rebuild("not an address"), "web address"),
        (lambda shelf: shelf.correct(only(shelf).id, 0, "text"), "no line 0"),
        (lambda shelf: shelf.correct(only(shelf).id, LINE, "two\nlines"), "one line"),
        (lambda shelf: shelf.correct(only(shelf).id, LINE, None), "no correction"),
    ],
)
def test_a_refused_change_leaves_every_file_as_it_was(shelf, change, message):
    before = files(shelf.path)
    with pytest.raises(LibraryError, match=message):
        change(shelf)
    assert files(shelf.path) == before


def test_rebuild_needs_only_the_originals(shelf):
    before = state(shelf.path)
    for path in shelf.path.rglob("*"):
        if path.is_file() and path.name not in ("original", "manifest.json"):
            path.write_bytes(b"rot")
    with pytest.raises(LibraryError, match="railkg rebuild"):
        state(shelf.path)
    shelf.rebuild()
    assert state(shelf.path) == before
    assert len(generations(shelf.path)) == 1


def test_rebuild_stops_at_a_damaged_original(shelf):
    next(shelf.path.rglob("original")).write_text(book("Borax"))
    with pytest.raises(LibraryError, match=r"alkali\.txt is damaged"):
        shelf.rebuild()


def test_a_new_base_holds_for_later_books(shelf, tmp_path):
    shelf.rebuild("https://example.org/id")
    shelf.add([save(tmp_path / "borax.txt", book("Borax"))])
    snapshot = shelf.snapshot()
    assert snapshot.base == "https://example.org/id/"
    assert all(entry.iri.startswith(snapshot.base) for entry in snapshot.books)
    assert not [quad for quad in snapshot.store if "localhost" in str(quad)]


def test_a_correction_is_read_outlasts_a_rebuild_and_can_be_withdrawn(shelf):
    before, book_id = state(shelf.path), only(shelf).id
    shelf.correct(book_id, LINE, "a first try")
    shelf.correct(book_id, LINE, MENDED)
    shelf.rebuild()
    snapshot = shelf.snapshot()
    assert snapshot.corrections(book_id) == {LINE: MENDED}
    assert snapshot.source(book_id).lines[LINE - 1] == WHISTLE
    assert snapshot.search.frequency("thrice") == 1
    shelf.correct(book_id, LINE, None)
    assert state(shelf.path) == before


def test_a_correction_written_by_hand_keeps_its_comment_and_gains_the_printed_line(shelf):
    entry = f'# Checked against the scan.\n[[correction]]\nbook = "{only(shelf).id}"\nline = {LINE}\ntext = "{MENDED}"'
    path = save(shelf.path / "corrections.toml", entry)
    shelf.rebuild()
    assert shelf.snapshot().corrections(only(shelf).id) == {LINE: MENDED}
    assert path.read_text().startswith(entry)
    assert WHISTLE in path.read_text()
    shelf.correct(only(shelf).id, LINE + 2, "93 (R). Withdrawn.")
    shelf.rebuild()
    assert shelf.snapshot().corrections(only(shelf).id).keys() == {LINE, LINE + 2}


@pytest.mark.parametrize(
    "text",
    [
        "[[correction",
        "colour = 'red'",
        "[[correction]]\nbook = 'x'",
        "[[correction]]\nbook = 'x'\nline = '4'\ntext = ''",
        "[[correction]]\nbook = 'misspelt'\nline = 4\ntext = ''",
    ],
)
def test_a_faulty_corrections_file_is_named_and_kept(shelf, text):
    path = save(shelf.path / "corrections.toml", text)
    with pytest.raises(LibraryError, match=r"corrections\.toml"):
        shelf.rebuild()
    assert path.read_text() == text


def test_a_correction_follows_its_line_and_lapses_when_the_line_changes(shelf, tmp_path):
    book_id = only(shelf).id
    shelf.correct(book_id, LINE, MENDED)
    shelf.add([save(tmp_path / "alkali.txt", "\n\n" + book())])
    assert shelf.snapshot().corrections(book_id) == {LINE + 2: MENDED}
    (file,) = shelf.add([save(tmp_path / "alkali.txt", "\n\n" + book().replace("twice", "once"))])
    assert shelf.snapshot().corrections(book_id) == {}
    assert any("not used" in note for note in file.notes)
    assert MENDED in (shelf.path / "corrections.toml").read_text()


def test_removing_a_book_takes_its_corrections(shelf):
    shelf.correct(only(shelf).id, LINE, MENDED)
    shelf.remove(only(shelf).id)
    assert MENDED not in (shelf.path / "corrections.toml").read_text()


def test_rebuild_keeps_the_extracted_text_of_a_file_that_this_machine_cannot_read(shelf, monkeypatch):
    def no_ocr(name, _):
        raise LoadError(f"{name} is a scan, and Tesseract is not installed")

    before = state(shelf.path)
    monkeypatch.setattr("loaders.formats.read_source", no_ocr)
    (file,) = shelf.rebuild()
    assert "Tesseract" in file.notes[-1]
    assert state(shelf.path) == before
