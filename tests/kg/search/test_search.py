import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kg.compiled import Passage
from kg.models import embedder
from kg.search import Search
from kg.search.meaning import VectorWriter
from kg.search.passage_file import write_passages
from kg.search.words import index_books
from kg.shelf import Entry
from kg.shelf.generation import Generation
from kg.shelf.manifest import Manifest

BOOKS = {
    "alkali": [
        ("", "A burning fusee must not be passed."),
        ("Close clearances", "Water column at MP273.76"),
        ("", "Yard limits begin at post 273, for 76 cars."),
        ("", "Cars of 210,000 pounds limit the yard at Cañon."),
        ("", "XK-4 | 1250 | 900"),
    ],
    "borax": [("", "Sound the whistle.")] * 30 + [("", "Fusees burn red.")],
    "cinder": [("", "Sound the whistle.")] * 30,
    "empty": [],
}


@pytest.fixture(scope="module")
def search(tmp_path_factory):
    folder, model = tmp_path_factory.mktemp("generation"), embedder()
    for book in reversed(BOOKS):
        passages = [
            Passage(f"urn:{book}:{line}", book, "paragraph", line, line, "1", "", context, text, "|" not in text)
            for line, (context, text) in enumerate(BOOKS[book], 1)
        ]
        (book_folder := folder / "books" / book).mkdir(parents=True)
        write_passages(book_folder, passages)
        list(VectorWriter(model, []).write(book_folder, passages))
        index_books(folder / "words", {book: book_folder})
    entries = tuple(Entry(book, *[None] * (len(Entry._fields) - 1)) for book in BOOKS)
    manifest = Manifest(embedder_fingerprint=model.fingerprint, books=entries)
    with (folder / "lease").open("wb", buffering=0) as lease:
        yield Search(Generation(folder, manifest, lease))


def places(hits):
    return [(passage.book, passage.first) for passage, _ in hits]


@pytest.mark.parametrize(
    ("word", "lines"),
    [
        ("FUSEES", [1]),
        ("273.76", [2]),
        ("273", [3]),
        ("clearance", [2]),
        ("yard limit", [3]),
        ("210000", [4]),
        ("canon", [4]),
        ("xk4", [5]),
        ("fusee OR yard", []),
        ("text:fusee", []),
        ("*", []),
    ],
)
def test_words_and_phrases(search, word, lines):
    assert places(search.lexical({word: 1}, ["alkali"], 9)) == [("alkali", line) for line in lines]
    assert search.frequency(word, ["alkali"]) == len(lines)


def test_boosts_decide_the_order(search):
    assert places(search.lexical({"column": 9, "pounds": 1}, None, 1)) == [("alkali", 2)]
    assert places(search.lexical({"column": 1, "pounds": 9}, None, 1)) == [("alkali", 4)]


def test_narrowing_to_books_leaves_scores_alone(search):
    everywhere = search.lexical({"fusee": 1}, None, 9)
    assert len(everywhere) == search.frequency("fusee") == 2
    assert search.lexical({"fusee": 1}, {"borax"}, 9) == [hit for hit in everywhere if hit[0].book == "borax"]
    assert search.lexical({"fusee": 1}, [], 9) == search.dense("fusee", [], 9) == search.dense("a", ["empty"], 9) == []


def test_ties_fall_in_book_order_whatever_the_order_of_indexing(search):
    expected = [("borax", 1), ("borax", 2), ("borax", 3)]
    assert places(search.lexical({"whistle": 1}, None, 3)) == expected
    assert places(search.dense("Sound the whistle.", None, 3)) == expected


@given(st.dictionaries(st.text(st.characters()), st.floats(-1, 9)), st.integers(-1, 10**12))
def test_no_text_is_syntax(search, words, limit):
    hits = search.lexical(words | {"whistle": 1}, None, limit)
    assert min(max(limit, 0), 60) <= len(hits) <= max(limit, 0)


def test_meaning_finds_what_words_miss_and_skips_bare_figures(search):
    found = places(search.dense("May we go by a lit flare?", ["alkali"], 9))
    assert found[0] == ("alkali", 1)
    assert sorted(found) == [("alkali", line) for line in (1, 2, 3, 4)]


def test_vectors_line_up_with_passages(search):
    assert np.linalg.norm(search.vectors("alkali"), axis=1) == pytest.approx([1, 1, 1, 1, 0], abs=1e-5)
    assert [(passage.context, passage.text) for passage in search.passages("alkali")] == BOOKS["alkali"]
