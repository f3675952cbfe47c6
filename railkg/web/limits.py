"""What one request may cost. Each field is also an option of `railkg serve`."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

from kg.errors import RailkgError


def _limit(default: float, help: str) -> Any:
    return field(default=default, metadata={"help": help})


@dataclass(frozen=True, slots=True)
class Limits:
    workers: int = _limit(4, "Queries that run at once, each in a process of its own.")
    timeout: float = _limit(10.0, "Seconds that a query may run.")
    memory_mb: int = _limit(1024, "Megabytes of memory that a query's process may hold.")
    queue: int = _limit(64, "Requests that may wait for a process; more get 503.")
    queue_timeout: float = _limit(15.0, "Seconds that a request may wait for a process, or take to arrive.")
    query_bytes: int = _limit(100_000, "Bytes in a query.")
    nesting: int = _limit(64, "Depth of brackets in a query.")
    result_mb: float = _limit(64.0, "Megabytes in a result; a larger one is refused, never cut.")
    cache_mb: float = _limit(32.0, "Megabytes of recent results kept for repeated queries; 0 keeps none.")
    question_chars: int = _limit(1000, "Characters in a question.")
    ask_timeout: float = _limit(120.0, "Seconds that a question may take, loading the models included.")
    ask_memory_mb: int = _limit(4096, "Megabytes of memory that the process answering questions may hold.")

    def __post_init__(self) -> None:
        for limit in fields(self):
            value = getattr(self, limit.name)
            if not (0 < value < math.inf or (limit.name in ("queue", "cache_mb") and value == 0)):
                raise RailkgError(f"--{limit.name.replace('_', '-')} must be a positive number, not {value}.")

    @property
    def result_bytes(self) -> int:
        return int(self.result_mb * (1 << 20))

    @property
    def request_bytes(self) -> int:
        """Percent-encoding can triple a query, and other parameters come with it."""
        return 3 * self.query_bytes + 16_384
