"""Mileposts that a book prints right beside a station's name."""

import re

from loaders import phrases

_AFTER = re.compile(rf"[.,:]? \(?({phrases.MILEPOST_MARK} ?-?\d[\d.]*)")
_AFTER_BRACKETS = re.compile(r"\) (\d{1,4}\.\d{1,3})")
_BEFORE = re.compile(rf"({phrases.MILEPOST_MARK} ?-?\d{{1,4}}(?:\.\d{{1,3}})?),? $")
_OFFSET = re.compile(r"(?:of|[Nn]ear|[Bb]etween) $")
_REACH = 20


def milepost_beside(text: str, start: int, end: int) -> float | None:
    """The milepost of "Alkali (M.P. 4.2)", "(Alkali) 4.20" or "MP 4.2 Alkali", but not of "east of Alkali, MP 5"."""
    before = text[max(0, start - _REACH) : start]
    if _OFFSET.search(before):
        return None
    beside = _AFTER.match(text, end) or _AFTER_BRACKETS.match(text, end) or _BEFORE.search(before)
    return next(iter(phrases.mileposts(beside[1], bare=True)), None) if beside else None
