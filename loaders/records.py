"""What a book is read into: its text, its outline and its tables.

Records point at each other by `key`. A key is unique among its kind in one book, safe in an IRI, and the same on
every reading. Clauses and rows share one key space: the first line, then "-2", "-3" for further ones on that line.
"""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

SectionKind = Literal["general", "subdivision", "branch", "district", "terminal", "part"]
Series = Literal["operating", "air_brake", "miscellaneous"]
BlockKind = Literal["title", "heading", "furniture", "paragraph", "tabular"]
Layout = Literal["pipes", "tabs", "leaders", "list"]


class Span(NamedTuple):
    """Source lines, counted from 1, both ends included."""

    first: int
    last: int


@dataclass(frozen=True, slots=True)
class Source:
    """A file as lines. Those of a text file are exactly as decoded; other formats give their extracted text."""

    name: str
    lines: tuple[str, ...]
    format: str = "text"
    pages: tuple[int, ...] | None = None  # the page of each line, for paged formats
    notes: tuple[str, ...] = ()  # what the user should know, such as a guessed encoding


@dataclass(frozen=True, slots=True)
class Overrides:
    """What a user supplies in place of the title page."""

    railroad: str | None = None
    division: str | None = None
    title: str | None = None
    effective: date | None = None


class Officer(NamedTuple):
    name: str
    office: str


@dataclass(frozen=True, slots=True)
class TitlePage:
    railroad: str | None = None  # without its corporate suffix: "Basin & Range"
    railroad_mark: str | None = None  # "B&R"
    district: str | None = None  # without the word "District"
    division: str | None = None  # without the word "Division"
    title: str | None = None  # "Special Rules"
    number: str | None = None
    effective: date | None = None
    supersedes: str | None = None  # the number of the issue superseded
    officers: tuple[Officer, ...] = ()
    span: Span | None = None


@dataclass(frozen=True, slots=True)
class Section:
    """A part of a book. A `general` one applies to the whole division; every book has at least one section."""

    key: str
    name: str  # "Alkali Subdivision", "All Subdivisions"
    kind: SectionKind
    span: Span
    lines: tuple[str, ...] = ()  # the subdivisions and branches that its heading names


@dataclass(frozen=True, slots=True)
class Rule:
    """A numbered rule or item. One heading can give several numbers."""

    key: str
    numbers: tuple[str, ...]  # as printed: "10 (J)"
    series: Series
    section: str
    span: Span
    title: str | None = None  # its own caption
    topic: str | None = None  # the heading that it stands under
    cites: tuple[str, ...] = ()  # numbers of the other rules that it names, as printed
    suspect: str | None = None  # why its number looks misread


@dataclass(frozen=True, slots=True)
class Block:
    """A run of lines with one role. Every line with content is in the `lines` of exactly one block.

    A paragraph or table that a page break splits is one block, whose `lines` skip the furniture between.
    """

    key: str
    kind: BlockKind
    lines: tuple[int, ...]
    text: str  # the cleaned reading; for a tabular block, one cleaned line for each of `lines`, cell marks kept.
    # A hard-wrapped item stands whole on its first line there, and its further lines are empty.
    section: str
    rule: str | None = None
    topic: str | None = None  # the nearest heading above that still governs it
    lead_in: str | None = None  # key of the paragraph or heading that introduces it
    unclear: tuple[int, ...] = ()  # lines whose tabs had become spaces and could be put back in more than one way

    @property
    def span(self) -> Span:
        return Span(self.lines[0], self.lines[-1])


@dataclass(frozen=True, slots=True)
class Outline:
    title_page: TitlePage
    sections: tuple[Section, ...]
    rules: tuple[Rule, ...]
    blocks: tuple[Block, ...]
    notes: tuple[str, ...] = ()  # what could not be recognised


@dataclass(frozen=True, slots=True)
class Cell:
    column: int  # index into the table's columns
    text: str  # cleaned, with dittos and inherited blanks filled in and footnote marks taken off
    printed: str
    inherited: bool = False
    footnotes: tuple[str, ...] = ()  # the notes' text, not their marks


@dataclass(frozen=True, slots=True)
class Row:
    """A row or list item with content. Independent halves printed side by side are separate rows on one line."""

    key: str
    span: Span
    label: str  # what the row is about: its leading cell or cells
    cells: tuple[Cell, ...]
    group: str | None = None  # the section row that it stands under
    suspect: str | None = None


@dataclass(frozen=True, slots=True)
class Table:
    """A table or list in any layout. Its `block` gives its section, rule and topic."""

    key: str
    block: str
    layout: Layout
    span: Span
    columns: tuple[str, ...]  # resolved headers, tiers joined by " / "; "" where there is none
    rows: tuple[Row, ...]
    caption: str = ""  # its heading and lead-in
    header_lines: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()  # footnotes and remarks that qualify the whole table
