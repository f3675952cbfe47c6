"""Run a query on a snapshot of a library."""

import re
import time
from typing import TYPE_CHECKING, Any, NamedTuple

from pyoxigraph import NamedNode, Store

from kg.errors import QueryError
from ontology.namespaces import PREFIXES
from query.sparql.diagnosis import diagnose
from query.sparql.guard import QueryLimits, check_bounds, uses_keyword
from query.sparql.in_memory import InMemory
from query.sparql.result import Evaluation, Result
from query.sparql.stack import on_deep_stack
from query.sparql.text_search import text_functions

if TYPE_CHECKING:
    from kg.shelf import Snapshot

# A copy in memory has no named graphs. "?from" is a variable, and an escape could spell either word.
_GRAPH_WORDS = re.compile(r"graph|(?<![?$])from|\\u", re.I)
_USUAL_LIMITS = QueryLimits()


class Dataset(NamedTuple):
    """Stored graphs to query in place of those that the query names. A graph that is not stored is empty."""

    default: tuple[str, ...] = ()
    named: tuple[str, ...] = ()


def run(
    snapshot: "Snapshot",
    text: str,
    *,
    dataset: Dataset | None = None,
    limits: QueryLimits = _USUAL_LIMITS,
    in_memory: InMemory | None = None,
) -> Result:
    """Run a query with the project's prefixes declared and relative IRIs resolved against the library's base."""
    stack_for = min(len(text), limits.query_bytes)
    names_graphs = dataset is not None or _GRAPH_WORDS.search(text)
    copy = in_memory.store() if in_memory and not names_graphs else None
    start = time.perf_counter()
    result = on_deep_stack(lambda: Result.of(evaluate(snapshot, text, dataset, limits, copy)), stack_for)
    if in_memory:
        in_memory.record(time.perf_counter() - start)
    return result


def evaluate(
    snapshot: "Snapshot", text: str, dataset: Dataset | None, limits: QueryLimits, copy: Store | None = None
) -> Evaluation:
    """Check a query and start it. Call this, and use up what it returns, on one thread from `stack`."""
    check_bounds(text, limits)
    if uses_keyword(text, "SERVICE", snapshot.base):
        raise diagnose(text, snapshot.base)
    try:
        return (snapshot.store if copy is None else copy).query(
            text,
            base_iri=snapshot.base,
            prefixes=PREFIXES,
            custom_functions=text_functions(snapshot, text),
            **(_graphs(text, dataset, snapshot.base) if copy is None else {}),
        )
    except SyntaxError:
        raise diagnose(text, snapshot.base) from None
    except (OSError, RuntimeError, ValueError) as error:
        raise QueryError(f"The query failed: {' '.join(str(error).split())}") from None


def _graphs(text: str, dataset: Dataset | None, base: str) -> dict[str, Any]:
    if dataset is None:
        # Asking for the union would silently override the query's own FROM.
        return {"use_default_graph_as_union": not uses_keyword(text, "FROM", base)}
    return {"default_graph": _graph_names(dataset.default), "named_graphs": _graph_names(dataset.named)}


def _graph_names(iris: tuple[str, ...]) -> list[NamedNode]:
    try:
        return [NamedNode(iri) for iri in dict.fromkeys(iris)]
    except ValueError as error:
        raise QueryError(f"A graph of the dataset is not named by an absolute IRI: {str(error)!r}.") from None
