"""The steps from a tabular block to its tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from loaders.cleaning import abridged
from loaders.records import Block, Cell, Layout, Outline, Row, Span, Table
from loaders.tables.alignment import align
from loaders.tables.cells import split_marks
from loaders.tables.filling import fill_down
from loaders.tables.footnotes import Note, notes_after, take_notes, texts_for
from loaders.tables.grid import Grid, Line, split_block, usual_width
from loaders.tables.halves import split_halves
from loaders.tables.headers import find_grids, foot_header, resolve_columns, split_fused_header
from loaders.tables.sections import take_sections
from loaders.tables.wrapping import join_wrapped


class _Keys:
    """Keys made of a first line, then "-2", "-3" for further records on that line."""

    def __init__(self, taken: Sequence[str] = ()) -> None:
        self._taken = set(taken)
        self._counts: Counter[int] = Counter()

    def next(self, line: int) -> str:
        while True:
            self._counts[line] += 1
            key = str(line) if self._counts[line] == 1 else f"{line}-{self._counts[line]}"
            if key not in self._taken:
                return key


def read_tables(outline: Outline) -> tuple[Table, ...]:
    """The tables of every tabular block. Halves printed side by side are two tables."""
    by_key = {block.key: block for block in outline.blocks}
    row_keys, table_keys = _Keys([block.key for block in outline.blocks if block.kind == "paragraph"]), _Keys()
    tables: list[Table] = []
    before: Table | None = None  # the table just above, with nothing but page furniture between
    for index, block in enumerate(outline.blocks):
        if block.kind != "tabular":
            before = before if block.kind == "furniture" else None
            continue
        layout, lines = split_block(block)
        lead_in = by_key.get(block.lead_in or "")
        caption = _caption(block.topic or "", abridged(lead_in.text) if lead_in else "")
        for grid in _grids(layout, lines):
            notes = notes_after(outline.blocks, index)
            _name_columns(grid, before if before and before.block != block.key else None)
            table = _table(grid, block, layout, notes, row_keys)
            tables.append(replace(table, key=table_keys.next(table.span.first), caption=grid.title or caption))
        before = tables[-1]
    return tuple(tables)


def _caption(topic: str, lead_in: str) -> str:
    return lead_in if topic in lead_in else f"{topic} {lead_in}".strip()


def _grids(layout: Layout, lines: list[Line]) -> Iterator[Grid]:
    if layout == "list":
        yield Grid([], lines)
        return
    for grid in find_grids(lines):
        yield from split_halves(grid)


def _name_columns(grid: Grid, before: Table | None) -> None:
    """Name the columns from the header, from one at the foot, or from the table that this one continues."""
    tiers = [tier for tier in grid.header if tier.used]
    if foot := foot_header(grid.body):
        tiers = foot[::-1]
    if any(tier.unsure for tier in tiers):
        for line in grid.body:
            line.unsure = True
    if tiers:
        grid.columns = list(map(abridged, resolve_columns(tiers, max(len(tier.cells) for tier in tiers))))
        grid.columns[0] = "" if foot else grid.columns[0]
        split_fused_header(grid)
    elif before and any(before.columns) and 0 <= len(before.columns) - usual_width(grid.body) <= 1:
        grid.columns = list(before.columns)


def _table(grid: Grid, block: Block, layout: Layout, notes: list[Note], keys: _Keys) -> Table:
    numbers = [number for line in (*grid.header, *grid.body) for number in line.numbers]
    notes = notes + take_notes(grid)
    align(grid)
    section_lines = take_sections(grid)
    join_wrapped(grid)
    fill_down(grid, is_list=layout == "list")
    rows = tuple(_row(line, keys, notes) for line in grid.body if line.used)
    blank_lines = [number for line in grid.body if not line.used for number in line.numbers]
    header_lines = [number for line in grid.header for number in line.numbers]
    return Table(
        key="",
        block=block.key,
        layout=layout,
        span=Span(min(numbers), max(numbers)),
        columns=tuple(grid.columns),
        rows=rows,
        header_lines=tuple(sorted({*header_lines, *section_lines, *blank_lines})),
        notes=tuple(dict.fromkeys((*(note.text for note in notes), *grid.notes))),
    )


def _row(line: Line, keys: _Keys, notes: list[Note]) -> Row:
    cells = tuple(
        Cell(
            column=column,
            text=line.text(column),
            printed=line.cells[column],
            inherited=column in line.filled,
            footnotes=texts_for(split_marks(line.cells[column])[1], notes),
        )
        for column in line.used
    )
    span = Span(line.numbers[0], line.numbers[-1])
    unsure = "tabs were turned into spaces and the columns are unclear" if line.unsure else None
    return Row(keys.next(span.first), span, cells[0].text, cells, line.group, line.suspect or unsure)
