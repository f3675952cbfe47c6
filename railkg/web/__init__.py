"""The web server. Importing this package does not import FastAPI."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from railkg.web.limits import Limits

if TYPE_CHECKING:
    from fastapi import FastAPI

__all__ = ["Limits", "create_app", "serve"]


def create_app(library_path: str | PathLike[str], limits: Limits | None = None) -> "FastAPI":
    """The ASGI application. Its workers start and stop with its lifespan."""
    from railkg.web.app import build_app

    return build_app(Path(library_path).absolute(), limits or Limits())


def serve(
    library_path: str | PathLike[str], host: str = "127.0.0.1", port: int = 8000, limits: Limits | None = None
) -> None:
    """Serve a library until interrupted. The address is printed on standard error; port 0 takes a free one."""
    from railkg.web.server import run_server

    run_server(Path(library_path).absolute(), host, port, limits or Limits())
