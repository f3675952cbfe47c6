"""A thread with a stack deep enough for any query of a given length.

Oxigraph recurses on brackets, and also along flat chains such as `1+1+1+...` or `{} UNION {} UNION ...`,
and a stack overflow there ends the whole process. The stack is only reserved: what is not used costs no memory.
"""

import os
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import TypeVar

T = TypeVar("T")

_MEGABYTE = 1 << 20
_STACK_PER_QUERY_BYTE = 8192
_LARGEST = 255 * _MEGABYTE if sys.platform == "win32" else 4096 * _MEGABYTE
_SETTING_SIZE = threading.Lock()
_SHORT_QUERY = 4096  # bytes
_IDLE: list["_KeptThread"] = []
os.register_at_fork(after_in_child=_IDLE.clear)


def start_deep_thread(target: Callable[[], object], query_bytes: int) -> threading.Thread:
    thread = threading.Thread(target=target, daemon=True)
    megabytes = 16 + query_bytes * _STACK_PER_QUERY_BYTE // _MEGABYTE
    with _SETTING_SIZE:
        usual = threading.stack_size(min(megabytes * _MEGABYTE, _LARGEST))
        try:
            thread.start()
        finally:
            threading.stack_size(usual)
    return thread


def _on_kept_thread(work: Callable[[], None]) -> None:
    """Starting a thread takes longer than a simple query, so those for short queries are used again."""
    try:
        thread = _IDLE.pop()
    except IndexError:
        thread = _KeptThread()
    thread.do(work)
    _IDLE.append(thread)  # not reached after Ctrl-C, when the thread may still be busy


class _KeptThread:
    def __init__(self) -> None:
        self._work: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._done: SimpleQueue[None] = SimpleQueue()
        start_deep_thread(self._serve, _SHORT_QUERY)

    def do(self, work: Callable[[], None]) -> None:
        self._work.put(work)
        self._done.get()

    def _serve(self) -> None:
        while True:
            self._work.get()()
            self._done.put(None)


def on_deep_stack(work: Callable[[], T], query_bytes: int) -> T:
    """Do the work on such a thread and wait, which also leaves the caller free to take Ctrl-C."""
    results: list[T] = []
    errors: list[BaseException] = []

    def attempt() -> None:
        try:
            results.append(work())
        except BaseException as error:
            # The traceback's frames hold Oxigraph's iterators, which may be dropped only on this thread.
            error.__context__ = None
            errors.append(error.with_traceback(None))

    if query_bytes <= _SHORT_QUERY:
        _on_kept_thread(attempt)
    else:
        start_deep_thread(attempt, query_bytes).join()
    if errors:
        raise errors[0]
    return results[0]
