"""railkg beside what a user would otherwise assemble, in one run on one corpus. Exits with 1 if a target is missed.

./run benchmark peers CORPUS QUESTIONS.jsonl [--only add,ask,warm,sparql,endpoint,start]
"""

import argparse
import asyncio
import json
import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import endpoint
from kg import models
from kg.models.cached import DEFAULTS
from kg.shelf import Shelf
from ontology.namespaces import PREFIXES
from query.examples import examples
from railkg import Library

PYTHON = [sys.executable]
RAILKG = [*PYTHON, "-m", "railkg"]
PEER = [*PYTHON, str(Path(__file__).with_name("peer_programs.py"))]
PROCESS_QUESTIONS = 9  # of each kind, spread evenly over the list
PEER_ROUNDS = 3
RERANKED_BY_PEER = 30
SPARQL_ROUNDS = 16  # by the last, the process has copied the graph into memory
LOAD_SECONDS = 10
CLIENTS = 16
PEER_START_SECONDS = 300


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Row(NamedTuple):
    job: str
    ours: float
    peer: float
    unit: str
    result: float  # how many times better; for start-up, the seconds over
    target: float | None

    @property
    def met(self) -> bool:
        is_margin = self.unit == "s over"
        return self.target is None or (self.result <= self.target if is_margin else self.result >= self.target)


def times_less(job: str, ours: float, peer: float, unit: str, target: float | None) -> Row:
    return Row(job, ours, peer, unit, peer / ours, target)


def cost(command: Sequence[str | Path]) -> Cost:
    """A small go-between starts the command, since a child's peak memory counts from its parent's."""
    script = (
        "import os, subprocess, sys, time; start = time.perf_counter();"
        "child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL); _, status, usage = os.wait4(child.pid, 0);"
        "print(time.perf_counter() - start, usage.ru_maxrss); sys.exit(status != 0)"
    )
    offline = {**os.environ, "HF_HUB_OFFLINE": "1"}
    done = subprocess.run([*PYTHON, "-c", script, *command], capture_output=True, text=True, env=offline, check=False)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stderr}")
    seconds, peak = map(float, done.stdout.split())
    return Cost(seconds, peak / (1 << (20 if sys.platform == "darwin" else 10)))


