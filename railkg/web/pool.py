"""A fixed number of worker processes, each killed at a limit and replaced."""

import asyncio
import os
import pickle
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar, cast

import psutil

from kg.errors import RailkgError
from railkg.web.limits import Limits
from railkg.web.messages import Refusal
from railkg.web.worker import LENGTH, Desk, framed

P = ParamSpec("P")
T = TypeVar("T")

_WATCH_EVERY = 0.05  # seconds; a job that ends sooner is never measured
_PAUSE_AFTER_FAILED_START = 1.0
# A process that keeps this share of its allowance after a job would get the next job blamed for it.
_RETIRE_AT = 0.75
_COMMAND = (sys.executable, "-P", "-c", "from railkg.web.worker import main; main()")


class Allowance(NamedTuple):
    processes: int
    seconds: float
    megabytes: int


class _WorkerLost(Exception):
    """The process ended, and not at a limit."""


class Pool:
    def __init__(self, library_path: Path, limits: Limits, allowance: Allowance, warm_up: Callable[[Desk], object]):
        self._greeting = framed((library_path, limits, allowance.seconds)) + framed((warm_up, (), {}))
        self._limits = limits
        self._allowance = allowance
        # Last in, first out: under a light load one process, with its caches warm, does all the work.
        self._idle: asyncio.LifoQueue[_Worker] = asyncio.LifoQueue()
        self._requests = 0

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self._idle = asyncio.LifoQueue()
        keepers = [asyncio.create_task(self._keep_one_worker()) for _ in range(self._allowance.processes)]
        try:
            yield
        finally:
            for keeper in keepers:
                keeper.cancel()
            await asyncio.gather(*keepers, return_exceptions=True)

    async def run(self, job: Callable[Concatenate[Desk, P], T], *arguments: P.args, **named: P.kwargs) -> T:
        """Do a job in a worker. Its RailkgError, if any, is raised here."""
        if self._requests >= self._allowance.processes + self._limits.queue:
            raise _overloaded()
        self._requests += 1
        try:
            outcome = await self._deliver(framed((job, arguments, named)))
        except asyncio.CancelledError:  # uvicorn's way to end a request that outlasts a shutdown
            raise Refusal(503, "The server is stopping.") from None
        finally:
            self._requests -= 1
        if isinstance(outcome, RailkgError):
            raise outcome
        return cast(T, outcome)

    async def _deliver(self, message: bytes) -> object:
        # Jobs only read, so one whose process was killed from outside is safely tried again.
        for _ in range(2):
            worker = await self._take()
            try:
                with suppress(_WorkerLost):
                    return await worker.do(message)
            finally:
                if worker.usable:
                    self._idle.put_nowait(worker)
        raise Refusal(500, "The process running this request ended unexpectedly.")

    async def _take(self) -> "_Worker":
        try:
            async with asyncio.timeout(self._limits.queue_timeout):
                while not (worker := await self._idle.get()).usable:
                    pass
        except TimeoutError:
            raise _overloaded() from None
        return worker

    async def _keep_one_worker(self) -> None:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        while True:
            try:
                pipe = asyncio.subprocess.PIPE
                process = await asyncio.create_subprocess_exec(
                    *_COMMAND, stdin=pipe, stdout=pipe, env=environment, limit=1 << 20
                )
                await self._employ(_Worker(process, self._allowance))
            except (OSError, _WorkerLost):
                await asyncio.sleep(_PAUSE_AFTER_FAILED_START)

    async def _employ(self, worker: "_Worker") -> None:
        try:
            await worker.exchange(self._greeting)
            self._idle.put_nowait(worker)
            await worker.process.wait()
        finally:
            worker.kill()
            await worker.process.wait()


class _Worker:
    def __init__(self, process: asyncio.subprocess.Process, allowance: Allowance) -> None:
        self.process = process
        self._allowance = allowance
        self._killed = False
        self._verdict: Refusal | None = None
        self._timer: asyncio.TimerHandle
        self._watched = False

    @property
    def usable(self) -> bool:
        return not self._killed and self.process.returncode is None

    def kill(self) -> None:
        if self.usable:
            with suppress(ProcessLookupError):
                self.process.kill()
        self._killed = True

    async def do(self, message: bytes) -> object:
        loop = asyncio.get_running_loop()
        self._watched = False
        self._timer = loop.call_later(_WATCH_EVERY, self._watch, loop.time() + self._allowance.seconds)
        try:
            outcome = await self.exchange(message)
        except BaseException:
            self.kill()  # also when the request is cancelled: the reply must not reach the next one
            if self._verdict:
                return self._verdict
            raise
        finally:
            self._timer.cancel()
        if self._watched and self._megabytes() > _RETIRE_AT * self._allowance.megabytes:
            self.kill()
        return outcome

    async def exchange(self, message: bytes) -> object:
        requests, replies = self.process.stdin, self.process.stdout
        assert requests and replies
        try:
            requests.write(message)
            (length,) = LENGTH.unpack(await replies.readexactly(LENGTH.size))
            return pickle.loads(await replies.readexactly(length))
        except (asyncio.IncompleteReadError, OSError, RuntimeError):  # uvloop's word for a closed pipe is the last
            raise _WorkerLost from None

    def _watch(self, deadline: float) -> None:
        loop, (_, seconds, megabytes) = asyncio.get_running_loop(), self._allowance
        self._watched = True
        if loop.time() >= deadline:
            self._verdict = Refusal(504, f"The request was stopped at the time limit of {seconds:g} seconds.")
        elif self._megabytes() > megabytes:
            self._verdict = Refusal(422, f"The request was stopped at the memory limit of {megabytes} MB.")
        if self._verdict:
            self.kill()
        else:
            self._timer = loop.call_later(_WATCH_EVERY, self._watch, deadline)

    def _megabytes(self) -> float:
        try:
            return float(psutil.Process(self.process.pid).memory_info().rss) / (1 << 20)
        except psutil.Error:
            return 0.0


def _overloaded() -> Refusal:
    return Refusal(503, "The server is busy; try again shortly.")
