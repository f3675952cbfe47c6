"""Correcting the line that a fact takes from its section, where its stations show that it lies elsewhere.

A subdivision's tables also cover its branches, and seldom name them. A branch is known by the territory in the speed
table that fits the stations and mileposts which the book prints beside the branch's name.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from loaders.fact import Fact
from loaders.facts.branches import Branch, find_branches
from loaders.facts.context import Context
from loaders.places.lines import kind_of_line
from loaders.places.passages import passages

_TABULATED = ("tonnage_rating", "speed_limit", "car_limit")


def on_own_lines(context: Context, facts: Sequence[Fact]) -> list[Fact]:
    facts = _off_last_section(context, facts)
    branches = find_branches(context, facts)
    if not branches:
        return facts
    for fact in _between_branch_rows(context, [_on_branch(context, fact, branches) for fact in facts], branches):
        branches[fact.line or ""].stations.update(context.names(fact.places))
    return [_on_branch(context, fact, branches) for fact in facts]


def _off_last_section(context: Context, facts: Sequence[Fact]) -> list[Fact]:
    """The tables that close a book stand in its last section, but often cover the whole division."""
    last = context.outline.sections[-1]
    line = context.gazetteer.line_of(last)
    rows = {row.key: table.block for table, row in context.rows() if context.section(table) is last}
    stations: dict[str, set[str]] = defaultdict(set)
    for fact in facts:
        if line and fact.line == line and fact.kind in _TABULATED and fact.source in rows:
            stations[rows[fact.source]].update(context.names((*fact.places, *(fact.territory or ()))))
    if not stations:
        return list(facts)
    foreign = _only_in_other_sections(context, stations)
    wide = {block for block, names in stations.items() if 3 * len(names & foreign) >= max(len(names), 4)}
    return [replace(fact, line=None) if rows.get(fact.source) in wide and fact.line == line else fact for fact in facts]


def _only_in_other_sections(context: Context, tables: Iterable[str]) -> set[str]:
    """The stations that other lines' sections name, and the last one does not outside these tables."""
    last, skipped = context.outline.sections[-1], set(tables)
    here: set[str] = set()
    elsewhere: set[str] = set()
    for passage in passages(context.outline, context.tables):
        section = context.section(passage.block)
        if section.kind != "general" and passage.block.key not in skipped:
            named = (name for text in passage.texts for name in context.gazetteer.stations_in(text))
            (here if section is last else elsewhere).update(context.names(named))
    return elsewhere - here


def _on_branch(context: Context, fact: Fact, branches: dict[str, Branch]) -> Fact:
    if not fact.line or not (fact.places or fact.territory) or kind_of_line(fact.line) == "branch":
        return fact
    stations, territory = context.names(fact.places), context.names(fact.territory or ())
    holding = [name for name, branch in branches.items() if branch.holds(fact, stations, territory)]
    return replace(fact, line=holding[0]) if len(holding) == 1 else fact


def _between_branch_rows(context: Context, facts: Sequence[Fact], branches: dict[str, Branch]) -> Iterable[Fact]:
    """A list runs along each line in turn, so rising mileposts between two rows of a branch are on it too."""
    tables = {row.key: table.key for table, row in context.rows()}
    run: list[Fact] = []
    for fact in (fact for fact in facts if fact.mileposts and fact.source in tables and not fact.territory):
        above = run[-1] if run else None
        if above and (tables[above.source] != tables[fact.source] or min(fact.mileposts) <= min(above.mileposts)):
            run = []
        if fact.line in branches:
            if run and run[0].line == fact.line:
                yield from (replace(between, line=fact.line) for between in run[1:])
            if not run or run[0].line == fact.line or not fact.places or fact.places != run[-1].places:
                run = [fact]
        elif run:
            run.append(fact)
