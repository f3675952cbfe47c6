"""A book with the look-ups that its triple writers share."""

from functools import cached_property

from kg.iris import BookIris, slug
from loaders.book import Book
from loaders.fact import Place
from loaders.records import Block, Row, Rule, Section, Table


class BookScope:
    def __init__(self, book: Book, iris: BookIris) -> None:
        self.book = book
        self.iris = iris
        self.sections: dict[str, Section] = {section.key: section for section in book.outline.sections}
        self.rules: dict[str, Rule] = {rule.key: rule for rule in book.outline.rules}
        self.blocks: dict[str, Block] = {block.key: block for block in book.outline.blocks}
        self.rows: dict[str, tuple[Table, Row]] = {row.key: (table, row) for table in book.tables for row in table.rows}
        self.paragraphs = [block for block in book.outline.blocks if block.kind == "paragraph"]
        self.file_iri = f"{iris.book}/file"
        self.base_rules: dict[str, tuple[str, str, str]] = {}  # IRI to series, printed number and key

    def passage_iri(self, key: str) -> str:
        """The IRI of a row or paragraph, or of the table that a tabular block became."""
        if key in self.rows:
            return self.iris.of("row", key)
        if key in self._tables_by_block:
            return self.iris.of("table", self._tables_by_block[key].key)
        return self.iris.of("clause", key)

    def block_of(self, key: str) -> Block:
        return self.blocks[self.rows[key][0].block if key in self.rows else key]

    def rule_iri(self, block: Block) -> str | None:
        return self.iris.of("rule", block.rule) if block.rule else None

    def place_iri(self, place: Place) -> str:
        return self.iris.of("station" if place.kind == "station" else "line", slug(place.name))

    def station(self, name: str) -> str | None:
        return self._places.get((True, slug(name)))

    def line(self, name: str | None) -> str | None:
        return self._places.get((False, slug(name))) if name else None

    @cached_property
    def _tables_by_block(self) -> dict[str, Table]:
        return {table.block: table for table in reversed(self.book.tables)}

    @cached_property
    def _places(self) -> dict[tuple[bool, str], str]:
        spellings = [(name, place) for place in self.book.places for name in place.spellings]
        spellings += [(place.name, place) for place in self.book.places]
        return {(place.kind == "station", slug(name)): self.place_iri(place) for name, place in spellings}
