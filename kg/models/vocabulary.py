"""The embedder's vocabulary as a list of English words, read without loading the model."""

from functools import cache

from kg.models.cached import TOKENIZER, chosen


def is_word(word: str) -> bool:
    """Whether the tokenizer knows this word or its singular whole. False while the model has not been fetched."""
    return any(f'"{form}":'.encode() in _tokenizer_file() for form in {word, word.removesuffix("s")})


@cache
def _tokenizer_file() -> bytes:
    try:
        return (chosen("embedder").folder / TOKENIZER).read_bytes()
    except OSError:
        return b""
