"""Speed limits in tables and lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from loaders import phrases
from loaders.cleaning import abridged
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.speed_captions import from_caption, listed_engines, over_each_range
from loaders.facts.speed_columns import column_meanings, speed_columns, speed_in, with_header
from loaders.facts.speed_scope import joined, nouns, scope_of, with_engines, with_location, with_movement, with_phrase
from loaders.facts.statements import without_exception
from loaders.facts.stretches import read_stretch
from loaders.records import Cell, Row, Table
from loaders.tables.lookup import text_at

_RANGE = re.compile(
    r"(?:\w+ward )?(?:Between )?(?:[A-Z.]{1,4}[ -]?)?\d+(?:\.\d+)?X? (?:to|and) (?:[A-Z.]{1,4}[ -]?)?\d*\.?\d*X?"
)
_BRACKETS = re.compile(r"\(([^()]*)\)")
_HAS_EXCEPTIONS = re.compile(r"[,;]? ?\bexcept:?$| \([Ee]xcept as (?:shown |noted )?[Bb]elow\)$")
_FEATURE_FIRST = re.compile(rf"^([^(),]{{3,40}}), ({phrases.MILEPOST_MARK} ?[\d.]+ to (?:M\.?P\.? ?)?\d+(?:\.\d+)?)")
_TWO_SPEEDS = re.compile(r"(\d{1,3}) ?[-/ ] ?(\d{1,3})")
_EXCEPT = re.compile(r",? \(?except:? ")
_GENERAL = re.compile(r"\b(?:any|all other|other than)\b|^On branches", re.I)
_AGAINST_CURRENT = re.compile(r"against (?:the )?current|\b\w+ward,? on \w+ward", re.I)
_ADVICE = re.compile(r"^Speed must\b")
_DEEPEST_EXCEPTION = 6
_MOST_EXCEPTIONS = 50
_MAIN_LINE = re.compile(r"\bmain line\b", re.I)


@dataclass(slots=True)
class _Limit:
    """A row's scope, before its columns add theirs."""

    row: Row
    label: str
    fact: Fact
    exceptions: list[str] = field(default_factory=list)


def read(context: Context) -> Iterator[Fact]:
    meanings = column_meanings(context)
    above: Table | None = None
    for table in context.tables:
        columns = speed_columns(table)
        limits = _limits(context, table, columns, above) if columns else []
        bare = any(cell.text.isdigit() for row in table.rows for cell in row.cells if cell.column in columns)
        for limit in limits:
            for cell, fact in _figures(limit, columns):
                # A line that spells out its unit under columns of bare figures stands apart from their headers.
                apart = bare and len(columns) > 1 and len(limit.row.cells) == 2 and cell.text[-1:] in "H."
                headed = fact if apart else with_header(fact, table.columns[cell.column], meanings)
                yield from over_each_range(context, table, headed)
        above = table


def _figures(limit: _Limit, columns: list[int]) -> Iterator[tuple[Cell, Fact]]:
    exceptions = (*limit.fact.exceptions, *limit.exceptions[:_MOST_EXCEPTIONS])
    for cell in (cell for cell in limit.row.cells if cell.column in columns):
        speed, doubt = speed_in(cell.text), limit.fact.suspect
        if both := _TWO_SPEEDS.fullmatch(cell.text):
            speed, doubt = (
                speed_in(min(both.groups(), key=int)),
                doubt or "the cell holds two speeds; this is the lower",
            )
        if speed:
            notes = " ".join((*limit.row.cells[0].footnotes, *cell.footnotes))
            details = (*limit.fact.details, ("remark", notes)) if notes else limit.fact.details
            yield (
                cell,
                replace(
                    limit.fact,
                    value=speed,
                    unit="mph",
                    printed=cell.text,
                    details=details,
                    exceptions=exceptions,
                    suspect=doubt,
                ),
            )


def _limits(context: Context, table: Table, columns: list[int], above: Table | None) -> list[_Limit]:
    entries = context.roster(table)
    captioned = from_caption(context, table, above)
    limits: list[_Limit] = []
    parents: list[_Limit] = []
    for row in table.rows:
        label, remark = _words(table, row, columns)
        if limits and limits[-1].row.group != row.group:
            parents = []
        if limits and not remark and _MAIN_LINE.search(limits[-1].label) and re.match(r"branch", label, re.I):
            remark = _words(table, limits[-1].row, columns)[1]  # one remark is set beside both rows
        fact = replace(captioned, source=row.key, span=row.span, suspect=row.suspect)
        if entry := entries.get(row.key) or listed_engines(context, table, label):
            owner = tuple(item for item in entry.details.items() if item[0] == "owner")
            fact = replace(with_engines(fact, entry.engines), scope="engine", details=owner)
            limits.append(_Limit(row, label, fact))
            continue
        own = _described(context, fact, label, remark)
        while parents and not _narrows(own, label, parents):
            parents.pop()
        if parents:
            parents[-1].exceptions.append(_HAS_EXCEPTIONS.sub("", label))
            own = _under(own, parents[-1])
        limits.append(_Limit(row, label, _in_group(context, table, own, row, label)))
        if _HAS_EXCEPTIONS.search(label) and len(parents) < _DEEPEST_EXCEPTION:
            parents.append(replace(limits[-1], fact=own))
    return limits


def _words(table: Table, row: Row, columns: list[int]) -> tuple[str, str]:
    """What stands before the row's speeds, and what after."""
    before = [cell.text for cell in row.cells if cell.column < columns[0]]
    ends = len(before) == 2 and all(len(phrases.mileposts(text, bare=True)) == 1 for text in before)
    after = [cell.text for cell in row.cells if cell.column > columns[0] and cell.column not in columns]
    label = (
        f"MP {before[0]} to MP {before[1]}"
        if ends and any(map(str.isdigit, before))
        else (" to " if ends else ", ").join(before)
    )
    return abridged(label), abridged(" ".join(text for text in after if not text.isdigit()))


