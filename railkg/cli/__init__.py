"""The `railkg` command."""

import io
import os
import sys

from kg.errors import RailkgError
from railkg.cli.terminal import warn


def main() -> None:
    from railkg.cli.app import app

    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Pipes carry UTF-8 whatever the locale. A terminal keeps its own encoding, with a mark for what it lacks.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    try:
        try:
            app(prog_name="railkg")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would complain again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (RailkgError, OSError) as error:
        warn("railkg: " + " ".join(str(error).split()))
        sys.exit(1)
