import os
from datetime import date

import pytest

import loaders.reading
from kg.errors import LibraryError
from kg.models.embedding import Embedder
from kg.shelf import Shelf
from loaders.records import Overrides
from tests.kg.shelf.invented import WHISTLE, book, files, save, state

BELL = "30 (R). The bell must be rung while passing the packing sheds at Cedar."


def statuses(report):
    return [(os.path.basename(file.path), file.status) for file in report]


def test_a_book_is_listed_searchable_and_in_the_graph(shelf):
    snapshot = shelf.snapshot()
    (entry,) = shelf.books()
    assert (entry.file, entry.division, entry.effective, entry.format) == ("alkali.txt", "Alkali", "1943-06-02", "text")
    assert snapshot.source(entry.id).lines == tuple(book().splitlines())
    assert snapshot.digest(entry.id)["label"] == entry.label
    assert snapshot.store.query(f"ASK {{ GRAPH <{entry.iri}> {{ <{entry.iri}> ?p ?o }} }}")
    assert "whistle" in snapshot.search.dense("When is the horn blown?", None, 1)[0][0].text


def test_the_same_content_again_changes_nothing(shelf, tmp_path):
    before = files(shelf.path)
    report = shelf.add([save(tmp_path / "renamed.txt", book())])
    assert statuses(report) == [("renamed.txt", "unchanged")]
    assert files(shelf.path) == before


def test_a_folder_is_walked_and_its_bad_files_are_named(tmp_path):
    folder = tmp_path / "books"
    save(folder / "deep" / "good.txt", book())
    save(folder / "empty.txt", "")
    save(folder / ".hidden" / "other.txt", book("Borax"))
    os.mkfifo(folder / "pipe.txt")
    (folder / "deep" / "circle").symlink_to(folder)
    report = Shelf(tmp_path / "library").add([folder, tmp_path / "missing.txt"])
    failed = ["empty.txt", "pipe.txt", "missing.txt"]
    assert statuses(report) == [("good.txt", "added")] + [(name, "failed") for name in failed]
    assert all(name in file.reason for name, file in zip(failed, report[1:], strict=True))


def test_when_nothing_loads_nothing_is_created(tmp_path):
    empty = save(tmp_path / "empty.txt", "")
    (tmp_path / "bare").mkdir()
    before = files(tmp_path)
    report = Shelf(tmp_path / "new" / "library").add([empty, tmp_path / "bare"])
    assert statuses(report) == [("empty.txt", "failed"), ("bare", "failed")]
    assert files(tmp_path) == before


def test_a_fault_in_a_reader_fails_only_that_file(shelf, tmp_path, monkeypatch):
    read_book = loaders.reading.read_book

    def fragile(source, *rest):
        return [][0] if source.name == "alkali.txt" else read_book(source, *rest)

    monkeypatch.setattr(loaders.reading, "read_book", fragile)
    (kept,) = shelf.books()
    report = shelf.add([save(tmp_path / "alkali.txt", book(rules=[BELL])), save(tmp_path / "b.txt", book("Borax"))])
    assert statuses(report) == [("alkali.txt", "failed"), ("b.txt", "added")]
    assert "IndexError" in report[0].reason
    assert kept in shelf.books()


def test_a_changed_file_replaces_its_earlier_self_and_keeps_its_overrides(tmp_path):
    shelf, overrides = Shelf(tmp_path / "library"), Overrides(division="Salt Flat", effective=date(1950, 1, 2))
    path = save(tmp_path / "rules.txt", book())
    shelf.add([path], overrides)
    assert statuses(shelf.add([save(path, book("Borax", rules=[BELL]))])) == [("rules.txt", "replaced")]
    assert [(entry.division, entry.effective) for entry in shelf.books()] == [("Salt Flat", "1950-01-02")]
    Shelf(tmp_path / "fresh").add([path], overrides)
    assert state(shelf.path) == state(tmp_path / "fresh")


