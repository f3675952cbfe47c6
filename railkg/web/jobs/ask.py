"""Answer a question."""

import json

from kg.errors import LibraryError
from railkg.web.messages import Document, Refusal
from railkg.web.worker import Desk


def warm_up(desk: Desk) -> None:
    """The models are loaded only for the first question that needs them, so only the library is opened."""
    desk.snapshot()


def ask(desk: Desk, question: str, book: str | None, as_of: str | None) -> Document:
    desk.snapshot()  # once the library has opened, a LibraryError is about what was asked: a book that is not there
    try:
        reply = desk.library.ask(question, book=book, as_of=as_of)
    except LibraryError as error:
        raise Refusal(400, str(error)) from None
    return Document("application/json", json.dumps(reply.as_dict()).encode())
