"""What a user is told when a file that the library derived cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager

from kg.errors import LibraryError


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, EOFError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        raise LibraryError(f"Part of the library cannot be read ({cause}). Run `railkg rebuild`.") from error
