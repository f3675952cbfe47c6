"""Which of the territories in a subdivision's speed tables are branches, and what lies on them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.places.lines import kind_of_line
from loaders.places.passages import passages

_FASTEST = 50  # mph; a faster territory is a main line
_SLACK = 1.5  # miles
_BRIEF = 120  # characters
_MOST_TERRITORIES = 200


@dataclass(slots=True)
class Branch:
    """A territory, which may prove to be a branch."""

    subdivision: str
    ends: frozenset[str]
    stations: set[str] = field(default_factory=set)  # without those that it may share with another line
    low: float | None = None
    high: float | None = None
    fastest: float = 0

    def take(self, fact: Fact, stations: frozenset[str]) -> None:
        self.stations |= stations - self.ends
        self.fastest = max(self.fastest, fact.value or 0)
        if known := [milepost for milepost in (self.low, self.high, *fact.mileposts) if milepost is not None]:
            self.low, self.high = min(known), max(known)

    def spans(self, milepost: float) -> bool:
        """Whether it may hold a milepost, as any may when none of its own is known."""
        return self.low is None or self.high is None or self.low - _SLACK <= milepost <= self.high + _SLACK

    def holds(self, fact: Fact, stations: frozenset[str], territory: frozenset[str]) -> bool:
        if fact.line != self.subdivision:
            return False
        if territory or (fact.stretch and stations == self.ends):
            return (territory or stations) == self.ends
        on_it = stations & self.stations and stations <= self.stations | self.ends
        return bool(on_it) and all(map(self.spans, fact.mileposts))


@dataclass(slots=True)
class _Signs:
    """What the book prints beside a branch's name."""

    stations: set[str] = field(default_factory=set)
    mileposts: set[float] = field(default_factory=set)


def find_branches(context: Context, facts: Sequence[Fact]) -> dict[str, Branch]:
    """The territory of each branch that one territory fits best, by the branch's name."""
    territories = _territories(context, facts)
    if not 0 < len(territories) <= _MOST_TERRITORIES:
        return {}
    uses = Counter(name for territory in territories for name in territory.stations | territory.ends)
    claims: dict[frozenset[str], list[tuple[int, str, Branch]]] = defaultdict(list)
    for name, signs in _signs(context, facts).items():
        namesake = context.gazetteer.name_of(name.rpartition(" ")[0])
        fits = sorted(((_fit(each, signs, namesake, uses), each) for each in territories), key=lambda fit: -fit[0])
        best, territory = fits[0]
        # A branch that has its subdivision's name is that subdivision's main track.
        is_main = territory.subdivision.rpartition(" ")[0] == name.rpartition(" ")[0]
        if best and not is_main and all(fit < best for fit, _ in fits[1:2]):
            claims[territory.ends].append((best, name, territory))
    branches = {
        name: branch for _, name, branch in (max(rivals, key=lambda claim: claim[0]) for rivals in claims.values())
    }
    _keep_own_stations(context, facts, branches, territories)
    return branches


def _territories(context: Context, facts: Sequence[Fact]) -> list[Branch]:
    found: dict[tuple[str, frozenset[str]], Branch] = {}
    for fact in facts:
        whole = fact.places if fact.stretch and fact.scope == "territory" and not fact.mileposts else ()
        ends = context.names(fact.territory or whole) if fact.kind == "speed_limit" else frozenset()
        if len(ends) == 2 and fact.line and kind_of_line(fact.line) == "subdivision":
            found.setdefault((fact.line, ends), Branch(fact.line, ends)).take(fact, context.names(fact.places))
    return list(found.values())


def _signs(context: Context, facts: Sequence[Fact]) -> dict[str, _Signs]:
    signs: dict[str, _Signs] = defaultdict(_Signs)
    for fact in facts:
        if fact.line and kind_of_line(fact.line) == "branch":
            signs[fact.line].mileposts.update(fact.mileposts)
            signs[fact.line].stations |= context.names(fact.places if fact.mileposts else ())
    for passage in passages(context.outline, context.tables):
        lines = {line for text in passage.texts for line in context.gazetteer.lines_in(text)}
        if len(lines) == 1 and kind_of_line(line := lines.pop()) == "branch":
            brief = (text for text in passage.texts if len(text) <= _BRIEF)
            signs[line].stations |= context.names(
                name for text in brief for name in context.gazetteer.stations_in(text)
            )
    return signs


def _fit(territory: Branch, signs: _Signs, namesake: str | None, uses: Counter[str]) -> int:
    """Zero where it cannot be the branch. A station that no other territory has counts for more than a junction."""
    outside = sum(not territory.spans(milepost) for milepost in signs.mileposts)
    if territory.fastest > _FASTEST or 4 * outside > len(signs.mileposts):
        return 0
    named = sum(2 if uses[end] == 1 else 1 for end in territory.ends & signs.stations)
    placed = territory.low is not None and bool(signs.mileposts)
    return 4 * (namesake in territory.ends | territory.stations) + (named + 1 if named and placed else 0)


def _keep_own_stations(
    context: Context, facts: Sequence[Fact], branches: dict[str, Branch], territories: list[Branch]
) -> None:
    """Give each branch its far end, and the stations that a stretch joins to it. Take away those of main lines."""
    claimed = {branch.ends for branch in branches.values()}
    main = {name for each in territories if each.ends not in claimed for name in each.stations | each.ends}
    ends = Counter(end for each in territories for end in each.ends)
    between = {name for each in territories for name in each.stations}
    stretches = {context.names(fact.places) for fact in facts if fact.kind == "load_limit" and fact.stretch}
    for name, branch in branches.items():
        namesake = context.gazetteer.name_of(name.rpartition(" ")[0])
        dead_ends = {end for end in branch.ends if ends[end] == 1 and end not in between}
        # With no mileposts to check, a namesake at one of two dead ends may be the junction.
        far = dead_ends & {namesake} if branch.low is not None or len(dead_ends) == 1 else set()
        joined = {station for stretch in stretches if stretch & far for station in stretch if station not in ends}
        off_table = {namesake} if namesake and namesake not in ends else set()
        branch.stations = (branch.stations | far | joined | off_table) - main
