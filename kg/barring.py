"""Which classes a track restriction bars.

"Heavier" is judged by weight on drivers or by the groups that the book defines, never by class number. Where the book
gives neither, the verdict is None: unknown.
"""

from collections.abc import Iterator

from kg.engine_names import weight_rank
from kg.number_ranges import overlap
from kg.roster import EngineClass, Roster
from loaders.fact import Fact

Verdict = bool | None


def verdicts(roster: Roster, fact: Fact) -> Iterator[tuple[EngineClass, Verdict]]:
    """A verdict on every class. A wider class has one only when all of its members agree."""
    if fact.bound is None:
        return
    named = roster.named_by(fact)
    excepted = roster.labelled(fact.excepted_engines)
    on_leaf: dict[EngineClass, Verdict] = {}
    for engine in roster.classes:
        leaves = roster.leaves(engine)
        for leaf in leaves:
            if leaf not in on_leaf:
                on_leaf[leaf] = _verdict(roster, fact, named, excepted, leaf)
        agreed = {on_leaf[leaf] for leaf in leaves}
        yield engine, agreed.pop() if len(agreed) == 1 else None


def _verdict(
    roster: Roster, fact: Fact, named: list[EngineClass], excepted: list[EngineClass], leaf: EngineClass
) -> Verdict:
    lineage = [leaf, *roster.families(leaf)]
    if any(engine in excepted for engine in lineage) or _all_within(leaf, fact.excepted_numbers):
        return False
    is_named = any(engine in named for engine in lineage) or _all_within(leaf, fact.engine_numbers)
    match fact.bound:
        case "all":
            return True
        case "all_except":
            return not is_named
        case "and_heavier":
            return is_named or _outweighs(roster, leaf, named, or_equal=True)
        case "heavier_than" if not named:
            limit = dict(fact.details).get("weight_on_drivers_pounds")
            return _exceeds(_weights([leaf]), [float(limit)] if limit else [])
        case "heavier_than" | "heaviest_permitted":
            return not is_named and _outweighs(roster, leaf, named, or_equal=False)
        case _:
            return is_named or (None if overlap(leaf.numbers, fact.engine_numbers) else False)


def _all_within(engine: EngineClass, ranges: tuple[tuple[int, int], ...]) -> bool:
    inside = (any(low <= first and last <= high for low, high in ranges) for first, last in engine.numbers)
    return bool(engine.numbers) and all(inside)


def _outweighs(roster: Roster, leaf: EngineClass, named: list[EngineClass], *, or_equal: bool) -> Verdict:
    own, limit = _weights([leaf]), _weights([member for engine in named for member in roster.leaves(engine)])
    if not (own and limit):
        own, limit = _ranks([leaf, *roster.families(leaf)]), _ranks(named)
    if or_equal and own and limit:
        return True if min(own) >= min(limit) else False if max(own) < min(limit) else None
    return _exceeds(own, limit)


def _exceeds(own: list[float], limit: list[float]) -> Verdict:
    if not (own and limit):
        return None
    return True if min(own) > max(limit) else False if max(own) <= max(limit) else None


def _weights(engines: list[EngineClass]) -> list[float]:
    return [float(value) for each in engines for name, value in each.figures if name.endswith("on_drivers_pounds")]


def _ranks(engines: list[EngineClass]) -> list[float]:
    return [rank for engine in engines if (rank := weight_rank(engine.key)) is not None]
