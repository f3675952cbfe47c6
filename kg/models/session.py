"""Running an exported graph on onnxruntime."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from tokenizers import Encoding

from kg.models.cached import GRAPH, Model

Vectors = NDArray[np.float32]
Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_THREADS = 8


class Session:
    """One text a run, one thread a run.

    Activations are quantised by their range over a whole run, so in a batch a text's result would depend on its
    neighbours. Whole texts also divide among cores better than one matrix product does.
    """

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

    def run(self, encoding: Encoding) -> Vectors:
        inputs = {
            "tokens": np.array([encoding.ids], np.int64),
            "types": np.array([encoding.type_ids], np.int64),
            "positions": np.arange(len(encoding), dtype=np.int64)[np.newaxis],
        }
        result: Vectors = self._session.run(None, inputs)[0]
        return result


def on_all_cores(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = min(cores, MOST_THREADS, len(items))
    if threads <= 1:
        return [work(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, items))
