"""Write a BERT embedder or cross-encoder as an int8 ONNX graph of fused operators.

The graph is laid out here, not traced, because it takes a sequence of texts and not a padded batch. Each text is
quantised by its own range, so its result cannot depend on the others, as it would in a batch. Yet every text passes
through a layer before any goes on to the next, so a layer's weights are fetched from memory once for them all.
"""

from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from kg.models.cached import GRAPH, WEIGHTS

FUSED = "com.microsoft"
# Seven bits and not eight: without VNNI, x86 adds pairs of byte products in 16 bits, which full weights overflow.
LARGEST_WEIGHT = 63
PAGE = 4096
LARGEST_INLINE = 1 << 14  # bytes; larger tensors go in a file that onnxruntime maps into memory


def write_graph(reference: Any, folder: Path) -> bool:
    """Write a sentence-transformers model's graph and weights. False, with nothing written, if it is not plain BERT."""
    network = reference[0].auto_model
    head = _head_of(reference)
    if head is None or network.config.model_type != "bert" or network.config.hidden_act != "gelu":
        return False
    graph = _Graph(network)
    states = graph.for_each_text(graph.embeddings, "tokens", "types", "positions")
    layers = network.config.num_hidden_layers
    for layer in range(layers):
        # Unless the states are averaged, nothing reads the last layer's but for the first token.
        first_only = head != "mean" and layer == layers - 1
        states = graph.for_each_text(partial(graph.layer, f"encoder.layer.{layer}", first_only), states)
    results = graph.for_each_text(graph.logit if head == "logit" else graph.mean, states)
    graph.save(graph.node("ConcatFromSequence", results, axis=0), folder)
    return True


def _head_of(reference: Any) -> str | None:
    """How token states become the result: "mean" or "cls" pooling, or a classifier's one "logit"."""
    steps = [type(module).__name__ for module in reference]
    network = reference[0].auto_model
    if type(network).__name__ == "BertForSequenceClassification":
        return "logit" if network.config.num_labels == 1 else None
    if steps[1:] in (["Pooling"], ["Pooling", "Normalize"]) and reference[1].pooling_mode in ("mean", "cls"):
        return str(reference[1].pooling_mode)
    return None


class _Graph:
    """Each method adds nodes and gives the name of their output."""

    def __init__(self, network: Any) -> None:
        self._config = network.config
        self._weights: dict[str, NDArray[np.float32]] = {
            name.removeprefix("bert."): tensor.float().numpy() for name, tensor in network.state_dict().items()
        }
        self._nodes: list[Any] = []
        self._constants: list[Any] = []
        self._numbers = count()

    def node(self, operator: str, *inputs: str, **attributes: Any) -> str:
        output = f"{operator}{next(self._numbers)}"
        self._nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def constant(self, array: NDArray[Any]) -> str:
        name = f"constant{len(self._constants)}"
        self._constants.append(numpy_helper.from_array(np.ascontiguousarray(array), name))
        return name

    def for_each_text(self, step: Callable[..., str], *sequences: str) -> str:
        outer, self._nodes = self._nodes, []
        kind = TensorProto.INT64 if len(sequences) > 1 else TensorProto.FLOAT
        inputs = [helper.make_tensor_value_info(f"one_of_{name}", kind, None) for name in sequences]
        output = helper.make_tensor_value_info(step(*(each.name for each in inputs)), TensorProto.FLOAT, None)
        body, self._nodes = helper.make_graph(self._nodes, f"to_{output.name}", inputs, [output]), outer
        return self.node("SequenceMap", *sequences, body=body)

    def embeddings(self, tokens: str, types: str, positions: str) -> str:
        places = self.node("Add", self._look_up("position", positions), self._look_up("token_type", types))
        return self._add_and_normalise("embeddings.LayerNorm", self._look_up("word", tokens), places)

    def layer(self, name: str, first_only: bool, states: str) -> str:
        keys = self._linear(f"{name}.attention.self.key", states)
        values = self._linear(f"{name}.attention.self.value", states)
        if first_only:
            states = self.node("Gather", states, self.constant(np.array([0], np.int64)), axis=1)
        queries = self._linear(f"{name}.attention.self.query", states)
        heads = self._config.num_attention_heads
        attended = self.node("MultiHeadAttention", queries, keys, values, num_heads=heads, domain=FUSED)
        attended = self._linear(f"{name}.attention.output.dense", attended)
        states = self._add_and_normalise(f"{name}.attention.output.LayerNorm", attended, states)
        widened = self.node("Gelu", self._linear(f"{name}.intermediate.dense", states), domain=FUSED)
        narrowed = self._linear(f"{name}.output.dense", widened)
        return self._add_and_normalise(f"{name}.output.LayerNorm", narrowed, states)

    def mean(self, states: str) -> str:
        return self.node("ReduceMean", states, axes=[1], keepdims=0)

    def logit(self, states: str) -> str:
        pooled = self.node("Tanh", self._exact_linear("pooler.dense", self.mean(states)))
        return self._exact_linear("classifier", pooled)

    def save(self, result: str, folder: Path) -> None:
        self._move_weights_to(folder / WEIGHTS)
        names = ("tokens", "types", "positions")
        inputs = [helper.make_tensor_sequence_value_info(name, TensorProto.INT64, [1, None]) for name in names]
        output = helper.make_tensor_value_info(result, TensorProto.FLOAT, ["texts", "width"])
        graph = helper.make_graph(self._nodes, "bert", inputs, [output], self._constants)
        operator_sets = [helper.make_opsetid("", 17), helper.make_opsetid(FUSED, 1)]
        onnx.save(helper.make_model(graph, opset_imports=operator_sets, ir_version=8), str(folder / GRAPH))

    def _move_weights_to(self, path: Path) -> None:
        with path.open("wb") as file:
            for tensor in self._constants:
                if len(tensor.raw_data) > LARGEST_INLINE:
                    file.write(bytes(-file.tell() % PAGE))
                    onnx.external_data_helper.set_external_data(tensor, path.name, file.tell(), len(tensor.raw_data))
                    file.write(tensor.raw_data)
                    tensor.ClearField("raw_data")

    def _look_up(self, table: str, indices: str) -> str:
        rows = self.constant(self._weights[f"embeddings.{table}_embeddings.weight"].astype(np.float16))
        return self.node("Cast", self.node("Gather", rows, indices), to=TensorProto.FLOAT)

    def _linear(self, name: str, states: str) -> str:
        weight = self._weights[f"{name}.weight"].T
        scales = (np.maximum(np.abs(weight).max(axis=0), 1e-12) / LARGEST_WEIGHT).astype(np.float32)
        quantised = self.constant(np.rint(weight / scales).astype(np.int8))
        bias = self.constant(self._weights[f"{name}.bias"])
        return self.node("DynamicQuantizeMatMul", states, quantised, self.constant(scales), "", bias, domain=FUSED)

    def _exact_linear(self, name: str, states: str) -> str:
        product = self.node("MatMul", states, self.constant(self._weights[f"{name}.weight"].T))
        return self.node("Add", product, self.constant(self._weights[f"{name}.bias"]))

    def _add_and_normalise(self, name: str, states: str, skipped: str) -> str:
        gain, bias = (self.constant(self._weights[f"{name}.{part}"]) for part in ("weight", "bias"))
        epsilon = self._config.layer_norm_eps
        # The fused SkipLayerNormalization is the slower on a CPU.
        return self.node("LayerNormalization", self.node("Add", states, skipped), gain, bias, epsilon=epsilon)
