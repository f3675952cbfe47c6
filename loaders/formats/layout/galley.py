"""Lay every region of every page end to end in one long column, as the type stood before it was made into pages."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from loaders.formats.layout.furniture import take_furniture
from loaders.formats.layout.gutters import find_gutters, is_prose
from loaders.formats.layout.page import Page, Phrase, baselines, clusters, phrases
from loaders.formats.layout.regions import Region, cut_regions
from loaders.formats.layout.ruled import RuledTable, take_ruled_tables
from loaders.formats.layout.spelling import Spelling
from loaders.formats.passages import Printed

_ITEM_MARK = re.compile(r"[-•·▪◦*†‡]|\(?\w{1,3}\)\.?|\d{1,4}\.|\d{1,4} ?\(\w\)\.|(?:RULE|Rule) \S{1,8}\.")
# In ems.
_WIDEST_JUSTIFIED_SPACE = 4.0
_EVEN_SPACES = 0.3
_FLUSH = 0.5


@dataclass(frozen=True)
class Line:
    """A printed line, with its words measured from its own column's margin."""

    whole: Phrase
    page: int
    pitch: float | None  # ems below the line above; None at the top of a column
    under_rule: bool
    in_column: bool
    measure: float = 0  # the length of a full line

    @cached_property
    def cells(self) -> list[Phrase]:
        """Its phrases; only one if it is prose, however widely spaced."""
        pieces = self.whole.split()
        is_item = len(pieces) == 2 and _ITEM_MARK.fullmatch(pieces[0].text)
        return [self.whole] if is_item or self.is_piped or (len(pieces) > 1 and self._is_justified()) else pieces

    @property
    def is_piped(self) -> bool:
        """Whether it is a row of a Markdown table, printed as it was typed."""
        return self.whole.text.startswith("|") and self.whole.text.count("|") > 1

    def _is_justified(self) -> bool:
        words, size = self.whole.words, self.whole.size
        gaps = sorted((word.left - before.right) / size for before, word in pairwise(words))
        return (
            abs(self.whole.right - self.measure) < _FLUSH * size
            and all(word.spaced for word in words[1:])
            and gaps[-1] < min(_WIDEST_JUSTIFIED_SPACE, median(gaps) + _EVEN_SPACES)
            and len(words) > 2
        )


class PlacedTable(NamedTuple):
    table: RuledTable
    page: int
    opens_region: bool


Slug = Line | PlacedTable | Printed


def make_galley(pages: Sequence[Page], spelling: Spelling) -> list[Slug]:
    """Lines, ruled tables and running captions, in reading order."""
    ruled = [take_ruled_tables(page, spelling) for page in pages]
    furnished = take_furniture([page for _, page in ruled])
    gutters = find_gutters([page for _, page in furnished])
    galley: list[Slug] = []
    margins: dict[int, float] = {}
    for (tables, _), (captions, page), page_gutters in zip(ruled, furnished, gutters, strict=True):
        regions = list(cut_regions(page, tables, page_gutters))
        margins |= _margins(page, regions, margins)
        galley += [Printed(caption, page.number) for caption in captions]
        galley += _page_slugs(page, regions, margins)
    return _with_measures(galley)


def _margins(page: Page, regions: Sequence[Region], earlier: dict[int, float]) -> dict[int, float]:
    """The left margin of each column. Where no prose shows it, the last page's will do."""
    by_column: dict[int, list[Phrase]] = defaultdict(list)
    for region in regions:
        by_column[region.column or 0] += phrases(region.words)
    margins = {}
    for column, found in by_column.items():
        starts = clusters((phrase.left for phrase in found if is_prose(phrase, page)), 2)
        flush = [median(group) for group in starts if len(group) >= max(map(len, starts)) / 4]
        leftmost = min((phrase.left for phrase in found), default=page.width)
        margin = flush[0] if flush and flush[0] < leftmost + 12 else leftmost
        margins[column] = margin if flush and flush[0] == margin else min(margin, earlier.get(column, margin))
    return margins


def _page_slugs(page: Page, regions: Sequence[Region], margins: dict[int, float]) -> Iterator[Slug]:
    above: float | None = None
    for region in regions:
        margin = margins[region.column or 0]
        placed: list[tuple[float, Phrase | RuledTable]] = [(line.baseline, line) for line in baselines(region.words)]
        placed += [(table.top, table) for table in region.tables]
        if region.column:
            above = None
        for index, (height, item) in enumerate(sorted(placed, key=lambda pair: pair[0])):
            if isinstance(item, RuledTable):
                yield PlacedTable(item, page.number, opens_region=index == 0)
                above = item.bottom
                continue
            words = tuple(word._replace(left=word.left - margin, right=word.right - margin) for word in item.words)
            pitch = None if above is None else (height - above) / item.size
            under_rule = above is not None and _is_under_rule(item, above, page)
            yield Line(Phrase(words), page.number, pitch, under_rule, region.column is not None)
            above = height
        if region.column:
            above = None


def _is_under_rule(line: Phrase, above: float, page: Page) -> bool:
    # One close under the line above only underlines it.
    return any(
        above + 0.2 * line.size < rule.at < line.baseline and rule.start <= line.left + 1 and rule.end >= line.right - 1
        for rule in page.horizontals
    )


def _with_measures(galley: Sequence[Slug]) -> list[Slug]:
    ends = defaultdict(list)
    for slug in galley:
        if isinstance(slug, Line):
            ends[slug.in_column].append(slug.whole.right)
    # Not the very longest, which may overhang its column.
    measures = {kind: sorted(rights)[len(rights) * 97 // 100] for kind, rights in ends.items()}
    return [replace(slug, measure=measures[slug.in_column]) if isinstance(slug, Line) else slug for slug in galley]
