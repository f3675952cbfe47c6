"""Splitting a text into pieces that fit a model, by the model's own count of tokens."""

import threading
from functools import cache
from typing import NamedTuple

from tokenizers import Encoding, Tokenizer

from kg.models.cached import TOKENIZER, Model

OVERLAP = 8  # windows share an eighth, so that a sentence cut by one is whole in the next

_LOADING = threading.Lock()


class Window(NamedTuple):
    lead: str  # a prefix or a question
    text: str
    tokens: Encoding  # of both, as the model takes them


class Windows:
    def __init__(self, model: Model, max_tokens: int) -> None:
        try:
            with _LOADING:
                self._tokenizer = _tokenizer((model.folder / TOKENIZER).read_bytes())
        except Exception as error:  # tokenizers raises nothing narrower
            raise model.damaged(error) from error
        self._max_tokens = max_tokens

    def single(self, prefix: str, text: str) -> list[Window]:
        """The text in as many windows as it takes, each after `prefix`."""
        text = _encodable(text)
        whole = self._tokenizer.encode(prefix + text)
        if len(whole) <= self._max_tokens:
            return [Window(prefix, text, whole)]
        pieces = self._split(text, self._max_tokens - len(self._tokenizer.encode(prefix)))
        return [Window(prefix, piece, self._tokenizer.encode(prefix + piece)) for piece in pieces]

    def paired(self, question: str, text: str) -> list[Window]:
        """Each piece of the question with each piece of the text."""
        question, text = _encodable(question), _encodable(text)
        whole = self._tokenizer.encode(question, text)
        if len(whole) <= self._max_tokens:
            return [Window(question, text, whole)]
        return [
            Window(asked, piece, self._tokenizer.encode(asked, piece))
            for asked in self._split(question, self._max_tokens // 2)
            for piece in self._split(text, self._max_tokens - len(self._tokenizer.encode(asked, "")))
        ]

    def _split(self, text: str, room: int) -> list[str]:
        """Overlapping pieces of at most `room` tokens that between them hold the whole text."""
        tokens = self._tokenizer.encode(text, add_special_tokens=False)
        if len(tokens) <= room or len(text) == 1:
            return [text]
        offsets = tokens.offsets
        # A word cut in two can take more tokens than it did whole, so leave slack and check each piece again.
        width = max(room - room // OVERLAP // 2 - 1, 1)
        shared = width // OVERLAP
        pieces = []
        for first in range(0, len(offsets) - shared, width - shared):
            last = min(first + width, len(offsets)) - 1
            piece = text[offsets[first][0] : offsets[last][1]]
            # One character can be several tokens, so fewer tokens may still be the whole text.
            parts = [piece] if len(piece) < len(text) else [text[: len(text) // 2], text[len(text) // 2 :]]
            pieces += [fitting for part in parts for fitting in self._split(part, room)]
        return pieces


def _encodable(text: str) -> str:
    """Stray bytes on a command line arrive as lone surrogates, which the tokenizer refuses."""
    return text.encode(errors="replace").decode()


@cache
def _tokenizer(definition: bytes) -> Tokenizer:
    """Loaded once for models that share it, as the default two do."""
    tokenizer = Tokenizer.from_buffer(definition)
    tokenizer.no_truncation()
    tokenizer.no_padding()
    tokenizer.encode_special_tokens = True  # "[SEP]" in a book is text
    return tokenizer
