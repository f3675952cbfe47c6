"""One book's engine classes, resolved: their numbers, figures and families.

Every label that the book uses is a class. So is each batch, where one label covers engines of different weight or
power. Wider classes are the label's letters, its type in the legend, a number series, and groups that the book defines.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from kg.engine_names import class_key, plain_key, weight_rank
from kg.number_ranges import overlap
from loaders.fact import Detail, Fact
from loaders.facts.engine_labels import find_engines

_LETTERS = re.compile(r"([A-Za-z]{1,4}(?:-[A-Z])?)[- ]\d")
_BUILT_BY = re.compile(r"[A-Za-z]{3,} ([A-Z]{1,3}[- ]?\d+\w?)")
_TELLING_FIGURES = ("weight_on_drivers_pounds", "horsepower")


@dataclass(eq=False)
class EngineClass:
    key: str
    label: str
    names: list[str] = field(default_factory=list)
    numbers: list[tuple[int, int]] = field(default_factory=list)
    figures: list[tuple[str, Detail]] = field(default_factory=list)
    parents: list["EngineClass"] = field(default_factory=list)


class Roster:
    def __init__(self, facts: Iterable[Fact]) -> None:
        self._classes: dict[str, EngineClass] = {}
        facts = list(facts)
        self._add_batches([fact for fact in facts if fact.kind == "engine_class"])
        for fact in facts:
            for label in (*fact.engines, *fact.excepted_engines):
                self._add(label, _owner(fact))
        for fact in facts:
            if fact.kind == "definition" and (fact.engines or fact.engine_numbers):
                self._add_definition(fact)
        for engine in list(self._classes.values()):
            self._gather_members(engine)
        self._members: dict[str, list[EngineClass]] = defaultdict(list)
        for engine in self.classes:
            for family in self.families(engine):
                self._members[family.key].append(engine)

    @property
    def classes(self) -> list[EngineClass]:
        return list(self._classes.values())

    def families(self, engine: EngineClass) -> list[EngineClass]:
        """Every wider class, at any remove."""
        found = list(engine.parents)
        for family in found:
            found += [parent for parent in family.parents if parent not in found and parent is not engine]
        return found

    def leaves(self, engine: EngineClass) -> list[EngineClass]:
        """The narrowest classes that a class stands for; itself if there are none."""
        return [member for member in self._members.get(engine.key, ()) if member.key not in self._members] or [engine]

    def labelled(self, labels: Iterable[str], owner: str | None = None) -> list[EngineClass]:
        return [self._classes[key] for label in labels if (key := _key(label, owner)) in self._classes]

    def named_by(self, fact: Fact) -> list[EngineClass]:
        return self.labelled(fact.engines, _owner(fact))

    def named_in(self, text: str) -> list[EngineClass]:
        engines = find_engines(text)
        return self.labelled((*engines.labels, *engines.excepted_labels))

    def _add(self, label: str, owner: str | None = None) -> EngineClass:
        key = _key(label, owner)
        full = f"{owner} {label}" if owner else label
        if known := self._classes.get(key):
            if full != known.label and full not in known.names:
                known.names.append(full)
            return known
        engine = self._classes[key] = EngineClass(key, full, figures=[("owner", owner)] if owner else [])
        if wider := _BUILT_BY.fullmatch(label) or _LETTERS.match(label):
            _join(engine, self._add(wider[1], owner))
        return engine

    def _add_batches(self, stated: list[Fact]) -> None:
        by_class: dict[EngineClass, list[Fact]] = defaultdict(list)
        for fact in stated:
            for label in fact.engines:
                by_class[self._add(label, _owner(fact))].append(fact)
        for engine, facts in by_class.items():
            batches = _batches(facts)
            for batch in batches:
                self._describe(self._add_batch(engine, batch) if len(batches) > 1 else engine, batch)

    def _add_batch(self, engine: EngineClass, facts: list[Fact]) -> EngineClass:
        numbers = facts[0].engine_numbers
        if not numbers:
            return engine
        span = f"{min(numbers)[0]}-{max(numbers)[1]}"
        key = f"{engine.key}-nos-{span}"
        return self._classes.setdefault(key, EngineClass(key, f"{engine.label} ({span})", parents=[engine]))

    def _describe(self, engine: EngineClass, facts: list[Fact]) -> None:
        for fact in facts:
            engine.numbers += [pair for pair in fact.engine_numbers if pair not in engine.numbers]
            engine.figures += [figure for figure in fact.details if figure not in engine.figures]
            for name, value in fact.details:
                if name in ("type_name", "builder"):
                    _join(engine, self._add(str(value)))

    def _add_definition(self, fact: Fact) -> None:
        term = str(dict(fact.details).get("term", ""))
        if not plain_key(term):
            return
        group = self._add(term)
        # Where a group is given by numbers, a builder's name beside them is a description, not a member.
        named = [engine for engine in self.named_by(fact) if not fact.engine_numbers or re.search(r"\d", engine.label)]
        for engine in named + [each for each in self.classes if overlap(each.numbers, fact.engine_numbers)]:
            _join(engine, group)
        group.numbers += [pair for pair in fact.engine_numbers if pair not in group.numbers]

    def _gather_members(self, group: EngineClass) -> None:
        """A "2200 class" holds the engines numbered in that hundred, and "Mallet" holds "Simple Mallet"."""
        if group.key.isdecimal() and not group.numbers:
            first = int(group.key)
            series = [(first, first + 99 if first % 100 == 0 else first)]
            members = [each for each in self.classes if overlap(each.numbers, series) and weight_rank(each.key) is None]
        elif group.key.isalpha() and len(group.key) > 4:
            members = [each for each in self.classes if group.key in plain_key(each.label).split("-")]
        else:
            return
        for member in members:
            if "owner" not in dict(member.figures):
                _join(member, group)


def _owner(fact: Fact) -> str | None:
    owner = dict(fact.details).get("owner")
    return str(owner) if owner else None


def _key(label: str, owner: str | None) -> str:
    key = class_key(label) or "unnamed"
    return f"{plain_key(owner)}-{key}" if owner else key


def _join(member: EngineClass, group: EngineClass) -> None:
    if member is not group and group not in member.parents and member not in group.parents:
        member.parents.append(group)


def _batches(facts: list[Fact]) -> list[list[Fact]]:
    """Statements about one label, set apart where they give other numbers and another weight or power."""
    batches: list[list[Fact]] = []
    for fact in facts:
        same_numbers = (b for b in batches if any(overlap(fact.engine_numbers, each.engine_numbers) for each in b))
        same_figures = (batch for batch in batches if _telling(batch[0]) == _telling(fact))
        if batch := next(same_numbers, None) or next(same_figures, None):
            batch.append(fact)
        else:
            batches.append([fact])
    return batches


def _telling(fact: Fact) -> list[tuple[str, Detail]]:
    return [figure for figure in fact.details if figure[0] in _TELLING_FIGURES]
