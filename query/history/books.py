"""The rules and facts added, dropped and changed between two books."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from kg.errors import QueryError
from query import phrasing
from query.desk import Desk
from query.facts import FactRecord
from query.history.counterparts import pair_up, profiles
from query.history.territory import territory_note
from query.history.wording import Change, differs, word_diff
from query.names import BookNames
from query.reply import Citation
from query.rules import cite_rule

Outcome = Literal["added", "dropped", "changed"]


@dataclass(frozen=True, slots=True)
class Difference:
    outcome: Outcome
    subject: str  # a rule's number, or a fact's kind
    before: Citation | None
    after: Citation | None
    changes: tuple[Change, ...]


@dataclass(frozen=True, slots=True)
class BookComparison:
    earlier: str  # the books' labels
    later: str
    rules: tuple[Difference, ...]
    facts: tuple[Difference, ...]
    unchanged_rules: int
    unchanged_facts: int
    notes: tuple[str, ...]


def compare_books(desk: Desk, one: BookNames, other: BookNames) -> BookComparison:
    if one is other:
        raise QueryError(f"Both names are for {one.label}. Give two different books.")
    earlier, later = sorted((one, other), key=desk.names.books.index)
    rules, same_rules = _rules(desk, earlier, later)
    facts, same_facts = _facts(desk, earlier, later)
    note = territory_note([earlier, later])
    return BookComparison(earlier.label, later.label, rules, facts, same_rules, same_facts, (note,) if note else ())


def _rules(desk: Desk, earlier: BookNames, later: BookNames) -> tuple[tuple[Difference, ...], int]:
    old, new = profiles(desk, earlier), profiles(desk, later)
    pairs = pair_up(old, new)
    differences, same = [], 0
    for rule in (profile.rule for profile in new):
        after = cite_rule(desk, rule)
        if rule not in pairs:
            differences.append(Difference("added", desk.label(rule), None, after, word_diff("", after.text)))
            continue
        before = cite_rule(desk, pairs[rule])
        changes = word_diff(before.text, after.text)
        if differs(changes):
            numbers = " -> ".join(dict.fromkeys([desk.label(pairs[rule]), desk.label(rule)]))
            differences.append(Difference("changed", numbers, before, after, changes))
        else:
            same += 1
    kept = set(pairs.values())
    for before in (cite_rule(desk, profile.rule) for profile in old if profile.rule not in kept):
        differences.append(Difference("dropped", desk.label(before.iri), before, None, word_diff(before.text, "")))
    return tuple(differences), same


def _facts(desk: Desk, earlier: BookNames, later: BookNames) -> tuple[tuple[Difference, ...], int]:
    """Facts are the same fact when all but their figures agree."""
    old, new = _by_scope(desk, earlier), _by_scope(desk, later)
    differences, same = [], 0
    for scope in dict.fromkeys([*new, *old]):
        was, now = old.get(scope, []), new.get(scope, [])
        if was and now and {(fact.value, fact.unit) for fact in was} == {(fact.value, fact.unit) for fact in now}:
            same += 1
            continue
        outcome: Outcome = "changed" if was and now else "added" if now else "dropped"
        texts = ["; ".join(dict.fromkeys(map(phrasing.statement, facts))) for facts in (was, now)]
        before, after = (desk.cite(facts[0].source_iri) if facts else None for facts in (was, now))
        differences.append(Difference(outcome, scope[0].replace("_", " "), before, after, word_diff(*texts)))
    return tuple(differences), same


def _by_scope(desk: Desk, book: BookNames) -> dict[tuple[str, ...], list[FactRecord]]:
    facts = defaultdict(list)
    for fact in desk.select_facts("?fact a rk:Fact .", [book]):
        line = desk.label(fact.line_iri) if fact.line_iri and not fact.places else ""
        facts[fact.kind, line, phrasing.scope(fact).lower(), *fact.changes].append(fact)
    return dict(facts)
