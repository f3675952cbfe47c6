"""Fits the weights of retrieval and refusal to answer keys, and prints them for query/retrieval and query/answers.

./run benchmark fitting LIBRARY KEY.jsonl...

A key has a JSON object a line: "question", and "evidence" as [start of the file's name, first line, last line] for each
passage that answers it, none if the books do not. Figures from the keys used here are tuned ones.
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from sklearn.linear_model import LogisticRegression

from query.answers import passage
from query.answers.refusal import Doubt, doubt
from query.retrieval import ranking
from query.retrieval.signals import Signals
from railkg import Library

DEPTH = 30


class Observed(NamedTuple):
    signals: NDArray[np.float64]  # a row for each candidate, best first
    right: NDArray[np.bool_]
    doubt: Doubt
    answerable: bool


def observe(library: Library, keys: list[Path]) -> Iterator[Observed]:
    """What retrieval saw for each question that the graph did not answer, with every candidate reranked."""
    files = {book["id"]: book["file"] for book in library.books()}
    cases = (json.loads(line) for key in keys for line in key.read_text(encoding="utf-8").splitlines())
    with (
        patch.multiple(ranking, _RERANK_MOST=DEPTH, _RERANK_FEWEST=DEPTH),
        patch.object(passage, "why_not", wraps=passage.why_not) as judged,
    ):
        for case in cases:
            judged.reset_mock()
            library.ask(case["question"])
            inquiry = judged.call_args.args[0] if judged.called else None
            if inquiry and (hits := ranking.retrieve(inquiry)[:DEPTH]):
                right = [
                    any(
                        files[p.book].startswith(name) and p.first <= b and a <= p.last
                        for name, a, b in case["evidence"]
                    )
                    for p in (hit.passage for hit in hits)
                ]
                signals = np.array([hit.signals for hit in hits], float)
                yield Observed(signals, np.array(right), doubt(inquiry, hits), bool(case["evidence"]))


def fit_ranking(observed: list[Observed], *, reranked: bool) -> Signals:
    """Softmax regression: the weights that make a right passage most probable."""
    found = [each for each in observed if each.right.any()]
    used = np.array([reranked or name != "reranker" for name in Signals._fields])
    scale = used / (np.concatenate([each.signals for each in found]).std(axis=0) + 1e-9)

    def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        total, gradient = weights @ weights / 2, weights.copy()
        for each in found:
            scaled = each.signals * scale
            chances = np.exp(scaled @ weights - (scaled @ weights).max())
            chances /= chances.sum()
            on_right = chances * each.right
            total -= np.log(on_right.sum() + 1e-12)
            gradient -= (on_right / (on_right.sum() + 1e-12) - chances) @ scaled
        return total, gradient

    return Signals(*(minimize(loss, np.zeros(len(scale)), jac=True, method="L-BFGS-B").x * scale).round(2).tolist())


def fit_refusal(observed: list[Observed]) -> Doubt:
    """Logistic regression, setting unanswerable questions against those whose best passage is right."""
    clear = [each for each in observed if each.right[0] or not each.answerable]
    signs = np.array([each.doubt[:-1] for each in clear], float)
    spread = signs.std(axis=0) + 1e-9
    model = LogisticRegression(max_iter=1000).fit(signs / spread, [not each.answerable for each in clear])
    return Doubt(*np.append(model.coef_[0] / spread, model.intercept_).round(2).tolist())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("library", type=Path)
    parser.add_argument("keys", type=Path, nargs="+")
    options = parser.parse_args()
    observed = list(observe(Library(options.library), options.keys))
    print(f"{len(observed)} questions reached retrieval.")
    print("_BEFORE_RERANKING =", fit_ranking(observed, reranked=False))
    print("_AFTER_RERANKING =", fit_ranking(observed, reranked=True))
    print("_WEIGHTS =", fit_refusal(observed))


if __name__ == "__main__":
    main()
