import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.facts.engine_labels import Engines, find_engines, read_engine_list, read_numbers


@pytest.mark.parametrize(
    ("cell", "engines"),
    [
        ("K-2, 4 to 6; Q", Engines(("K-2", "K-4", "K-5", "K-6", "Q"), bound="listed")),
        ("All, except: XS 406; XS 408B", Engines(("XS 406", "XS 408B"), bound="all_except")),
        ("DLRR: K-43 (21 to 35)", Engines(("K-43",), ((21, 35),), "listed", owner="DLRR")),
        ("Any engine not listed", Engines(bound="unlisted")),
        ("All engines", Engines(bound="all")),
        ("None permitted", Engines()),
    ],
)
def test_cells(cell, engines):
    assert read_engine_list(cell) == engines


@pytest.mark.parametrize(
    ("sentence", "engines"),
    [
        (
            "600 class and heavier engines, except 611 to 614",
            Engines(("600 class",), (), "and_heavier", (), ((611, 614),)),
        ),
        ("Engines heavier than 2-8-2 type must not go there.", Engines(("2-8-2",), bound="heavier_than")),
        ("Mikado engines must stop.", Engines(("Mikado",), bound="listed")),
        ("Desert Pacific engines stop at MP-74 under Rule D-251.", Engines()),
    ],
)
def test_sentences(sentence, engines):
    assert find_engines(sentence) == engines


@given(st.lists(st.tuples(st.integers(1000, 5000), st.integers(0, 999)), unique=True), st.sampled_from([" to ", "-"]))
def test_runs_of_numbers_read_back(runs, joint):
    ranges = tuple((first, first + length) for first, length in runs)
    assert read_numbers(", ".join(f"{first}{joint}{last}" for first, last in ranges)) == ranges


@given(st.text("KMk-0123456789 ,;:()toandclass", max_size=60))
def test_labels_never_come_without_a_bound(text):
    for engines in (read_engine_list(text), find_engines(text)):
        assert bool(engines) or not (engines.labels or engines.numbers)
