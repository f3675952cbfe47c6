import pytest

from kg.shelf import Shelf
from query.examples import examples
from query.sparql import run
from query.sparql.in_memory import InMemory


@pytest.fixture(scope="module")
def snapshot(sample_library):
    return Shelf(sample_library.path).snapshot()


@pytest.fixture(scope="module")
def busy(snapshot):
    in_memory = InMemory(snapshot)
    for _ in range(20):
        assert in_memory.store() is None
        in_memory.record(1.0)
    assert in_memory.store() is not None
    return in_memory


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.name)
def test_each_example_finds_something_and_the_same_from_memory(snapshot, busy, example):
    from_disk = run(snapshot, example.text).rows()
    assert from_disk
    assert sorted(map(str, run(snapshot, example.text, in_memory=busy).rows())) == sorted(map(str, from_disk))


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("SELECT DISTINCT ?g { GRAPH ?g { ?book a rk:Book } }", 2),
        ("SELECT ?book FROM <book/br-alkali-1946> { ?book a rk:Book }", 1),
    ],
)
def test_named_graphs_are_still_there(snapshot, busy, query, rows):
    assert len(run(snapshot, query, in_memory=busy).rows()) == rows
