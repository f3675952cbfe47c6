"""Clauses, tables, rows and cells, each with its source lines."""

from kg.triples.outline import write_span
from kg.triples.scope import BookScope
from kg.triples.writer import GraphWriter
from loaders.records import Block, Row, Span, Table

_PLAIN_TEXT_FRAGMENTS = "http://tools.ietf.org/rfc/rfc5147"


def write_passages(graph: GraphWriter, scope: BookScope) -> None:
    for line, text in scope.book.corrections:
        iri = scope.iris.of("correction", str(line))
        graph.node(iri, "Correction", f"Correction of line {line}")
        graph.value(iri, "text", text)
        write_span(graph, iri, Span(line, line))
    stating = {fact.source for fact in scope.book.facts}
    for block in scope.blocks.values():
        if block.kind == "paragraph" or (block.kind == "heading" and block.key in stating):
            iri = scope.iris.of("clause", block.key)
            _write_passage(graph, scope, iri, "Clause", block, block.span)
            graph.value(iri, "text", block.text)
            graph.link(iri, "eli:is_part_of", scope.rule_iri(block) or scope.iris.of("section", block.section))
    for table in scope.book.tables:
        _write_table(graph, scope, table)


def row_reading(table: Table, row: Row) -> str:
    """A row as text that stands alone: "Location: Borax; Structure: Water tank"."""
    cells = ((table.columns[cell.column], cell.text) for cell in row.cells if cell.text)
    return "; ".join(f"{header}: {text}" if header else text for header, text in cells)


def _write_passage(graph: GraphWriter, scope: BookScope, iri: str, kind: str, block: Block, span: Span) -> None:
    iris, pages = scope.iris, scope.book.source.pages
    graph.node(iri, kind)
    graph.link(iri, "book", iris.book)
    graph.link(iri, "section", iris.of("section", block.section))
    graph.link(iri, "rule", scope.rule_iri(block))
    write_span(graph, iri, span)
    graph.value(iri, "page", pages[span.first - 1] if pages else None)
    if kind != "Row":
        graph.value(iri, "topic", block.topic)
        if block.lead_in and scope.blocks[block.lead_in].kind == "paragraph":
            graph.link(iri, "leadIn", iris.of("clause", block.lead_in))
    corrected = (line for line, _ in scope.book.corrections if span.first <= line <= span.last)
    graph.links(iri, "correction", (iris.of("correction", str(line)) for line in corrected))

    selector = iris.of("lines", f"{span.first}-{span.last}")
    graph.link(iri, "oa:hasSource", scope.file_iri)
    graph.link(iri, "oa:hasSelector", selector)
    if graph.node(selector, "oa:FragmentSelector"):
        # RFC 5147 counts the gaps between lines, from 0.
        graph.value(selector, "rdf:value", f"line={span.first - 1},{span.last}")
        graph.link(selector, "dcterms:conformsTo", _PLAIN_TEXT_FRAGMENTS)


def _write_table(graph: GraphWriter, scope: BookScope, table: Table) -> None:
    iri, block = scope.iris.of("table", table.key), scope.blocks[table.block]
    _write_passage(graph, scope, iri, "Table", block, table.span)
    graph.value(iri, "caption", table.caption)
    graph.values(iri, "footnote", table.notes)
    for position, header in enumerate(table.columns, 1):
        column = f"{iri}/column/{position}"
        graph.node(column, "Column", header)
        graph.link(column, "table", iri)
        graph.value(column, "position", position)
    for row in table.rows:
        row_iri = scope.iris.of("row", row.key)
        _write_passage(graph, scope, row_iri, "Row", block, row.span)
        graph.link(row_iri, "table", iri)
        graph.value(row_iri, "text", row_reading(table, row))
        graph.value(row_iri, "rowLabel", row.label)
        graph.value(row_iri, "rowGroup", row.group)
        graph.value(row_iri, "suspect", row.suspect)
        for cell in row.cells:
            cell_iri = f"{row_iri}/cell/{cell.column + 1}"
            if (cell.text or cell.printed) and graph.node(cell_iri, "Cell"):
                graph.link(cell_iri, "row", row_iri)
                graph.link(cell_iri, "column", f"{iri}/column/{cell.column + 1}")
                graph.value(cell_iri, "text", cell.text)
                graph.value(cell_iri, "printed", cell.printed if cell.printed != cell.text else None)
                graph.value(cell_iri, "inherited", cell.inherited or None)
                graph.values(cell_iri, "footnote", cell.footnotes)
