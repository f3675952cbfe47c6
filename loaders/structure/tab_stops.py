"""Puts back the tabs of a text whose editor expanded them to stops.

A run of spaces that ends at a stop was tabs. A single space before a stop may have been one too: that is judged by
what the book's plain gaps and spaces stand between, and by how many cells the rows nearby have.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from math import log
from typing import NamedTuple

_STOPS = (8, 4)
_MOST = 0.8
_NEIGHBOURS = 8  # rows on either side
_CLEAR = 1.0  # a margin between two readings, in log odds
_MISFIT = 8.0  # what it counts against a number of cells that a row nearby cannot have it
_TRIMMED_WEIGHT = 0.5
_MOST_DOUBTS = 30  # in one row
_WORD = re.compile(r"[^ ]+")
# Typists put two spaces after a sentence.
_INNER_GAP = re.compile(r"  (?<=[^ ]  )(?:(?<![.?!:]  )| ) *+(?=.)")
_JOINING_WORDS = frozenset(("&", "and", "between", "for", "how", "no.", "of", "on", "or", "the", "through", "to"))
_SHAPES = str.maketrans("0123456789", "9" * 10)

Setting = tuple[str | int, str]


class Restored(NamedTuple):
    text: str
    unclear: bool = False  # another choice of its single spaces would fit as well


@dataclass(slots=True)
class _Row:
    words: list[str]  # with "" before a gap that opens the line and after one that ends it
    gaps: list[str]  # between the words, in tabs where that is certain
    odds: dict[int, float]  # for each gap that is one space before a stop, that it was a tab

    @property
    def sure_tabs(self) -> int:
        return "".join(self.gaps).count("\t")

    @property
    def fits(self) -> dict[int, float]:
        """Each number of tabs that it can have had, with how much less likely that is than the likeliest."""
        ranked = sorted(self.odds.values(), reverse=True)[:_MOST_DOUBTS]
        totals = list(accumulate(ranked, initial=0.0))
        best = max(totals)
        return {tabs: min(best - total, _MISFIT) for tabs, total in enumerate(totals, self.sure_tabs)}


def restore_tabs(lines: Sequence[str]) -> list[Restored]:
    """The lines with their tabs. Those of a text that shows no stops are returned as they are."""
    ends = [gap.end() for line in lines if _is_spaced(line) for gap in _INNER_GAP.finditer(line)]
    stop = next((stop for stop in _STOPS if sum(end % stop == 0 for end in ends) > _MOST * len(ends) > 2), None)
    if stop is None:
        return list(map(Restored, lines))
    runs = [list(run) for _, run in groupby(lines, key=lambda line: bool(line.strip()) and _is_spaced(line))]
    tables = {index: [_row(line, stop) for line in run] for index, run in enumerate(runs) if _has_stops(run, stop)}
    in_book = _Evidence([row for rows in tables.values() for row in rows])
    trimmed = not any("\t" in row.gaps[-1] for rows in tables.values() for row in rows)
    restored: list[Restored] = []
    for index, run in enumerate(runs):
        rows = tables.get(index, [])
        _weigh(rows, in_book)
        restored += _with_tabs(rows, trimmed) if rows and not _is_lined_up(run, rows) else map(Restored, run)
    return restored


def _is_spaced(line: str) -> bool:
    return "\t" not in line and "|" not in line


def _has_stops(run: Sequence[str], stop: int) -> bool:
    return any(gap.end() % stop == 0 for line in run if _is_spaced(line) for gap in _INNER_GAP.finditer(line))


def _row(line: str, stop: int) -> _Row:
    spans = [(0, 0), *(word.span() for word in _WORD.finditer(line)), (len(line), len(line))]
    row = _Row([line[start:end] for start, end in spans], [], {})
    for (_, start), (end, _) in pairwise(spans):
        at_stop = end > start and end % stop == 0
        if at_stop and end - start == 1:
            row.odds[len(row.gaps)] = 0
        row.gaps.append("\t" * (end // stop - start // stop) if at_stop and end - start > 1 else line[start:end])
    return row


@lru_cache(maxsize=4096)
def _shape(word: str) -> str:
    """ "Aa." for "Spur." and "99.9" for "12.5"."""
    letters = re.sub(r"[a-z]+", "a", re.sub(r"[A-Z]+", "A", word.translate(_SHAPES)))
    return re.sub(r"\.{2,}", "..", letters)


def _settings(row: _Row, gap: int) -> tuple[Setting, ...]:
    before, after = row.words[gap : gap + 2]
    return (before, after), (before, "*"), ("*", after), (_shape(before), _shape(after)), (gap, _shape(after))


class _Evidence:
    """How often each setting has a certain tab in it, and how often a certain space."""

    def __init__(self, rows: Sequence[_Row]) -> None:
        self._tabs: Counter[Setting] = Counter()
        self._spaces: Counter[Setting] = Counter()
        for row in rows:
            for index, gap in enumerate(row.gaps):
                if gap and index not in row.odds:
                    (self._tabs if "\t" in gap else self._spaces).update(_settings(row, index))

    def odds(self, row: _Row, gap: int) -> float:
        settings = _settings(row, gap)
        return sum(log((self._tabs[each] + 0.5) / (self._spaces[each] + 0.5)) for each in settings) / len(settings)


def _weigh(rows: Sequence[_Row], in_book: _Evidence) -> None:
    in_table = _Evidence(rows)
    for row in rows:
        for index in row.odds:
            usual = _usual_odds(*row.words[index : index + 2])
            row.odds[index] = usual + in_table.odds(row, index) + in_book.odds(row, index)


def _usual_odds(before: str, after: str) -> float:
    """What holds in any book: no cell ends in "of", a leader ends one, and a figure is mostly a cell to itself."""
    if not after or before.endswith("..") or after.startswith("—"):
        return 3
    in_brackets = before.count("(") > before.count(")") or after.count(")") > after.count("(") or after[0] == "("
    if in_brackets or after[0].islower() or before.lower() in _JOINING_WORDS or before.endswith(","):
        return -3
    if after.lower() in _JOINING_WORDS or after.startswith(("Branch", "Subdivision")):
        return -1.5
    return 1 if before.endswith((".", ")")) or before.isdigit() or after.isdigit() else 0


def _is_lined_up(run: Sequence[str], rows: Sequence[_Row]) -> bool:
    """Whether a typist used as many tabs or spaces as it took to line the columns up, and not one for each cell."""
    gaps = [[gap.end() for gap in _INNER_GAP.finditer(line)] for line in run]
    fitting = max(Counter(tabs for row in rows for tabs in row.fits).values())
    return len({end for ends in gaps for end in ends}) <= max(map(len, gaps)) and fitting < _MOST * len(rows)


def _with_tabs(rows: Sequence[_Row], trimmed: bool) -> Iterator[Restored]:
    """Where the ends of lines were trimmed, a row may well be shorter than its fellows, so they count for less."""
    fits = [row.fits for row in rows]
    for index, row in enumerate(rows):
        nearby = fits[max(0, index - _NEIGHBOURS) : index + _NEIGHBOURS + 1]
        weight = _TRIMMED_WEIGHT / len(nearby) if trimmed else 1
        costs = {
            tabs: own + weight * sum(other.get(tabs, _MISFIT) for other in nearby) for tabs, own in fits[index].items()
        }
        under_header = [tabs for tabs in costs if tabs <= max(fits[0])] if rows[0].sure_tabs and not trimmed else []
        yield _choose(row, min(under_header or costs, key=costs.__getitem__))


def _choose(row: _Row, tabs: int) -> Restored:
    """Take the likeliest single spaces for tabs, as many as the row lacks."""
    ranked = sorted(row.odds, key=lambda index: (row.odds[index], index), reverse=True)
    taken, left = ranked[: tabs - row.sure_tabs], ranked[tabs - row.sure_tabs :]
    unclear = bool(taken and left) and row.odds[taken[-1]] - row.odds[left[0]] < _CLEAR
    unclear = unclear or any(row.odds[index] < -2 * _CLEAR for index in taken)
    gaps = ["\t" if index in taken else gap for index, gap in enumerate(row.gaps)]
    return Restored("".join(word + gap for word, gap in zip(row.words, gaps, strict=False)), unclear)
