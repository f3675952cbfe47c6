"""Cut a page into regions in reading order: columns, and the headings and tables that run across them."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from loaders.formats.layout.page import ASCENT, Page, Phrase, Word, phrases
from loaders.formats.layout.ruled import RuledTable

# In ems.
_BAND_GAP = 1.5
_LEVEL = 0.12
_ROW_DEPTH = 4
_NEAR_MARGIN = 1.6

_FILLS_COLUMN = 0.7


@dataclass
class Region:
    column: int | None  # None when it runs across the page
    words: list[Word] = field(default_factory=list)
    tables: list[RuledTable] = field(default_factory=list)


@dataclass
class _Strip:
    """What is printed between two blank lines that cross the whole page."""

    top: float
    bottom: float
    phrases: list[Phrase] = field(default_factory=list)
    tables: list[RuledTable] = field(default_factory=list)
    across: bool = False


def cut_regions(page: Page, tables: Sequence[RuledTable], gutters: Sequence[float]) -> Iterator[Region]:
    if not gutters:
        yield Region(None, list(page.words), list(tables))
        return
    strips = _strips(page, tables)
    column_width = gutters[0] - min((word.left for word in page.words), default=0)
    drawn_across = _drawn_across(page, gutters[0])
    for strip in strips:
        is_row = len(strip.phrases) > 2 and any(phrase.words[0] in drawn_across for phrase in strip.phrases)
        strip.across = is_row or any(_crosses(strip, gutter) for gutter in gutters)
    for band in _bands(strips, column_width):
        if _is_one_table(band, gutters[0], by_shape=not page.in_drawn_order):
            for strip in band:
                strip.across = True
    for across, run in groupby(strips, key=lambda strip: strip.across):
        yield from _regions(list(run), () if across else gutters)


def _strips(page: Page, tables: Sequence[RuledTable]) -> list[_Strip]:
    pieces = [_Strip(one.baseline - ASCENT * one.size, one.baseline, [one]) for one in phrases(page.words)]
    pieces += [_Strip(table.top, table.bottom, tables=[table]) for table in tables]
    strips: list[_Strip] = []
    for piece in sorted(pieces, key=lambda piece: piece.top):
        if strips and piece.top < strips[-1].bottom:
            strips[-1].bottom = max(strips[-1].bottom, piece.bottom)
            strips[-1].phrases += piece.phrases
            strips[-1].tables += piece.tables
        else:
            strips.append(piece)
    return strips


def _drawn_across(page: Page, gutter: float) -> set[Word]:
    """Words beyond the gutter that are drawn straight after one beside them, as a wide table's cells are."""
    if not page.in_drawn_order:
        return set()
    hops: list[Word] = []
    for before, word in pairwise(page.words):
        if before.left < gutter < word.left and abs(before.baseline - word.baseline) < _ROW_DEPTH * word.size:
            hops.append(word)
    # A lone hop is only the step from a short left column to the top of the right one.
    hops = [
        word
        for word in hops
        if any(0 < abs(word.baseline - other.baseline) < 3 * _ROW_DEPTH * word.size for other in hops)
    ]
    # Some programs draw even two columns of prose a line at a time, and their order says nothing.
    prose = {phrase.words[0] for phrase in phrases(page.words) if phrase.width > page.width / 3}
    return set() if sum(word in prose for word in hops) > len(hops) / 3 else set(hops)


def _crosses(strip: _Strip, gutter: float) -> bool:
    # A table that is a little too wide for its column is still in that column.
    return any(phrase.left < gutter < phrase.right for phrase in strip.phrases) or any(
        min(gutter - table.edges[0], table.edges[-1] - gutter) > (table.edges[-1] - table.edges[0]) / 6
        for table in strip.tables
    )


def _bands(strips: Sequence[_Strip], column_width: float) -> list[list[_Strip]]:
    """Runs of close strips with no prose in them, any of which may be a table across the page."""
    bands: list[list[_Strip]] = [[]]
    for strip in strips:
        if strip.tables or _has_prose(strip, column_width):
            bands.append([])
            continue
        if bands[-1] and strip.top - bands[-1][-1].bottom > _BAND_GAP * strip.phrases[0].size:
            bands.append([])
        bands[-1].append(strip)
    return [band for band in bands if len(band) > 1]


def _has_prose(strip: _Strip, column_width: float) -> bool:
    long = [phrase for phrase in strip.phrases if phrase.width > _FILLS_COLUMN * column_width]
    return bool(long) and not (strip.across and len(strip.phrases) > 1)


def _is_one_table(band: Sequence[_Strip], gutter: float, *, by_shape: bool) -> bool:
    """Whether rows run across the gutter, rather than two columns' tables happening to stand level."""
    continuations = [found for strip in band if (found := _continuation(strip, gutter))]
    two_sided = sum(len({phrase.left > gutter for phrase in strip.phrases}) == 2 for strip in band)
    if not continuations or len(continuations) < 0.6 * two_sided:
        return False
    if any(strip.across and len(strip.phrases) > 1 for strip in band):
        return True
    # A table of the right-hand column would begin at its margin, with names.
    labelled = sum(
        phrase.left - gutter < _NEAR_MARGIN * phrase.size and (len(phrase.text) > 6 or not phrase.text[0].isdigit())
        for phrase in continuations
    )
    return by_shape and len(continuations) > 1 and labelled < len(continuations) / 2


def _continuation(strip: _Strip, gutter: float) -> Phrase | None:
    """The first phrase beyond the gutter, if it is level with one before the gutter."""
    first = min((one for one in strip.phrases if one.left > gutter), key=lambda one: one.left, default=None)
    if first and any(
        one.left < gutter and abs(one.baseline - first.baseline) < _LEVEL * first.size for one in strip.phrases
    ):
        return first
    return None


def _regions(strips: Sequence[_Strip], gutters: Sequence[float]) -> list[Region]:
    regions = [Region(column if gutters else None) for column in range(len(gutters) + 1)]
    for strip in strips:
        for phrase in strip.phrases:
            regions[bisect(gutters, phrase.left)].words += phrase.words
        for table in strip.tables:
            regions[bisect(gutters, (table.edges[0] + table.edges[-1]) / 2)].tables.append(table)
    return [region for region in regions if region.words or region.tables]
