"""What a write tells its caller."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from kg.shelf.manifest import Entry

Status = Literal["added", "replaced", "unchanged", "failed"]

# Called with what is under way, the number of books done (with a fraction for one begun) and the number in all.
Progress = Callable[[str, float, int], None]


class FileReport(NamedTuple):
    path: str
    status: Status
    book: Entry | None = None
    reason: str | None = None  # why it failed, in one line that names the file
    notes: tuple[str, ...] = ()


Report = list[FileReport]
