import pytest

from railkg.web.messages import Document
from railkg.web.recent import RecentResults


def test_the_least_recently_used_go_first_and_a_large_result_is_not_kept(tmp_path):
    recent, small = RecentResults(tmp_path, 1), Document("text/csv", bytes(50_000))
    for number in range(40):
        recent.keep(recent.key(str(number)), small)
        assert recent.get(recent.key("0")) is small
    recent.keep(recent.key("large"), Document("text/csv", bytes(100_000)))
    assert [bool(recent.get(recent.key(query))) for query in ("1", "39", "large")] == [False, True, False]


def test_a_capacity_of_nothing_keeps_nothing(tmp_path):
    recent = RecentResults(tmp_path, 0)
    recent.keep(recent.key("ASK {}"), Document("text/csv", b"true"))
    assert recent.get(recent.key("ASK {}")) is None


@pytest.mark.parametrize("call", ["RAND()", "now ()", "STRUUID#\n()"])
def test_a_result_that_changes_is_worked_out_each_time(server, call):
    text = f"SELECT ({call} AS ?x) {{}}"
    assert server.value(text) != server.value(text)
