"""Names that a scanner has run together or cut short."""

from loaders.places.names import could_be_station, key, vocabulary, word_key, words_of
from loaders.places.spellings import Sightings

_ROUNDS = 8  # each half that is learned can part another name
_PARTS_OF_A_STATION = {"depot", "station", "unionstation", "uniondepot", "siding", "southyard", "northyard"}


def split_compounds(names: set[str], fused: set[str]) -> set[str]:
    """Take apart "Alkali Borax" where both are stations, and each name in `fused`, which is known to be two."""
    names = names - fused
    pending = sorted(fused)
    for _ in range(min(len(pending), _ROUNDS)):
        known = {key(name) for name in names}
        halves = {name: _halves(name, known) for name in pending}
        names |= {half for found in halves.values() for half in found}
        pending = [name for name in pending if not halves[name]]
    known = {key(name) for name in names}
    return {part for name in names for part in _parts(name, known)}


def _halves(name: str, known: set[str]) -> tuple[str, ...]:
    words = name.split()
    cuts = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words))]
    if key(name) in known:
        return (name,)
    return next((cut for cut in cuts if len(cuts) == 1 or known.intersection(map(key, cut))), ())


def _parts(name: str, known: set[str]) -> list[str]:
    """A name that begins with one station and ends with another has a third between them, or nothing."""
    words = name.split()
    ends = known | _PARTS_OF_A_STATION
    for first in range(len(words) - 1, 0, -1):
        for last in range(first, len(words)):
            if key(" ".join(words[:first])) in known and key(" ".join(words[last:])) in ends:
                middle = " ".join(words[first:last])
                return [middle] if could_be_station(middle) else []
    return [name]


def without_fragments(seen: dict[str, Sightings]) -> dict[str, Sightings]:
    """Drop a "Dry" that stands once, at the end of a line, in a book that has a Dry Wells."""
    ordinary = vocabulary("modifiers")
    longer = (words_of(next(iter(sightings.printed))) for sightings in seen.values())
    pieces = {word for words in longer if len(words) > 1 and word_key(words[-1]) not in ordinary for word in words[:1]}
    return {name: sightings for name, sightings in seen.items() if name not in pieces or len(sightings.passages) > 1}
