"""What the words over a table of speeds say of all its rows."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import read_engine_list
from loaders.facts.engine_rosters import RosterEntry
from loaders.facts.speed_scope import with_location, with_movement
from loaders.records import Table

_FOLLOWING_ENGINES = re.compile(r"\bfollowing (?P<owner>[A-Z][\w&. ]{1,14} )?(?:engines|locomotives|units)\b")


def from_caption(context: Context, table: Table, above: Table | None) -> Fact:
    fact = Fact("speed_limit", table.key, table.span, line=context.line(table))
    lead_in = context.lead_in(table)
    if _is_of_grades(context, table):
        line = context.line(table, table.caption)
        return replace(fact, condition="on a restrictive grade", line=line, direction=phrases.direction(table.caption))
    if len(lead_in.split()) == 1 and not any(table.columns):
        return replace(fact, direction=phrases.direction(lead_in))
    if above and re.match(r"except\b", lead_in, re.I):
        terms = context.lead_in(above)
        return replace(with_movement(fact, terms), condition=terms.partition(" are ")[0] or lead_in)
    return replace(fact, line=context.line(table, lead_in)) if _FOLLOWING_ENGINES.search(lead_in) else fact


def _is_of_grades(context: Context, table: Table) -> bool:
    """Only short headings and the table for the other direction may stand between the lead-in and the table."""
    blocks = context.outline.blocks
    index = bisect_left(blocks, context.block(table).lines[0], key=lambda block: block.lines[0])
    above = (block for block in blocks[max(0, index - 4) : index][::-1] if block.kind == "paragraph")
    return "restrictive grade" in next((block.text.lower() for block in above if " " in block.text), "")


def listed_engines(context: Context, table: Table, label: str) -> RosterEntry | None:
    """The rows under "... when handled by following engines" are classes, though no header says so."""
    following = _FOLLOWING_ENGINES.search(context.lead_in(table))
    if not following or not (engines := read_engine_list(label)):
        return None
    return RosterEntry(engines, {"owner": following["owner"].strip()} if following["owner"] else {})


def over_each_range(context: Context, table: Table, fact: Fact) -> Iterator[Fact]:
    """The lead-in to a list of engines may name several ranges of mileposts."""
    lead_in = context.lead_in(table)
    if fact.scope != "engine" or not _FOLLOWING_ENGINES.search(lead_in):
        yield fact
        return
    fact = with_location(context, fact, lead_in.partition("subject to")[0])
    mileposts = phrases.mileposts(lead_in)
    yield from (replace(fact, mileposts=mileposts[n : n + 2]) for n in range(0, max(1, len(mileposts)), 2))