def typical(commands: Sequence[Sequence[str | Path]]) -> Cost:
    """The median time and the greatest memory."""
    costs = [cost(command) for command in commands]
    return Cost(statistics.median(each.seconds for each in costs), max(each.megabytes for each in costs))


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def spread(items: list[str], count: int) -> list[str]:
    return items[:: max(1, len(items) // count)][:count]


class Bench:
    def __init__(self, corpus: Path, questions: list[str], scratch: Path) -> None:
        self.corpus, self.questions, self.scratch = corpus, questions, scratch
        self.library = Library(scratch / "library")
        models.embedder(), models.reranker()  # fetching and exporting are no part of any figure
        self.adding = cost([*RAILKG, "add", corpus, "--library", self.library.path])

    @cached_property
    def peer_build(self) -> Cost:
        subprocess.run([*PEER, "fetch"], capture_output=True, check=True)
        return cost([*PEER, "build", self.corpus, self.scratch / "peer"])

    @cached_property
    def prose(self) -> list[str]:
        """The questions that need the models."""
        steps = {each: " ".join(self.library.ask(each).explanation) for each in self.questions}
        return [each for each in self.questions if "reranked" in steps[each]]

    @cached_property
    def ntriples(self) -> Path:
        self.library.export(self.scratch / "graph.nt", format="ntriples")
        return self.scratch / "graph.nt"

    def add(self) -> Iterator[Row]:
        yield times_less("Adding the books (LlamaIndex)", self.adding.seconds, self.peer_build.seconds, "s", 2.5)

    def ask(self) -> Iterator[Row]:
        assert self.peer_build
        by_graph = [each for each in self.questions if each not in self.prose and self.library.ask(each).answer]
        prose, graph = (
            typical(
                [[*RAILKG, "ask", "--library", self.library.path, each] for each in spread(kind, PROCESS_QUESTIONS)]
            )
            for kind in (self.prose, by_graph)
        )
        peer = typical([[*PEER, "ask", self.scratch / "peer", each] for each in spread(self.prose, PEER_ROUNDS)])
        importing = typical([[*PYTHON, "-c", "import sentence_transformers"]] * PEER_ROUNDS)
        yield times_less("Prose ask, whole process (LlamaIndex)", prose.seconds, peer.seconds, "s", 12)
        yield times_less("  its peak memory", prose.megabytes, peer.megabytes, "MB", 2)
        yield times_less("  against importing sentence-transformers", prose.seconds, importing.seconds, "s", 5)
        yield times_less("Graph ask, whole process (LlamaIndex)", graph.seconds, peer.seconds, "s", 25)

    def warm(self) -> Iterator[Row]:
        prose = set(self.prose)
        # A library opened anew, so that nothing read for these questions above is remembered.
        library = Library(self.library.path)
        library.ask("What is a warm start?")
        ours = {each: 1000 * seconds(partial(library.ask, each)) for each in self.questions}
        peer_ask = self._peer_retriever()
        peer = statistics.median(1000 * seconds(partial(peer_ask, each)) for each in spread(self.questions, 40))
        yield times_less("Warm ask, median (sentence-transformers)", statistics.median(ours.values()), peer, "ms", 5)
        yield times_less("  prose questions alone", statistics.median(ours[each] for each in prose), peer, "ms", None)

    def _peer_retriever(self) -> Callable[[str], object]:
        """The same passages and vectors, with both models run by sentence-transformers."""
        import numpy as np
        from sentence_transformers import CrossEncoder, SentenceTransformer

        snapshot = Shelf(self.library.path).snapshot()
        texts = [
            f"{each.context}\n{each.text}" for book in snapshot.books for each in snapshot.search.passages(book.id)
        ]
        vectors = np.concatenate([snapshot.search.vectors(book.id) for book in snapshot.books])
        embedder, reranker = SentenceTransformer(DEFAULTS["embedder"]), CrossEncoder(DEFAULTS["reranker"])

        def ask(question: str) -> object:
            nearest = np.argsort(-np.vecdot(vectors, embedder.encode(f"query: {question}")))[:RERANKED_BY_PEER]
            return reranker.predict([(question, texts[index]) for index in nearest])

        ask("What is a warm start?")
        return ask

    def sparql(self) -> Iterator[Row]:
        import rdflib

        from query.sparql import run
        from query.sparql.in_memory import InMemory

        graph, snapshot = rdflib.Graph().parse(self.ntriples, format="nt"), Shelf(self.library.path).snapshot()
        texts = [each.text for each in examples() if "rk:matches" not in each.text]  # rdflib has no text search

        def mean(query: Callable[[str], object]) -> float:
            return 1000 * statistics.geometric_mean(
                min(seconds(partial(query, text)) for _ in range(2)) for text in texts
            )

        peer = mean(lambda text: list(graph.query(text, initNs=PREFIXES)))
        in_memory = InMemory(snapshot)
        rounds = [mean(lambda text: run(snapshot, text, in_memory=in_memory).rows()) for _ in range(SPARQL_ROUNDS)]
        yield times_less("Example queries, geometric mean (rdflib)", rounds[-1], peer, "ms", 20)
        yield times_less("  from disk, before the graph is in memory", rounds[0], peer, "ms", None)

    def endpoint(self) -> Iterator[Row]:
        peer = self._peer_rate()
        for job, cache_mb, target in (("/sparql requests (rdflib-endpoint)", 32, 10), ("  with --cache-mb 0", 0, None)):
            with endpoint.serving(self.library.path, cache_mb) as server:
                ours = _rate(server.port)
            yield Row(job, ours, peer, "a second", ours / peer, target)

    def _peer_rate(self) -> float:
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        with subprocess.Popen([*PEER, "serve", self.ntriples, str(port)], stderr=subprocess.DEVNULL) as server:
            try:
                deadline = time.monotonic() + PEER_START_SECONDS
                while server.poll() is None and time.monotonic() < deadline:
                    with socket.socket() as probe:
                        if probe.connect_ex(("127.0.0.1", port)) == 0:
                            return _rate(port)
                    time.sleep(0.5)
                sys.exit("rdflib-endpoint did not start.")
            finally:
                server.terminate()

    def start(self) -> Iterator[Row]:
        empty = typical([[*PYTHON, "-c", "pass"]] * 9).seconds
        for arguments in (["--help"], ["books", "--library", str(self.library.path)]):
            ours = typical([[*RAILKG, *arguments]] * 9).seconds
            yield Row(f"railkg {arguments[0]} (empty Python)", ours, empty, "s over", ours - empty, 0.15)


def _rate(port: int) -> float:
    asyncio.run(endpoint.load(port, CLIENTS, endpoint.for_seconds(2)))
    tally = asyncio.run(endpoint.load(port, CLIENTS, endpoint.for_seconds(LOAD_SECONDS)))
    if tally.errors:
        sys.exit(f"Requests failed: {tally}")
    return tally.rate


def main() -> int:
    jobs = "start,add,ask,warm,sparql,endpoint"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="a folder of books as .txt files")
    parser.add_argument("questions", type=Path, help='JSON lines, each with a "question" on those books')
    parser.add_argument("--only", default=jobs, help=f"some of {jobs}")
    options = parser.parse_args()
    questions = [json.loads(line)["question"] for line in options.questions.read_text(encoding="utf-8").splitlines()]
    all_met = True
    print(f"{'Job (peer)':44}{'railkg':>10}{'peer':>10} {'':9}{'result':>7}{'target':>7}")
    with tempfile.TemporaryDirectory(prefix="railkg-peers-") as scratch:
        bench = Bench(options.corpus, questions, Path(scratch))
        for row in (row for job in jobs.split(",") if job in options.only for row in getattr(bench, job)()):
            figures = f"{row.ours:10.2f}{row.peer:10.2f} {row.unit:9}{row.result:7.2f}{row.target or '':>7}"
            print(f"{row.job:44}{figures}{'' if row.met else '  MISSED'}", flush=True)
            all_met &= row.met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
