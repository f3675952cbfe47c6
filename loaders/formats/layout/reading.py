"""From pages to passages."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from loaders.formats.layout.galley import Line, PlacedTable, make_galley
from loaders.formats.layout.page import Page
from loaders.formats.layout.prose import read_paragraphs, usual_leading
from loaders.formats.layout.rows import GridRow
from loaders.formats.layout.spelling import Spelling
from loaders.formats.layout.unruled import find_tables, read_table
from loaders.formats.passages import Passage, Printed, table_passage


def read_pages(pages: Sequence[Page]) -> Iterator[Passage]:
    spelling = Spelling(pages)
    galley = make_galley(pages, spelling)
    leading = usual_leading(slug for slug in galley if isinstance(slug, Line))
    for _, group in groupby(galley, key=type):
        slugs = list(group)
        yield from ([slug] for slug in slugs if isinstance(slug, Printed))
        yield from _ruled_passages([slug for slug in slugs if isinstance(slug, PlacedTable)])
        yield from _unruled_passages([slug for slug in slugs if isinstance(slug, Line)], leading, spelling)


def _ruled_passages(tables: Sequence[PlacedTable]) -> Iterator[Passage]:
    """Tables that follow one another, with those that a column or page break has split made whole."""
    wholes: list[list[GridRow]] = []
    width = 0
    for placed in tables:
        if not (placed.opens_region and len(placed.table.edges) == width):
            wholes.append([])
        wholes[-1] += [GridRow(cells, placed.page) for cells in placed.table.rows]
        width = len(placed.table.edges)
    return map(_passage, wholes)


def _unruled_passages(lines: Sequence[Line], leading: float, spelling: Spelling) -> Iterator[Passage]:
    done = 0
    for run in find_tables(lines):
        if run.start > done:
            yield from read_paragraphs(lines[done : run.start], leading, spelling)
        yield _passage(read_table(lines[run.start : run.stop], spelling))
        done = run.stop
    if done < len(lines):
        yield from read_paragraphs(lines[done:], leading, spelling)


def _passage(rows: Sequence[GridRow]) -> Passage:
    return [line for row in rows for line in table_passage([row.cells], row.page)]
