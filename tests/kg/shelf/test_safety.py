import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from kg.errors import LibraryError
from kg.shelf import Shelf
from tests.kg.shelf.invented import book, files, generations, save, state

ROOT = Path(__file__).parents[3]


def python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def after_mishaps(mishap, write, library, folder):
    save(folder / "borax.txt", book("Borax"))
    endings = json.loads(python("-m", "tests.kg.shelf.mishaps", mishap, write, library, folder))
    assert endings[-1] == 0
    return endings[:-1], [folder / str(step) for step in range(len(endings))]


def edit_manifest(shelf, **fields):
    (path,) = shelf.path.rglob("manifest.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | fields))


@pytest.mark.parametrize(("write", "name"), [("add", "library"), ("add", "new"), ("remove", "library")])
def test_a_killed_write_leaves_before_or_after_and_no_leftovers(shelf, tmp_path, write, name):
    endings, (*killed, finished) = after_mishaps("die_at_step", write, tmp_path / name, tmp_path / "copies")
    assert set(endings) == {-signal.SIGKILL}
    outcomes = [state(tmp_path / name), state(finished)]
    found = [outcomes.index(state(library)) for library in killed]
    assert found == sorted(found)
    assert found[0] == 0
    assert all(len(generations(library)) == (Shelf(library).generation() is not None) for library in killed)
    Shelf(killed[len(killed) // 2]).add([tmp_path / "copies" / "borax.txt"])
    assert "Borax" in [entry.division for entry in Shelf(killed[len(killed) // 2]).books()]


def test_a_killed_correction_is_in_both_the_graph_and_the_file_or_in_neither(shelf, tmp_path):
    _, libraries = after_mishaps("die_at_step", "correct", shelf.path, tmp_path / "copies")
    outcomes = [state(shelf.path), state(libraries[-1])]
    found = [outcomes.index(state(library)) for library in libraries]
    first_after = found.index(1)
    for place in (first_after - 1, first_after):
        Shelf(libraries[place]).rebuild()
        assert state(libraries[place]) == outcomes[found[place]]


@pytest.mark.parametrize("write", ["add", "remove"])
def test_a_failed_write_is_refused_and_leaves_every_file_as_it_was(shelf, tmp_path, write):
    endings, (*failed, _) = after_mishaps("fail_past_size", write, shelf.path, tmp_path / "copies")
    assert set(endings) == {1}
    assert all(files(library) == files(shelf.path) for library in failed)


def test_a_snapshot_outlives_writes_by_another_process_and_is_then_cleared(shelf):
    snapshot = shelf.snapshot()
    (entry,) = snapshot.books
    python("-c", "import sys, kg.shelf; kg.shelf.Shelf(sys.argv[1]).remove(sys.argv[2])", shelf.path, entry.id)
    assert shelf.books() == ()
    assert shelf.generation() != snapshot.generation
    assert snapshot.search.frequency("whistle") == 1
    assert snapshot.store.query(f"ASK {{ GRAPH <{entry.iri}> {{ ?s ?p ?o }} }}")
    assert len(generations(shelf.path)) == 2
    snapshot.close()
    assert generations(shelf.path) == [shelf.generation()]


def test_a_second_writer_waits_its_turn(shelf, tmp_path):
    waiting = threading.Event()
    second = threading.Thread(
        target=shelf.add,
        args=(
            [save(tmp_path / "cinder.txt", book("Cinder"))],
            None,
            lambda doing, *_: "Wait" in doing and waiting.set(),
        ),
    )

    def start_the_second(*_):
        if not waiting.is_set():
            second.start()
            assert waiting.wait(30)

    shelf.add([save(tmp_path / "borax.txt", book("Borax"))], progress=start_the_second)
    second.join()
    assert [entry.division for entry in shelf.books()] == ["Alkali", "Borax", "Cinder"]


def test_readers_never_fail_while_writes_go_on(shelf):
    writer = threading.Thread(target=lambda: [shelf.rebuild() for _ in range(4)])
    writer.start()
    while writer.is_alive():
        with shelf.snapshot() as snapshot:
            assert snapshot.search.frequency("whistle") == 1
    assert shelf.generation().startswith("000005")


def test_reading_changes_no_file(shelf):
    before = files(shelf.path)
    state(shelf.path)
    assert files(shelf.path) == before


def test_a_library_that_cannot_be_written_opens(shelf):
    # Permissions do not bind root, so root reads as another user, outside pytest's private folder.
    script = """if True:
        import os, sys, atexit, shutil, tempfile, pyoxigraph, kg.search, kg.shelf
        shelf = kg.shelf.Shelf(sys.argv[1])
        if os.geteuid() == 0:
            os.setuid(65534)
        snapshot = shelf.snapshot()
        print(len(snapshot.store) > 0, snapshot.search.frequency("whistle"))
    """
    with tempfile.TemporaryDirectory() as folder:
        library = Path(shutil.copytree(shelf.path, folder, dirs_exist_ok=True))
        for path in [library, *library.rglob("*")]:
            path.chmod(path.stat().st_mode & 0o555)
        assert python("-c", script, library).split() == ["True", "1"]


def test_a_newer_format_is_neither_read_nor_touched(shelf, tmp_path):
    edit_manifest(shelf, format_version=99, books="in some new shape")
    before = files(shelf.path)
    for use in (shelf.books, shelf.snapshot, shelf.rebuild, lambda: shelf.add([save(tmp_path / "b.txt", book())])):
        with pytest.raises(LibraryError, match="Upgrade railkg"):
            use()
    assert files(shelf.path) == before


@pytest.mark.parametrize("fields", [{"format_version": 0}, {"embedder": "other", "embedder_fingerprint": "0"}])
def test_an_older_format_or_another_embedder_needs_a_rebuild(shelf, tmp_path, fields):
    before = state(shelf.path)
    edit_manifest(shelf, **fields)
    for use in (lambda: state(shelf.path), lambda: shelf.add([save(tmp_path / "borax.txt", book("Borax"))])):
        with pytest.raises(LibraryError, match="railkg rebuild"):
            use()
    shelf.rebuild()
    assert state(shelf.path) == before


def test_a_file_system_without_hard_links_gets_copies(shelf, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    shelf.add([save(tmp_path / "borax.txt", book("Borax"))])
    assert shelf.snapshot().search.frequency("whistle") == 2


def test_listing_and_lexical_search_import_nothing_heavy(shelf):
    script = """if True:
        import sys, kg.shelf
        heavy = {"numpy", "onnxruntime", "rdflib", "tokenizers", "loaders.reading", "pyoxigraph", "tantivy"}
        shelf = kg.shelf.Shelf(sys.argv[1])
        print(len(shelf.books()), *heavy & set(sys.modules))
        print(len(shelf.snapshot().search.lexical({"whistle": 1})), *heavy & set(sys.modules) - {"pyoxigraph"})
    """
    assert python("-c", script, shelf.path).splitlines() == ["1", "1 tantivy"]
