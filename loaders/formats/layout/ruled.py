"""Tables drawn with rules: the rules give the cells, and a missing rule gives a cell that spans."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from loaders import limits
from loaders.formats.layout.page import Page, Phrase, Ruling, Word, baselines, clusters
from loaders.formats.layout.rows import CellLine, gather_rows, stacks_figures
from loaders.formats.layout.spelling import Spelling
from loaders.formats.passages import SpanningCell, spread_cells

# In points.
_TOUCHING = 1.5
_DOUBLE_RULE = 3.5
_SHORTEST_RULE = 4

_MOST_RULES = 1500  # more than this is a map or a track diagram
_PROSE_LINES_IN_A_FRAME = 12
_WORDS_IN_A_PROSE_LINE = 6


class RuledTable(NamedTuple):
    edges: Sequence[float]  # of its columns
    top: float
    bottom: float
    rows: Sequence[Sequence[str]]


class _Mesh(NamedTuple):
    """Rules that touch one another."""

    horizontals: list[Ruling]
    verticals: list[Ruling]


def take_ruled_tables(page: Page, spelling: Spelling) -> tuple[list[RuledTable], Page]:
    """A page's ruled tables, and the page without their words."""
    horizontals, verticals = _join_pieces(page.horizontals), _join_pieces(page.verticals)
    if len(horizontals) + len(verticals) > _MOST_RULES:
        return [], replace(page, horizontals=())
    tables, words = [], list(page.words)
    meshes = _meshes(horizontals, verticals)
    while meshes:
        mesh = meshes.pop()
        grid = _Grid(mesh)
        inside = [word for word in words if grid.holds(word)]
        if grid.width < 2 or not inside:
            continue
        if grid.frames_prose(inside):
            meshes += _without_frame(mesh)
            continue
        tables.append(RuledTable(grid.xs, grid.ys[0], grid.ys[-1], grid.read(inside, spelling)))
        words = [word for word in words if not grid.holds(word)]
        horizontals = [rule for rule in horizontals if rule not in mesh.horizontals]
    return tables, replace(page, words=words, horizontals=horizontals)


def _join_pieces(pieces: Iterable[Ruling]) -> list[Ruling]:
    """Whole rules, from the piece that is drawn along each cell."""
    in_line: list[list[Ruling]] = []
    for piece in sorted(pieces):
        if not in_line or piece.at - in_line[-1][-1].at > _TOUCHING / 2:
            in_line.append([])
        in_line[-1].append(piece)
    rules: list[Ruling] = []
    for group in in_line:
        first, *others = sorted(group, key=lambda piece: piece.start)
        rules.append(first)
        for piece in others:
            if piece.start <= rules[-1].end + _TOUCHING:
                rules[-1] = rules[-1]._replace(end=max(rules[-1].end, piece.end))
            else:
                rules.append(piece)
    return [rule for rule in rules if rule.end - rule.start >= _SHORTEST_RULE]


def _reaches(rule: Ruling, position: float) -> bool:
    return rule.start - _TOUCHING <= position <= rule.end + _TOUCHING


def _meshes(horizontals: Sequence[Ruling], verticals: Sequence[Ruling]) -> list[_Mesh]:
    groups: list[tuple[set[Ruling], list[Ruling]]] = []
    for vertical in verticals:
        met = {rule for rule in horizontals if _reaches(rule, vertical.at) and _reaches(vertical, rule.at)}
        joined = [group for group in groups if not met.isdisjoint(group[0])]
        if met:
            groups = [group for group in groups if met.isdisjoint(group[0])]
            uprights = [vertical, *(rule for group in joined for rule in group[1])]
            groups.append((met.union(*(group[0] for group in joined)), uprights))
    return [_Mesh(sorted(across), uprights) for across, uprights in groups]


def _without_frame(mesh: _Mesh) -> list[_Mesh]:
    """What is left once the longest rules each way, which border the page and part its columns, are gone."""

    def shorter(rules: list[Ruling]) -> list[Ruling]:
        longest = max(rule.end - rule.start for rule in rules)
        return [rule for rule in rules if rule.end - rule.start < 0.8 * longest]

    return _meshes(shorter(mesh.horizontals), shorter(mesh.verticals))


def _edges(rules: Sequence[Ruling], crossing: Sequence[Ruling]) -> list[float]:
    """Where rules stand, and where the crossing ones end, as a table may be open at its sides."""
    ends = [min(rule.start for rule in crossing), max(rule.end for rule in crossing)]
    return [fmean(group) for group in clusters([*(rule.at for rule in rules), *ends], _DOUBLE_RULE)]


