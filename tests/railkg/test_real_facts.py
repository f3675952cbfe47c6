"""The real books' facts, held to the answer key."""

import importlib.util
from collections import Counter, defaultdict

import pytest

from benchmarks.variation import vary
from loaders.formats import read_source
from loaders.reading import read_book


@pytest.fixture(scope="module")
def scorer(answer_keys):
    spec = importlib.util.spec_from_file_location("score", answer_keys / "score.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_recall_and_precision(real_library, answer_keys, scorer):
    facts, outcomes = defaultdict(list), defaultdict(list)
    for fact in real_library.facts():
        facts[fact["kind"]].append(fact)
    for case in scorer.read_jsonl((answer_keys / "facts.jsonl").read_text(encoding="utf-8")):
        for measure, outcome in scorer.judge_line(case, facts):
            outcomes[measure].append(outcome)
    least = dict.fromkeys(outcomes, 0.85) | {"recall": 0.95, "figure_precision": 0.99, "recall:rule_change": 0.9}
    scores = {measure: sum(outcomes[measure]) / len(outcomes[measure]) for measure in least}
    assert {measure: score for measure, score in scores.items() if score < least[measure]} == {}


def test_nine_rows_in_ten_yield_a_fact(real_library):
    books = real_library.check(validate=False).books
    assert sum(book.typed_rows for book in books) >= 0.9 * sum(book.rows for book in books)


def apart_from_names(book, shift=0):
    return Counter(
        (fact.value, fact.unit, fact.kind, fact.span.first - shift, fact.mileposts, fact.direction, fact.trains)
        for fact in book.facts
    )


@pytest.mark.parametrize("position", range(5))
def test_renamed_stations_and_shifted_lines_give_the_same_facts(corpus, position):
    book = read_book(read_source("book.txt", corpus[position].read_bytes()))
    varied = read_book(read_source("other.txt", vary(book, seed=6).encode()))
    assert len({place.name for place in book.places} & {place.name for place in varied.places}) < len(book.places) / 2
    before, after = apart_from_names(book), apart_from_names(varied, shift=7)
    different = (before - after) + (after - before)
    assert [fact for fact in before.keys() ^ after.keys() if fact[0] is not None] == []
    # The renaming also takes words such as "Jct." and "Tower", by which a few places are known.
    assert different.total() <= len(book.facts) / 100
