"""How a large library compares with a small one, as ratios from one run.

    ./run benchmark scale FOLDER_OF_BOOKS [--small 5] [--large 50]

Every job runs in a process of its own. The status is 1 if a ratio misses its target.
"""

import argparse
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

QUESTIONS = (
    "What did a crew do on finding a red flare burning on the track?",
    "Who had to carry a standard watch?",
    "How were cars of explosives placed in a train?",
    "When did retaining valves have to be used?",
    "What was the speed limit for an engine running backward?",
    "Could employees ride on the footboard of a moving engine?",
    "How were hot boxes dealt with?",
    "What does Rule 104 say?",
)
ROUNDS = 5
BUILD_SLACK = 1.2  # ten times the books may take twelve times as long


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Ratio(NamedTuple):
    name: str
    small: float
    large: float
    target: float

    @property
    def met(self) -> bool:
        return self.large <= self.small * self.target


def write_books(corpus: Path, folder: Path, number: int) -> list[Path]:
    from benchmarks.variation import varied_books
    from kg.models import embedder, reranker

    embedder(), reranker()  # the first export is no part of any figure
    paths = [folder / f"book-{place:03d}.txt" for place in range(number)]
    for path, text in zip(paths, islice(varied_books(sorted(corpus.glob("*.txt"))), number), strict=True):
        path.write_text(text, encoding="utf-8")
    return paths


def add(library: Path, books: list[Path]) -> Cost:
    started = time.perf_counter()
    from kg.shelf import Shelf

    for file in Shelf(library).add(books):
        if file.status != "added":
            raise RuntimeError(f"{file.path} was not added: {file.reason or file.status}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Cost(time.perf_counter() - started, peak / (1 << 20 if sys.platform == "darwin" else 1 << 10))


def warm_asks(*paths: Path) -> list[float]:
    """The median milliseconds for each library. They take turns, so that a busy spell slows all alike."""
    from railkg import Library

    times: dict[Library, list[float]] = {Library(path): [] for path in paths}
    for question in QUESTIONS * (1 + ROUNDS):
        for library, taken in times.items():
            started = time.perf_counter()
            library.ask(question)
            taken.append(1000 * (time.perf_counter() - started))
    return [statistics.median(taken[len(QUESTIONS) :]) for taken in times.values()]


def distinct_share(library: Path) -> float:
    """The share of embedded passages that were really embedded, and not reused."""
    from kg.shelf import Shelf

    with Shelf(library).snapshot() as snapshot:
        passages = [passage for entry in snapshot.books for passage in snapshot.search.passages(entry.id)]
    texts = [(passage.context, passage.text) for passage in passages if passage.embed]
    return len(set(texts)) / len(texts)


def apart(job: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(job, *arguments).result()


def measure(corpus: Path, folder: Path, few: int, many: int) -> list[Ratio]:
    books = apart(write_books, corpus, folder, many + 1)
    small, large = apart(add, folder / "small", books[:few]), apart(add, folder / "large", books[:many])
    for name in ("small", "large"):
        print(f"Distinct passages in the {name} library: {apart(distinct_share, folder / name):.0%}")
    small_ask, large_ask = apart(warm_asks, folder / "small", folder / "large")
    first, further = apart(add, folder / "empty", books[many:]), apart(add, folder / "large", books[many:])
    return [
        Ratio("Build, s", small.seconds, large.seconds, BUILD_SLACK * many / few),
        Ratio("Peak memory, MB", small.megabytes, large.megabytes, 2),
        Ratio("One more book (against none), s", first.seconds, further.seconds, 1.5),
        Ratio("Warm ask, ms", small_ask, large_ask, 2),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="a folder of books as .txt files")
    parser.add_argument("--small", type=int, default=5, help="books in the small library")
    parser.add_argument("--large", type=int, default=50, help="books in the large library")
    options = parser.parse_args()
    if not any(options.corpus.glob("*.txt")):
        parser.error(f"{options.corpus} holds no .txt files")
    with tempfile.TemporaryDirectory(prefix="railkg-scale-") as folder:
        ratios = measure(options.corpus, Path(folder), options.small, options.large)
    print(f"{'':32}{options.small:>4} books{options.large:>4} books   ratio  target")
    for ratio in ratios:
        figures = f"{ratio.small:10.1f}{ratio.large:10.1f}{ratio.large / ratio.small:8.2f}{ratio.target:8.1f}"
        print(f"{ratio.name:32}{figures}{'' if ratio.met else '  missed'}")
    return 0 if all(ratio.met for ratio in ratios) else 1


if __name__ == "__main__":
    sys.exit(main())
