"""The server outlives whatever its users ask of it."""

import shutil
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Event

import psutil
import pytest

from kg.errors import RailkgError
from kg.shelf import Shelf
from railkg.web import Limits, serve
from tests.loopback import wait_until
from tests.serving import RUNAWAY, SAMPLE, serving

GREEDY = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?c ?f ?i"
COUNT_BOOKS = "SELECT (COUNT(*) AS ?n) { ?book a rk:Book }"


@pytest.fixture(scope="module")
def strict(served_shelf):
    with serving(
        served_shelf.path, workers=3, cache_mb=0, queue=0, timeout=2, result_mb=0.01, queue_timeout=5
    ) as running:
        yield running


def living(processes):
    def lives(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    return [process for process in processes if lives(process)]


def test_simple_queries_pass_two_runaways_which_end_at_the_limit(strict):
    before = strict.workers()
    with ThreadPoolExecutor() as threads:
        runaways = [threads.submit(strict.query, RUNAWAY) for _ in range(2)]
        answered = 0
        while not all(runaway.done() for runaway in runaways):
            answered += strict.value(COUNT_BOOKS) == "2" and not any(runaway.done() for runaway in runaways)
    assert answered > 1
    assert [runaway.result().status_code for runaway in runaways] == [504, 504]
    assert "time limit of 2 seconds" in runaways[0].result().text
    wait_until(lambda: len(set(strict.workers()) - set(before)) == 2 and len(strict.workers()) == len(before))


def test_overload(strict):
    with ThreadPoolExecutor(4) as threads:
        responses = sorted(threads.map(strict.query, [RUNAWAY] * 4), key=lambda response: response.status_code)
    assert [response.status_code for response in responses] == [503, 504, 504, 504]
    assert int(responses[0].headers["retry-after"]) > 0


def test_workers_killed_from_outside_are_replaced(strict):
    before = wait_until(lambda: len(workers := living(strict.workers())) == 4 and workers)
    for worker in before:
        worker.kill()
    wait_until(lambda: not living(before))
    assert strict.value(COUNT_BOOKS) == "2"


@pytest.mark.parametrize("text", ["SELECT * { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }"])
def test_a_large_result_is_refused_and_not_cut(strict, text):
    response = strict.query(text)
    assert (response.status_code, response.text[:28]) == (422, "The result is over the limit")


def test_headers_without_end_are_cut_off(strict):
    with socket.create_connection(("127.0.0.1", strict.base_url.port)) as connection:
        connection.sendall(b"GET /sparql HTTP/1.1\r\nX-Long: ")
        with pytest.raises(ConnectionError):
            for _ in range(500):
                connection.sendall(b"a" * 100_000)


def test_memory_limit(served_shelf):
    with serving(served_shelf.path, workers=1, memory_mb=150, timeout=60) as server:
        response = server.query(GREEDY)
        assert (response.status_code, "memory limit of 150 MB" in response.text) == (422, True)
        assert server.value(COUNT_BOOKS) == "2"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_workers_die_with_the_server(served_shelf, ending):
    with serving(served_shelf.path, workers=1, timeout=600) as server, ThreadPoolExecutor() as threads:
        workers = server.workers()
        threads.submit(server.query, RUNAWAY)
        started = sum(worker.cpu_times().user for worker in workers)
        wait_until(lambda: sum(worker.cpu_times().user for worker in workers) > started + 0.7)
        server.process.send_signal(ending)
        assert wait_until(lambda: not living(workers))


def test_add_and_remove_show_up_with_no_failed_request(served_shelf, tmp_path):
    shelf, done = Shelf(shutil.copytree(served_shelf.path, tmp_path / "library")), Event()

    def keep_asking():
        counts = set()
        while not done.wait(0.005):
            counts.add(server.value(COUNT_BOOKS))
        return counts

    with serving(shelf.path, workers=2) as server, ThreadPoolExecutor() as threads:
        asking = threads.submit(keep_asking)
        try:
            shelf.remove(shelf.books()[0].id)
            assert server.value(COUNT_BOOKS) == "1"
            shelf.add(SAMPLE)
            assert server.value(COUNT_BOOKS) == "2"
        finally:
            done.set()
        assert asking.result() == {"1", "2"}
        wait_until(lambda: len(list((shelf.path / "generations").iterdir())) == 1)


def test_a_port_in_use(served_shelf, server):
    with pytest.raises(RailkgError, match=rf"^Port {server.base_url.port} on 127\.0\.0\.1 is already in use"):
        serve(served_shelf.path, port=server.base_url.port)


def test_a_port_out_of_range_or_a_missing_library(served_shelf, tmp_path):
    with pytest.raises(RailkgError, match="not a valid address"):
        serve(served_shelf.path, port=70_000)
    with pytest.raises(RailkgError, match="There is no library"):
        serve(tmp_path / "none", port=0)


@pytest.mark.parametrize("value", [0, -1, float("nan"), float("inf")])
def test_a_limit_must_be_positive(value):
    with pytest.raises(RailkgError, match="--queue-timeout must be a positive number"):
        Limits(queue_timeout=value)
