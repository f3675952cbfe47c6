"""What every reader of facts is given."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property

from loaders.cleaning import abridged
from loaders.facts import entries
from loaders.facts.engine_rosters import RosterEntry, row_entries
from loaders.facts.statements import Statement
from loaders.places import Gazetteer
from loaders.records import Block, Outline, Row, Rule, Section, Table

_NEAR = 20  # sentences


class Context:
    """A book's outline, tables and gazetteer, and the surroundings of each block."""

    def __init__(self, outline: Outline, tables: tuple[Table, ...], gazetteer: Gazetteer) -> None:
        self.outline = outline
        self.tables = tables
        self.gazetteer = gazetteer
        self.paragraphs = tuple(block for block in outline.blocks if block.kind == "paragraph")
        self._tables: dict[str, list[Table]] = {}
        for table in tables:
            self._tables.setdefault(table.block, []).append(table)
        self._rosters: dict[str, dict[str, RosterEntry]] = {}
        self._blocks = {block.key: block for block in outline.blocks}
        self._sections = {section.key: section for section in outline.sections}
        self._rules = {rule.key: rule for rule in outline.rules}

    @cached_property
    def entries(self) -> tuple[Statement, ...]:
        """Every row and list item, whatever its layout."""
        return tuple(entries.entries(self))

    @cached_property
    def prose(self) -> tuple[Statement, ...]:
        """Every sentence, with the places and line that it is about."""
        return tuple(entries.sentences(self))

    def listed_under(self, lead: re.Pattern[str]) -> list[Statement]:
        """The entries whose lead-in matches."""
        leads = {text for text in {entry.lead for entry in self.entries} if lead.search(text)}
        return [entry for entry in self.entries if entry.lead in leads]

    def saying(self, words: re.Pattern[str], *cues: str) -> Iterator[tuple[Statement, re.Match[str]]]:
        """The sentences that match, each with its match. Only those that hold a cue, in lower case, are tried."""
        held = sorted({index for cue in cues for index, text in enumerate(self._lower_case) if cue in text})
        sentences = (self.prose[index] for index in held)
        return ((sentence, match) for sentence in sentences if (match := words.search(sentence.text)))

    @cached_property
    def _lower_case(self) -> list[str]:
        return [sentence.text.lower() for sentence in self.prose]

    def around(self, statement: Statement) -> list[Statement]:
        """The sentences of its rule that stand near it."""
        index = bisect_left(self.prose, statement.span.first, key=lambda sentence: sentence.span.first)
        near = self.prose[max(0, index - _NEAR) : index + _NEAR]
        return [sentence for sentence in near if sentence.block.rule == statement.block.rule]

    def tables_in(self, block: Block) -> list[Table]:
        return self._tables.get(block.key, [])

    def names(self, printed: Iterable[str]) -> frozenset[str]:
        """Stations under their commonest spellings."""
        return frozenset(self.gazetteer.name_of(name) or name for name in printed)

    def roster(self, table: Table) -> dict[str, RosterEntry]:
        """The engines that each of its rows is about, by the row's key; empty for a table of anything else."""
        if table.key not in self._rosters:
            self._rosters[table.key] = row_entries(table)
        return self._rosters[table.key]

    def rows(self) -> Iterator[tuple[Table, Row]]:
        return ((table, row) for table in self.tables for row in table.rows)

    def block(self, part: Block | Table) -> Block:
        return self._blocks[part.block] if isinstance(part, Table) else part

    def section(self, part: Block | Table) -> Section:
        return self._sections[self.block(part).section]

    def rule(self, part: Block | Table) -> Rule | None:
        return self._rules.get(self.block(part).rule or "")

    def topic(self, part: Block | Table) -> str:
        """The heading that governs it, or ""."""
        return self.block(part).topic or ""

    def lead_in(self, part: Block | Table) -> str:
        """The text that introduces it, or ""."""
        lead_in = self._blocks.get(self.block(part).lead_in or "")
        return abridged(lead_in.text) if lead_in else ""

    def line(self, part: Block | Table, *texts: str | None) -> str | None:
        """The subdivision or branch named by the first of `texts` to name just one, or else that of its section."""
        for text in texts:
            if len(named := self.gazetteer.lines_in(text or "")) == 1:
                return named[0]
        return self.gazetteer.line_of(self.section(part))

    def places_at(self, part: Block | Table) -> tuple[str, ...]:
        """The stations of the run-in head ("Alkali: ...") that it opens with or continues under."""
        return self.gazetteer.heads.get(self.block(part).key, ())
