"""A process that does one job at a time on the library, so that the server can kill a job that runs away.

A job is a module-level function that takes a `Desk` first. Jobs and their outcomes cross the pipes pickled.
"""

import os
import pickle
import signal
import struct
import sys
import traceback
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, TYPE_CHECKING, NoReturn

from kg.errors import RailkgError
from kg.shelf import Shelf, Snapshot
from query.sparql.stack import start_deep_thread
from railkg.web.limits import Limits
from railkg.web.messages import Refusal

if TYPE_CHECKING:
    from query.desk import Desk as ReadingDesk
    from railkg import Library

LENGTH = struct.Struct("!Q")
_IDLE_SECONDS = 2
_GRACE_SECONDS = 3


class Desk:
    """What a job works with."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self.limits = limits
        self._path = path
        self._shelf = Shelf(path)
        self._snapshot: Snapshot | None = None
        self._reading: ReadingDesk | None = None

    def snapshot(self) -> Snapshot:
        """The library as it stands now. Take it once in a job."""
        self.let_go_of_the_past()
        self._snapshot = self._snapshot or self._shelf.snapshot()
        return self._snapshot

    def reading(self) -> "ReadingDesk":
        """The snapshot with its look-ups, which are kept from job to job. Take it in place of `snapshot`."""
        from query.desk import Desk as ReadingDesk

        snapshot = self.snapshot()
        self._reading = self._reading or ReadingDesk(snapshot)
        return self._reading

    def let_go_of_the_past(self) -> None:
        """A generation that has been replaced stays on disk, removed books and all, while any process holds it."""
        if self._snapshot and self._snapshot.generation != self._shelf.generation():
            past, self._snapshot, self._reading = self._snapshot, None, None
            vars(self).pop("library", None)
            past.close()

    @cached_property
    def library(self) -> "Library":
        from railkg import Library

        return Library(self._path)


def framed(message: object) -> bytes:
    content = pickle.dumps(message)
    return LENGTH.pack(len(content)) + content


def main() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to act on
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not land among the replies
    path, limits, seconds = pickle.loads(_next_message())
    desk = Desk(path, limits)
    jobs: SimpleQueue[bytes] = SimpleQueue()
    start_deep_thread(lambda: _work(desk, jobs, replies, seconds), limits.query_bytes)
    # This thread stays on the pipe even during a job, so it sees at once that the server has died.
    while True:
        jobs.put(_next_message())


def _next_message() -> bytes:
    header = sys.stdin.buffer.read(LENGTH.size)
    if len(header) < LENGTH.size:
        os._exit(0)
    return sys.stdin.buffer.read(LENGTH.unpack(header)[0])


def _work(desk: Desk, jobs: SimpleQueue[bytes], replies: IO[bytes], seconds: float) -> None:
    try:
        while True:
            try:
                message = jobs.get(timeout=_IDLE_SECONDS)
            except Empty:
                with suppress(RailkgError):
                    desk.let_go_of_the_past()
                continue
            _end_in(seconds + _GRACE_SECONDS)
            replies.write(_outcome(desk, message))
            replies.flush()
            _end_in(0)
    finally:
        os._exit(1)


def _end_in(seconds: float) -> None:
    """Have the kernel end this process, or with 0 not: a job stuck in native code may starve the main thread."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e8))


def _outcome(desk: Desk, message: bytes) -> bytes:
    try:
        job, arguments, named = pickle.loads(message)
        return framed(job(desk, *arguments, **named))
    except RailkgError as error:
        return framed(error)
    except Exception:
        traceback.print_exc()
        return framed(Refusal(500, "The server failed on this request; its log has the details."))
