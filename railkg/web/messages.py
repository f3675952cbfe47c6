"""What passes between the server and a worker: a visit one way, a document or a refusal the other."""

from typing import NamedTuple

from kg.errors import RailkgError


class Visit(NamedTuple):
    """What a job needs to know of a request in order to choose a format and write links."""

    origin: str  # scheme, host and port
    root: str  # the path under which the site is mounted
    accept: str
    format: str | None  # named in the address, which overrides `accept`


class Document(NamedTuple):
    media_type: str
    content: bytes


class Refusal(RailkgError):
    """A request that gets an HTTP error status and one line of plain text."""

    def __init__(self, status: int, reason: str) -> None:
        super().__init__(status, reason)
        self.status = status
        self.reason = reason

    def __str__(self) -> str:
        return self.reason
