"""The steps from a file's lines to a book."""

from collections.abc import Mapping
from dataclasses import replace

from loaders.book import Book
from loaders.facts import read_facts
from loaders.places import learn_gazetteer
from loaders.records import Overrides, Source
from loaders.structure import read_outline
from loaders.tables import read_tables


def read_book(source: Source, overrides: Overrides | None = None, corrections: Mapping[int, str] | None = None) -> Book:
    """Read a book, taking each corrected line in place of the printed one."""
    corrections = corrections or {}
    lines = tuple(corrections.get(number, line) for number, line in enumerate(source.lines, 1))
    outline = read_outline(replace(source, lines=lines), overrides or Overrides())
    tables = read_tables(outline)
    gazetteer = learn_gazetteer(outline, tables)
    facts = read_facts(outline, tables, gazetteer)
    return Book(
        source=source,
        outline=outline,
        tables=tables,
        places=gazetteer.places(facts),
        mentions=gazetteer.mentions(outline, tables),
        facts=facts,
        corrections=tuple(sorted(corrections.items())),
    )