def _walls(rules: Sequence[Ruling], edges: Sequence[float], bands: Sequence[float]) -> set[tuple[int, int]]:
    """Each (edge, band) along which a rule is drawn."""
    middles = [(near + far) / 2 for near, far in pairwise(bands)]
    between = [(near + far) / 2 for near, far in pairwise(edges)]
    return {
        (bisect(between, rule.at), band)
        for rule in rules
        for band in range(bisect(middles, rule.start), bisect(middles, rule.end))
    }


class _Grid:
    def __init__(self, mesh: _Mesh) -> None:
        self.xs = _edges(mesh.verticals, mesh.horizontals)
        self.ys = _edges(mesh.horizontals, mesh.verticals)
        self.width, self.height = len(self.xs) - 1, len(self.ys) - 1
        self._left_walls = _walls(mesh.verticals, self.xs, self.ys)
        self._top_walls = _walls(mesh.horizontals, self.ys, self.xs)

    def holds(self, word: Word) -> bool:
        return self.xs[0] < word.centre < self.xs[-1] and self.ys[0] < word.middle < self.ys[-1]

    def frames_prose(self, words: Sequence[Word]) -> bool:
        places = defaultdict(list)
        for word in words:
            places[self._place(word)].append(word)
        return any(self._is_prose(baselines(held), column) for (_, column), held in places.items())

    def _is_prose(self, lines: Sequence[Phrase], column: int) -> bool:
        room = self.xs[column + 1] - self.xs[column]
        full = sum(len(line.words) >= _WORDS_IN_A_PROSE_LINE and line.width > 0.85 * room for line in lines)
        return self.width <= 4 and full >= max(_PROSE_LINES_IN_A_FRAME, len(lines) / 3)

    def read(self, words: Sequence[Word], spelling: Spelling) -> list[Sequence[str]]:
        limits.TABLE_WIDTH.check(self.width, "a table")
        corners = self._corners()
        held, by_band = defaultdict(list), defaultdict(list)
        for word in words:
            place = self._place(word)
            held[corners[place]].append(word)
            by_band[place[0]].append(word)
        far = {corner: place for place, corner in corners.items()}
        cells: list[list[SpanningCell]] = [[] for _ in range(self.height)]
        for (row, column), (last_row, last_column) in far.items():
            text = spelling.join([line.text for line in baselines(held[row, column])])
            cells[row].append(SpanningCell(text, last_column - column + 1, last_row - row + 1))
        rows: list[Sequence[str]] = []
        for band, row_cells in enumerate(spread_cells(cells)):
            lines = self._cell_lines(by_band[band])
            if self._holds_several_rows(lines, band):
                rows += [gathered.cells for gathered in gather_rows(lines, spelling)]
            else:
                rows.append(row_cells)
        return rows

    def _place(self, word: Word) -> tuple[int, int]:
        return bisect(self.ys, word.middle) - 1, bisect(self.xs, word.centre) - 1

    def _corners(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each place in the grid, the top left place of the cell that covers it."""
        corners: dict[tuple[int, int], tuple[int, int]] = {}
        for row in range(self.height):
            starts = [column for column in range(self.width) if not column or (column, row) in self._left_walls]
            for first, past in pairwise([*starts, self.width]):
                above = corners.get((row - 1, first))
                extends = (
                    above is not None
                    and above[1] == first
                    and corners[row - 1, past - 1] == above != corners.get((row - 1, past))
                    and not any((row, column) in self._top_walls for column in range(first, past))
                )
                for column in range(first, past):
                    corners[row, column] = above if above and extends else (row, first)
        return corners

    def _cell_lines(self, words: Sequence[Word]) -> list[CellLine]:
        lines: list[CellLine] = []
        above: float | None = None
        for line in baselines(words):
            cells: list[list[str]] = [[] for _ in range(self.width)]
            for word in line.words:
                cells[self._place(word)[1]].append(word.text)
            pitch = None if above is None else (line.baseline - above) / line.size
            lines.append(CellLine([" ".join(cell) for cell in cells], pitch, 0))
            above = line.baseline
        return lines

    def _holds_several_rows(self, lines: Sequence[CellLine], band: int) -> bool:
        """Printers often rule the columns and the header, and leave the rows unruled."""
        full = [line for line in lines if sum(map(bool, line.cells)) > 1]
        stacked = sum(stacks_figures(above, below) for above, below in pairwise(full))
        if stacked and stacked >= (len(full) - 1) / 2 and all(line.cells[-1] for line in full[:2]):
            return True
        is_whole_body = band == self.height - 1 and self.height <= 3
        labelled = sum(bool(line.cells[0]) and not any(text[:1].islower() for text in line.cells) for line in full)
        return is_whole_body and labelled >= max(3, 2 * len(full) / 3)
