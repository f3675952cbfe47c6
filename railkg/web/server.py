"""Listen, and run the application on uvicorn."""

import asyncio
import errno
import os
import socket
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import uvicorn
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from kg.errors import RailkgError
from kg.shelf import Shelf
from railkg.web.app import build_app
from railkg.web.limits import Limits

_GRACE_SECONDS = 2


def run_server(library_path: Path, host: str, port: int, limits: Limits) -> None:
    Shelf(library_path).snapshot()  # a library that cannot be opened is reported now, not on each request
    with _listen(host, port) as listener, suppress(KeyboardInterrupt):
        config = uvicorn.Config(
            build_app(library_path, limits),
            http=_bounded_protocol(limits),
            ws="none",
            lifespan="on",
            log_level="warning",
            access_log=False,
            server_header=False,
            timeout_graceful_shutdown=_GRACE_SECONDS,
        )
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        print(f"Serving at {address}/ with SPARQL at {address}/sparql (Ctrl-C stops)", file=sys.stderr, flush=True)
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OverflowError, TypeError, UnicodeError):
        raise RailkgError(f"Cannot listen on {host!r}, port {port}: that is not a valid address.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise RailkgError(f"Port {port} on {host} is already in use; choose another with --port.") from None
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise RailkgError(f"Cannot listen on {host!r}, port {port}: {reason}.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _bounded_protocol(limits: Limits) -> type[asyncio.Protocol]:
    class BoundedProtocol(HttpToolsProtocol):
        """Left to itself, uvicorn collects a request's headers without any bound on their size or slowness."""

        _head_bytes: int | None = None
        _head_timer: asyncio.TimerHandle | None = None

        def connection_made(self, transport: Any) -> None:
            super().connection_made(transport)
            self._await_head()

        def connection_lost(self, exc: Exception | None) -> None:
            self._stop_awaiting()
            super().connection_lost(exc)

        def on_message_begin(self) -> None:
            super().on_message_begin()
            self._head_bytes = 0

        def on_headers_complete(self) -> None:
            self._stop_awaiting()
            super().on_headers_complete()

        def data_received(self, data: bytes) -> None:
            super().data_received(data)
            if self._head_bytes is not None and not self.transport.is_closing():
                self._head_bytes += len(data)
                self._await_head()
                if self._head_bytes > limits.request_bytes:
                    self.send_400_response("The address and headers are too long; send a long query by POST.\n")

        def _await_head(self) -> None:
            self._head_timer = self._head_timer or self.loop.call_later(limits.queue_timeout, self.transport.close)

        def _stop_awaiting(self) -> None:
            if self._head_timer:
                self._head_timer.cancel()
            self._head_bytes = self._head_timer = None

    return BoundedProtocol
