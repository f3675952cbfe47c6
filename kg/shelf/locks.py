"""Locks that the system releases when their holder dies, however it dies."""

import fcntl
import os
from io import FileIO
from pathlib import Path


def hold(path: Path, *, exclusive: bool, wait: bool = True) -> FileIO | None:
    """Lock a file until the result is closed. None if it is held and `wait` is false, or was deleted meanwhile.

    A shared lock writes nothing, so it can be had on read-only media.
    """
    file = FileIO(path, "a" if exclusive else "r")
    try:
        fcntl.flock(file, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | (0 if wait else fcntl.LOCK_NB))
        if os.path.samestat(os.fstat(file.fileno()), os.stat(path)):
            return file
    except (BlockingIOError, FileNotFoundError):
        pass
    except BaseException:
        file.close()
        raise
    file.close()
    return None