def _described(context: Context, fact: Fact, label: str, remark: str) -> Fact:
    """The scope that a row's own words give it."""
    if label.isupper() and read_stretch(label):
        return fact  # a heading with its speed on the same line
    label = _FEATURE_FIRST.sub(r"\2 (\1)", label)
    label, *excepted = _EXCEPT.split(_HAS_EXCEPTIONS.sub("", re.sub(r"Mile ?Posts?:", "MP", label)), maxsplit=1)
    remark = "" if _ADVICE.match(remark) else remark
    fact = replace(fact, exceptions=tuple(text.rstrip(".)") for text in excepted))
    fact = with_location(context, with_movement(fact, f"{label}. {remark}"), remark)
    plain = " ".join(_BRACKETS.sub("", label).split())
    mileposts = _RANGE.match(plain)
    fact = with_location(context, fact, label, bare=bool(mileposts))
    if mileposts and fact.mileposts:
        named_ends = label.startswith("(")  # "(Alkali) 4.2 to (Borax) 9.7"
        asides = [] if named_ends else [part for aside in _BRACKETS.findall(label) for part in aside.split(", ", 1)]
        for phrase in (*asides, plain[mileposts.end() :]):
            fact = with_phrase(context, fact, phrase, beside_mileposts=True)
        fact = with_phrase(context, fact, remark)
        stretch = named_ends and len(fact.places) == 2
        return replace(fact, scope="equipment" if fact.equipment else "territory", stretch=stretch)
    if not fact.places and (stretch := read_stretch(label)) and label.startswith("Between") and not fact.mileposts:
        return with_phrase(context, replace(fact, places=stretch.ends, stretch=True), remark)
    return with_phrase(context, with_phrase(context, fact, re.sub(r"^At any point\.?", "", label)), remark)


def _narrows(own: Fact, label: str, parents: list[_Limit]) -> bool:
    """Whether a row is an exception to the last parent. Indentation is lost, so its wording must tell."""
    parent = parents[-1]
    # A first row that lists many kinds of track is the rule to which all the rest are exceptions.
    if len(parents) == 1 and (parent.fact.track or "").count(",") > 1 and not parent.fact.places:
        return True
    if label.split()[:1] == parent.label.split()[:1] and not (own.places or own.mileposts):
        return False
    if _GENERAL.search(label):
        return False
    if own.trains and own.trains != ("streamliner",) and any(each.fact.trains for each in parents):
        return False
    if own.equipment and parent.fact.equipment and nouns("equipment").search(label):
        return False
    if len(parent.fact.mileposts) == 2 and own.mileposts:
        low, high = sorted(parent.fact.mileposts)
        return all(low <= milepost <= high for milepost in own.mileposts)
    return not (own.stretch and parent.fact.stretch)


def _under(own: Fact, parent: _Limit) -> Fact:
    """An exception holds only where, and for whom, its parent does."""
    above = parent.fact
    if not (own.places or own.mileposts):
        own = replace(own, places=above.places, stretch=above.stretch, mileposts=above.mileposts)
        own = replace(own, scope=above.scope if not (own.track or own.structure) else None)
    elif above.stretch:
        own = replace(own, territory=(above.places[0], above.places[1]))
    return replace(
        own,
        trains=own.trains or above.trains,
        direction=own.direction or above.direction,
        equipment=joined(above.equipment, own.equipment),
        track=own.track or above.track,
        condition=joined(above.condition, own.condition),
        details=(*own.details, ("exception_to", _HAS_EXCEPTIONS.sub("", parent.label))),
    )


def _in_group(context: Context, table: Table, fact: Fact, row: Row, label: str) -> Fact:
    """Add what the section row above says: a direction and territory, a line, or the equipment meant."""
    group = row.group or ""
    # "At any point except on the Borax Branch" is not on that branch.
    own = without_exception(label)
    if context.gazetteer.lines_in(f"{own} {group}"):
        fact = replace(fact, line=context.line(table, own, group))
    if _AGAINST_CURRENT.search(fact.condition or "") or re.match(r"Trains handling", label):
        return replace(fact, scope="equipment" if fact.equipment else "situation")
    if nouns("equipment").search(group) and not group.isupper() and not read_stretch(group):
        fact = replace(fact, equipment=joined(group, fact.equipment))
    elif group:
        fact = _in_territory(context, fact, group, is_whole=label in ("", group) or not text_at(row, 0))
    return replace(fact, scope=fact.scope or scope_of(fact))


def _in_territory(context: Context, fact: Fact, group: str, *, is_whole: bool) -> Fact:
    fact = replace(fact, direction=fact.direction or next(iter(phrases.directions(group.split(" ON ")[0])[:1]), None))
    if re.search(r"ward (?:or|and) \w+ward", group, re.I):
        fact = replace(fact, direction=None)
    if track := re.search(r"\bON (.+ TRACK)", group):
        against = f"on {track[1].lower()}" if _AGAINST_CURRENT.search(group) else None
        fact = replace(fact, track=joined(track[1], fact.track), condition=joined(against, fact.condition))
    stretch = None if context.gazetteer.lines_in(group) else read_stretch(group)
    if not stretch:
        return fact
    start, end = (context.gazetteer.name_of(name) or name.title() for name in stretch.ends)
    fact = replace(fact, territory=(start, end), one_way=stretch.one_way)
    return replace(fact, places=(start, end), stretch=True, scope="territory") if is_whole else fact
