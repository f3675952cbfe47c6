"""A book as the passages that the search index holds."""

import re
from collections.abc import Iterator

from kg.compiled import Passage
from kg.triples.passages import row_reading
from kg.triples.scope import BookScope
from loaders.records import Block, Row, Span, Table

_WORD = re.compile(r"[A-Za-z]{3,}")
_LONGEST_LEAD_IN = 240  # characters; its end says what follows, so that is the part kept
_LONGEST_LIST = 1200
# Typed facts answer for these rows, whose meaning is all in their figures.
_FIGURE_KINDS = frozenset({"tonnage_rating", "engine_class"})


def searchable_passages(scope: BookScope) -> list[Passage]:
    passages = [
        _passage(
            scope, block, "paragraph", scope.passage_iri(block.key), block.span, _context(scope, block), block.text
        )
        for block in scope.paragraphs
    ]
    figures_only = {
        fact.source
        for fact in scope.book.facts
        if fact.kind in _FIGURE_KINDS or (fact.kind == "speed_limit" and len(fact.mileposts) == 2)
    }
    for table in scope.book.tables:
        passages += _table_passages(scope, table, figures_only)
    return sorted(passages, key=lambda passage: (passage.first, passage.last, passage.iri))


def _table_passages(scope: BookScope, table: Table, figures_only: set[str]) -> Iterator[Passage]:
    block = scope.blocks[table.block]
    context = _context(scope, block, table.caption)
    for row in table.rows:
        text = _row_text(table, row)
        embed = row.key not in figures_only and len(_WORD.findall(" ".join(cell.text for cell in row.cells))) > 1
        yield _passage(scope, block, "row", scope.passage_iri(row.key), row.span, context, text, embed)
    whole = "; ".join(", ".join(cell.text for cell in row.cells if cell.text) for row in table.rows)
    if len(table.rows) > 1 and len(whole) <= _LONGEST_LIST and not figures_only & {row.key for row in table.rows}:
        yield _passage(scope, block, "list", scope.iris.of("table", table.key), table.span, context, whole)


def _row_text(table: Table, row: Row) -> str:
    text = row_reading(table, row)
    return f"{row.group}: {text}" if row.group else text


def _context(scope: BookScope, block: Block, caption: str = "") -> str:
    rule = scope.rules.get(block.rule or "")
    lead_in = caption or (scope.blocks[block.lead_in].text if block.lead_in else "")
    parts = [block.topic, rule.title if rule else None, lead_in[-_LONGEST_LEAD_IN:]]
    named = [part for part in dict.fromkeys(parts) if part and part not in block.text]
    kept = [part for part in named if not any(part != other and part in other for other in named)]
    return ". ".join(part.rstrip(".") for part in kept)


def _passage(
    scope: BookScope, block: Block, kind: str, iri: str, span: Span, context: str, text: str, embed: bool = True
) -> Passage:
    rule = scope.rule_iri(block) or ""
    return Passage(iri, scope.iris.book_id, kind, span.first, span.last, block.section, rule, context, text, embed)
