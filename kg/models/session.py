"""Running an exported graph on onnxruntime."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray
from tokenizers import Encoding

from kg.models.cached import GRAPH, Model

Vectors = NDArray[np.float32]

MOST_THREADS = 8
TEXTS_IN_A_RUN = 16


class Session:
    """Each run has one thread: whole texts divide among cores better than one matrix product does."""

    def __init__(self, model: Model) -> None:
        # Unless told before its import, onnxruntime reports its use over the network.
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.enable_mem_pattern = False  # a plan is kept for every length of text
        options.log_severity_level = 4
        try:
            self._session = onnxruntime.InferenceSession(model.folder / GRAPH, options, ["CPUExecutionProvider"])
        except Exception as error:  # onnxruntime's errors have no narrower base
            raise model.damaged(error) from error

    def run(self, encodings: Sequence[Encoding]) -> Vectors:
        """A row for each of one or more texts."""
        threads = min(_cores(), MOST_THREADS, len(encodings))
        runs = threads * math.ceil(len(encodings) / threads / TEXTS_IN_A_RUN)
        if runs == 1:
            return self._run(encodings)
        # Dealt out by length, so that the runs take equally long.
        order = sorted(range(len(encodings)), key=lambda place: len(encodings[place]))
        hands = [order[first::runs] for first in range(runs)]
        with ThreadPoolExecutor(threads) as pool:
            rows = list(pool.map(self._run, ([encodings[place] for place in hand] for hand in hands)))
        return np.concatenate(rows)[np.argsort(np.concatenate(hands))]

    def _run(self, encodings: Sequence[Encoding]) -> Vectors:
        inputs = {
            "tokens": [np.array([encoding.ids], np.int64) for encoding in encodings],
            "types": [np.array([encoding.type_ids], np.int64) for encoding in encodings],
            "positions": [np.array([range(len(encoding))], np.int64) for encoding in encodings],
        }
        rows: Vectors = self._session.run(None, inputs)[0]
        return rows


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
