"""The two ends of a stretch, read from its wording alone: a rating table names stations found nowhere else."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

_DIRECTION_FIRST = re.compile(r"^(?:east|west|north|south)(?:ward|bound)[,:]? ", re.I)
_ROUTE = re.compile(r",? (?:via|on) ", re.I)
_BRACKETS = re.compile(r" ?\([^()]*\)")
_NAME = re.compile(r"[A-Z][\w.'’&-]*(?: (?:[A-Z\d][\w.'’&-]*|of|de|del|la)){0,5}")
_JOINTS = (
    (re.compile(r" to ", re.I), True),
    (re.compile(r" (?:and|&) ", re.I), False),
    (re.compile(r" ?[-–—] ?"), False),
)


class Stretch(NamedTuple):
    start: str
    end: str
    one_way: bool

    @property
    def ends(self) -> tuple[str, str]:
        return self.start, self.end


@lru_cache(maxsize=1024)
def read_stretch(text: str) -> Stretch | None:
    """ "Alkali to Borax", "Between Alkali and Borax" or "Alkali-Borax via Cinder"."""
    text = _ROUTE.split(_DIRECTION_FIRST.sub("", _BRACKETS.sub("", text)))[0]
    text = re.sub(r"^(?:between|from) ", "", text, flags=re.I).rstrip(":,; ")
    for joint, one_way in _JOINTS:
        ends = [_without_full_stop(end) for end in joint.split(text)]
        if len(ends) == 2 and all(_NAME.fullmatch(end) for end in ends):
            return Stretch(ends[0], ends[1], one_way)
    return None


def route(text: str) -> str | None:
    """What follows "via"."""
    via = re.search(r"\bvia (.+)", text, re.I)
    return via[1].rstrip(".:") if via else None


def _without_full_stop(name: str) -> str:
    return name if re.search(r"\b(?:Jct|Mtn|Spgs|St|Co)\.$", name, re.I) else name.rstrip(".")


def read_stretches(text: str, is_station: Callable[[str], bool]) -> list[Stretch]:
    """The stretches of a header that stacks several: "Alkali to Dry Wells Borax to Cinder"."""
    parts = text.split(" to ")
    if len(parts) < 3:
        return [stretch] if (stretch := read_stretch(text)) else []
    names = [parts[0]]
    for part in parts[1:-1]:
        names += _two_names(part, is_station)
    names.append(parts[-1])
    pairs = zip(names[::2], names[1::2], strict=True)
    return [Stretch(start, end, True) for start, end in pairs if _NAME.fullmatch(start) and _NAME.fullmatch(end)]


def _two_names(text: str, is_station: Callable[[str], bool]) -> tuple[str, str]:
    words = text.split()[:12]
    cuts = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words))]
    # One name alone, as in "Alkali to Borax to Cinder", ends one stretch and starts the next.
    if not cuts or (is_station(text) and not any(all(map(is_station, cut)) for cut in cuts)):
        return text, text
    return max(cuts, key=lambda cut: sum(len(name) for name in cut if is_station(name)))
