"""The endpoint under load, runaway queries and killed workers, on loopback. Exits with 1 if a check fails.

./run benchmark endpoint [--library DIR] [--seconds 30] [--clients 16] [--requests 5000] [--cache-mb 0]
"""

import argparse
import asyncio
import itertools
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import psutil

import railkg
from kg.shelf import Shelf
from query.sparql.remote import with_prefixes

QUERIES = (
    "ASK { ?book a rk:Book }",
    "SELECT ?book ?label { ?book a rk:Book ; rdfs:label ?label }",
    "SELECT ?rule ?label { ?rule a rk:Rule ; rdfs:label ?label } LIMIT 10",
    "SELECT ?clause ?text { ?clause a rk:Clause ; rk:text ?text } LIMIT 10",
)
RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
TIME_LIMIT = 3
ALLOWED_GROWTH = 1.05


class Server(NamedTuple):
    port: int
    process: psutil.Process

    def megabytes(self) -> float:
        return sum(each.memory_info().rss for each in (self.process, *self.process.children())) / (1 << 20)


@dataclass
class Tally:
    statuses: list[int] = field(default_factory=list)  # 0 for a lost connection
    waits: list[float] = field(default_factory=list)
    seconds: float = 0.0

    @property
    def errors(self) -> int:
        return sum(status != 200 for status in self.statuses)

    @property
    def rate(self) -> float:
        return len(self.statuses) / self.seconds

    def __str__(self) -> str:
        median, slowest = 1000 * statistics.median(self.waits), 1000 * max(self.waits)
        return (
            f"{len(self.statuses):,} requests, {self.errors} errors, {self.rate:,.0f} a second, "
            f"median {median:.1f} ms, slowest {slowest:.0f} ms"
        )


async def load(
    port: int, clients: int, going: Callable[[Tally], bool], queries: Sequence[str] = QUERIES, path: str = "/sparql"
) -> Tally:
    """Send queries over kept-alive connections. The client is bare, so that it leaves the cores to the server."""
    headers = f"Host: 127.0.0.1:{port}\r\nAccept: application/sparql-results+json\r\n\r\n"
    addresses = (f"{path}?{urlencode({'query': with_prefixes(text)})}" for text in queries)
    requests = itertools.cycle([f"GET {address} HTTP/1.1\r\n{headers}".encode() for address in addresses])
    tally, start = Tally(), time.perf_counter()

    async def client() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        status = 200
        while status and going(tally):
            sent = time.perf_counter()
            writer.write(next(requests))
            tally.statuses.append(status := await _read_status(reader))
            tally.waits.append(time.perf_counter() - sent)
        writer.close()

    await asyncio.gather(*(client() for _ in range(clients)))
    tally.seconds = time.perf_counter() - start
    return tally


async def _read_status(reader: asyncio.StreamReader) -> int:
    try:
        head = await reader.readuntil(b"\r\n\r\n")
        await reader.readexactly(int(head.lower().partition(b"content-length:")[2].partition(b"\r")[0]))
    except (asyncio.IncompleteReadError, ConnectionError):
        return 0
    return int(head[9:12])


def for_seconds(seconds: float) -> Callable[[Tally], bool]:
    end = time.perf_counter() + seconds
    return lambda _: time.perf_counter() < end


def for_requests(count: int) -> Callable[[Tally], bool]:
    return lambda tally: len(tally.statuses) < count


async def steady_load(server: Server, options: argparse.Namespace) -> tuple[bool, str]:
    tally = await load(server.port, options.clients, for_seconds(options.seconds))
    return not tally.errors, f"{options.clients} clients for {options.seconds:g} s: {tally}"


async def memory(server: Server, options: argparse.Namespace) -> tuple[bool, str]:
    before = server.megabytes()
    tally = await load(server.port, options.clients, for_requests(options.requests))
    after = server.megabytes()
    passed = not tally.errors and after <= before * ALLOWED_GROWTH
    return passed, f"memory over {options.requests:,} more requests: {before:.1f} MB, then {after:.1f} MB"


async def runaways(server: Server, _: argparse.Namespace) -> tuple[bool, str]:
    running = asyncio.create_task(load(server.port, 2, for_requests(1), [RUNAWAY]))
    await asyncio.sleep(0.2)
    simple = await load(server.port, 2, lambda _: not running.done())
    stopped = await running
    ended = stopped.statuses == [504, 504] and max(stopped.waits) < TIME_LIMIT + 1
    passed = ended and not simple.errors and max(simple.waits) < TIME_LIMIT / 2
    return passed, f"two runaways ended after {max(stopped.waits):.2f} s (limit {TIME_LIMIT} s); meanwhile {simple}"


async def killed_worker(server: Server, options: argparse.Namespace) -> tuple[bool, str]:
    loading = asyncio.create_task(load(server.port, options.clients, for_seconds(3)))
    await asyncio.sleep(1)
    before = server.process.children()
    victim = max(before, key=lambda worker: worker.cpu_times().user)
    victim.kill()
    tally, after = await loading, server.process.children()
    passed = not tally.errors and len(after) == len(before) and victim not in after
    return passed, f"the busiest of {len(before)} workers killed under load, {len(after)} now running: {tally}"


@contextmanager
def serving(library: Path, cache_mb: float = 0) -> Iterator[Server]:
    """With no cache of results unless asked, so that every request reaches a worker."""
    limits = f"Limits(timeout={TIME_LIMIT}, cache_mb={cache_mb})"
    code = f"import sys; from railkg.web import Limits, serve; serve(sys.argv[1], port=0, limits={limits})"
    with subprocess.Popen([sys.executable, "-c", code, library], stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr
            port = re.search(r"127\.0\.0\.1:(\d+)", process.stderr.readline())
            if not port:
                sys.exit(f"The server did not start: {process.stderr.read()}")
            yield Server(int(port[1]), psutil.Process(process.pid))
        finally:
            process.terminate()


async def run_checks(server: Server, options: argparse.Namespace) -> bool:
    await load(server.port, options.clients, for_seconds(3))  # every worker has started and read what it needs
    outcomes = []
    for check in (steady_load, memory, runaways, killed_worker):
        passed, report = await check(server, options)
        print("ok    " if passed else "FAILED", report, flush=True)
        outcomes.append(passed)
    return all(outcomes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--library", type=Path, help="by default, one made of the sample books")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--requests", type=int, default=5000)
    parser.add_argument("--cache-mb", type=float, default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        library = options.library or Path(scratch) / "library"
        if not options.library:
            Shelf(library).add(sorted((Path(railkg.__file__).parent / "sample").glob("*.txt")))
        with serving(library, options.cache_mb) as server:
            return 0 if asyncio.run(run_checks(server, options)) else 1


if __name__ == "__main__":
    sys.exit(main())
