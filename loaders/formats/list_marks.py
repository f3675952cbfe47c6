"""The numbers and letters that a browser or word processor puts before list items, and that a file does not hold."""

_ROMAN = (("c", 100), ("xc", 90), ("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))
_LONGEST_SPELLED_LIST = 399


def list_mark(count: int, style: str) -> str:
    """An item's mark, in a style named by its first item: "1", "a", "A", "i" or "I"."""
    if style not in ("a", "A", "i", "I") or not 0 < count <= _LONGEST_SPELLED_LIST:
        return str(count)
    mark = _letters(count) if style.lower() == "a" else _roman(count)
    return mark.upper() if style.isupper() else mark


def _letters(count: int) -> str:
    rounds, place = divmod(count - 1, 26)
    return chr(ord("a") + place) * (rounds + 1)


def _roman(count: int) -> str:
    numeral = ""
    for letters, worth in _ROMAN:
        times, count = divmod(count, worth)
        numeral += letters * times
    return numeral
