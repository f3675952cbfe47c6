"""Facts in a few plain words. Everything here is a figure, a name or the book's own wording."""

from collections.abc import Iterable, Sequence

from query.facts import FactRecord

_UNIT_WORDS = {"ton": "tons", "car": "cars", "minute": "minutes", "second": "seconds", "hour": "hours", "mi": "miles"}
_BOUND_WORDS = {
    "and_heavier": "{} and heavier",
    "heavier_than": "engines heavier than {}",
    "heaviest_permitted": "engines heavier than {}",
    "all_except": "all engines except {}",
    "all": "all engines",
    "unlisted": "any engine not listed",
}
_UNSPOKEN_DETAILS = frozenset({"exception_to", "permitted", "limit_end", "includes"})
_EVERY_TRAIN = {"passenger", "freight"}


def figure(value: float | None, unit: str | None) -> str:
    if value is None:
        return ""
    number = f"{value:,}" if isinstance(value, int) and value > 9999 and unit else f"{value:.10g}"
    words = _UNIT_WORDS.get(unit or "", unit or "")
    return f"{number} {words.removesuffix('s') if value == 1 and unit != 'Ms' else words}".strip()


def where(fact: FactRecord) -> str:
    joiner = (" to " if fact.one_way else " and ") if fact.stretch_iris else ", "
    places = ("between " if joiner == " and " else "") + joiner.join(fact.places)
    mileposts = " to ".join(
        f"{miles:.2f}" if round(miles, 1) == miles != int(miles) else f"{miles:g}" for miles in fact.mileposts
    )
    return join([places, mileposts and f"MP {mileposts}"])


def engines(fact: FactRecord) -> str:
    runs = ", ".join(f"{first}-{last}" if last > first else str(first) for first, last in fact.engine_numbers)
    named = ", ".join(fact.engines) or (runs and f"Nos. {runs}")
    return _BOUND_WORDS.get(fact.bound or "", "{}").format(named)


def trains(names: Iterable[str]) -> str:
    names = list(names)
    if set(names) >= _EVERY_TRAIN:
        return "" if "light_engine" in names else "with a train"
    return " and ".join(name.replace("_", " ") for name in names)


def scope(fact: FactRecord) -> str:
    """Where, when and for what a fact holds."""
    details = [
        name.replace("_", " ") + ("" if value is True else f": {'no' if value is False else value}")
        for name, value in fact.details.items()
        if name not in _UNSPOKEN_DETAILS and not (name == "column_name" and fact.trains)
    ]
    running = fact.running == "backward" and "running backward"
    things = [fact.structure, fact.track, fact.equipment, engines(fact)]
    moving = [fact.direction, trains(fact.trains), running, fact.condition]
    return join([where(fact), *things, *moving, *(detail.replace("column name:", "column") for detail in details)])


def statement(fact: FactRecord) -> str:
    """A fact's figure, if it has one, and its scope."""
    changes = ", ".join(f"Rule {number}" for number in fact.changes)
    return ": ".join(filter(None, [_amount(fact) or changes, scope(fact)]))


def headed_list(heading: str, facts: Iterable[FactRecord]) -> list[str]:
    """A heading and a line for each fact, or nothing where there are none."""
    items = [f"- {text}" for text in dict.fromkeys(statement(fact).rstrip(".") for fact in facts)]
    return [heading, *items] if items else []


def statements(facts: Sequence[FactRecord]) -> str:
    """The facts of one row, with what they share said once."""
    if len(facts) == 1:
        return statement(facts[0])
    scopes = [scope(fact).split(", ") for fact in facts]
    shared = [part for part in scopes[0] if all(part in each for each in scopes)]
    own = (
        " ".join(filter(None, [_amount(fact), ", ".join(part for part in parts if part not in shared)]))
        for fact, parts in zip(facts, scopes, strict=True)
    )
    return ": ".join(filter(None, [", ".join(shared), "; ".join(dict.fromkeys(filter(None, own)))]))


def _amount(fact: FactRecord) -> str:
    return "not permitted" if fact.details.get("permitted") is False else figure(fact.value, fact.unit)


def join(parts: Iterable[object]) -> str:
    """The parts that are not empty, and not already said by a longer one."""
    texts = list(dict.fromkeys(str(part) for part in parts if part))
    return ", ".join(text for text in texts if not any(text != other and text in other for other in texts))