def test_a_file_of_the_same_name_and_title_page_replaces_from_anywhere(shelf, tmp_path):
    (before,) = shelf.books()
    assert statuses(shelf.add([save(tmp_path / "alkali.txt", book(rules=[BELL]))])) == [("alkali.txt", "replaced")]
    assert [entry.id for entry in shelf.books()] == [before.id]
    assert shelf.snapshot().search.frequency("whistle") == 0


def test_new_overrides_replace_a_book_and_outlast_a_rebuild(shelf, tmp_path):
    path = save(tmp_path / "alkali.txt", book())
    assert statuses(shelf.add([path], Overrides(division="Salt Flat"))) == [("alkali.txt", "replaced")]
    assert statuses(shelf.add([path])) == [("alkali.txt", "unchanged")]
    shelf.rebuild()
    assert [entry.division for entry in shelf.books()] == ["Salt Flat"]


@pytest.mark.parametrize(("name", "text"), [("alkali.txt", book("Borax")), ("other.txt", book(rules=[BELL]))])
def test_books_that_share_only_a_name_or_a_title_page_both_stay(shelf, tmp_path, name, text):
    assert statuses(shelf.add([save(tmp_path / name, text)])) == [(name, "added")]
    assert len({entry.id for entry in shelf.books()}) == 2


def test_namesakes_given_together_both_stay_and_are_not_added_again(tmp_path):
    paths = [save(tmp_path / "a" / "rules.txt", book()), save(tmp_path / "b" / "rules.txt", book(rules=[BELL]))]
    shelf = Shelf(tmp_path / "library")
    assert [file.status for file in shelf.add(paths)] == ["added", "added"]
    assert [file.status for file in shelf.add(paths)] == ["unchanged", "unchanged"]


def test_books_with_no_title_page_are_not_taken_for_each_other(shelf, tmp_path):
    shelf.add([save(tmp_path / "a" / "notes.txt", BELL)])
    assert statuses(shelf.add([save(tmp_path / "b" / "notes.txt", WHISTLE)])) == [("notes.txt", "added")]


def test_a_name_that_is_not_utf8_is_added(shelf, tmp_path):
    (file,) = shelf.add([save(tmp_path / os.fsdecode(b"caf\xe9.txt"), book("Borax"))])
    assert (file.status, file.book.file) == ("added", "caf\ufffd.txt")


def test_only_new_text_is_embedded(shelf, tmp_path, monkeypatch):
    embedded, embed = [], Embedder.embed_passages
    monkeypatch.setattr(Embedder, "embed_passages", lambda self, texts: embedded.extend(texts) or embed(self, texts))
    shelf.rebuild()
    assert embedded == []
    shelf.add([save(tmp_path / "alkali.txt", book(rules=[WHISTLE, BELL]))])
    assert len(embedded) == 1
    assert "packing sheds" in embedded[0]


def test_progress_runs_forward_to_the_end(shelf, tmp_path):
    steps = []
    paths = [save(tmp_path / f"{name}.txt", book(name)) for name in ("Borax", "Cinder")]
    shelf.add(paths, progress=lambda _, done, total: steps.append(done / total))
    assert steps == sorted(steps)
    assert (steps[0], steps[-1]) == (0, 1)


def test_a_folder_that_holds_other_things_keeps_them(tmp_path):
    save(tmp_path / "alkali.txt", book())
    save(tmp_path / "generations" / ".1950" / "family.txt", "Aunts and uncles")
    theirs = files(tmp_path)
    shelf = Shelf(tmp_path)
    shelf.add([tmp_path])
    assert statuses(shelf.add([tmp_path])) == [("alkali.txt", "unchanged")]
    shelf.remove(shelf.books()[0].id)
    assert theirs.items() <= files(tmp_path).items()


def test_a_file_is_refused_as_a_library(tmp_path):
    path = save(tmp_path / "alkali.txt", book())
    with pytest.raises(LibraryError, match=r"alkali\.txt"):
        Shelf(path).add([path])
    assert path.read_text() == book()
