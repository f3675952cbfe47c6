"""How much of a book to quote around the passage found."""

from collections.abc import Iterator

from query.desk import Desk
from query.inquiry import Inquiry
from query.retrieval import Hit
from query.rules import passages_of

LONGEST_QUOTE = 1800  # characters, leaving room for warnings
_MOST_ROWS_WITH_HEADERS = 6


def quote(inquiry: Inquiry, run: list[Hit], hits: list[Hit]) -> str:
    """The best passage and its neighbours, with their lead-in and what they introduce: as much of that as fits."""
    desk, graph, iri = inquiry.desk, inquiry.desk.graph, run[0].passage.iri
    block = next(iter(graph.objects(iri, "table")), iri)
    lead_in = graph.objects(block, "leadIn")
    neighbours = [part for hit in run[1:] for part in desk.under(hit.passage.iri)]
    for parts in _widest_first(inquiry, run[0], block, hits):
        for beside in (neighbours, []):
            read = _without_headers if len(parts) > _MOST_ROWS_WITH_HEADERS else Desk.text
            lines = (read(desk, each) for each in desk.in_order({*lead_in, *parts, *beside}))
            text = "\n".join(filter(None, lines))
            if parts and text and len(text) <= LONGEST_QUOTE:
                return text
    return run[0].passage.text


def _widest_first(inquiry: Inquiry, hit: Hit, block: str, hits: list[Hit]) -> Iterator[list[str]]:
    desk, graph, question, iri = inquiry.desk, inquiry.desk.graph, inquiry.question, hit.passage.iri
    wants_several = question.form == "list" or "where" in question.wording.plain
    if wants_several and hit.passage.rule:
        yield passages_of(desk, hit.passage.rule)
    # One row answers a question about one place or number. Otherwise the list is what is wanted.
    if wants_several or not (question.stations or question.numbers):
        yield from (desk.under(each) for each in (*graph.objects(block, "leadIn"), block))
    rows = desk.under(block)[1:]
    if block != iri and question.stations and not question.numbers:
        yield [row for row in rows if question.station_iris.intersection(graph.objects(row, "mentions")) or row == iri]
    if wants_several:
        yield [each.passage.iri for each in hits if each.passage.iri in rows]
    yield desk.under(iri)
    yield [iri]


def _without_headers(desk: Desk, iri: str) -> str:
    cells = sorted(desk.graph.subjects("row", iri), key=lambda cell: int(cell.rpartition("/")[2]))
    return ", ".join(filter(None, map(desk.text, cells))) if cells else desk.text(iri)
