"""The settings in which a capitalised name is that of a station."""

import re
from collections import deque
from collections.abc import Collection, Iterator

from loaders import phrases
from loaders.places.names import could_be_station, key, plain, runs, vocabulary

# A text is reduced to its outline, with NAME for each possible station and OTHER for each other proper name.
NAME, OTHER = "\ue000", "\ue001"
_FEATURE = (
    r"spur|track|line|(?:\w+ )?lead\b|branch|sub|street|cross|tunnel|mine|trestle|underpass"
    r"|class|type|indication|aspect"
)
# Also not a firm ("Alkali & Sons"), a numbered bridge, or half of a word that a line's end has split.
_NOT_A_FEATURE = rf"(?! (?:{_FEATURE})| ?&| \d+\.\d|-(?: |$))"
_N = rf"{NAME}{_NOT_A_FEATURE}"
_MILEPOST = rf"{phrases.MILEPOST_MARK} ?-?[\d.]+"
_MILEPOST_MARK = re.compile(phrases.MILEPOST_MARK)
_POINT = rf"(?:{_N}|{_MILEPOST})"
_AND = r"(?:,? and |,? or |, )"
_SERIES = rf"{_N}(?:{_AND}{_N}){{0,12}}"
_RULE_NUMBER = r"(?:(?i:rules?) [^.:]{1,30}[.:] |[\w-]{1,6}(?: ?\(\w\))?\. |\(\w\) )"

_IN_PROSE = re.compile(
    rf"\b[Bb]etween {_POINT} and {_POINT}"
    rf"|\b(?:[Aa]t|[Nn]ear|including|[Aa]rriving|[Dd]eparting|[Ll]eaving|[Oo]riginating) {_SERIES}(?! and {OTHER})"
    rf"|\b(?i:east|west|north|south) of {_N}"
    rf"|(?:{_N}|{_MILEPOST}) to {_POINT}"
    rf"|{NAME}[,.]? \(?{_MILEPOST}|^{NAME}, {OTHER} {_MILEPOST}"
    rf"|^{_RULE_NUMBER}?{_N}(?:(?: and |-){NAME})?[.:](?= \S)"
)
_VIA = re.compile(rf"\bvia {_SERIES}(?! and {OTHER}| {OTHER})")
_BETWEEN = re.compile(rf"\b[Bb]etween {_N} and {_N}")
_IN_CELL = re.compile(
    rf"^{NAME}(?:-| and ){NAME}(?= via|$|\W{{0,3}}[\d(])|\d\W{{0,2}}\({NAME}[,)]|^\({NAME}\) ?\d"
    rf"|^{NAME}, (?:[a-z]+ ){{0,3}}(?:siding|turnout|switch)"
)
_IN_LOCATION = re.compile(rf"^[\W\d]{{0,12}}{_SERIES}(?= ?$| ?[–—.:,(]|-\S| (?:No|Over|At|On|All)\b)")
_BEFORE_DASH = re.compile(rf"(?:^|; ){NAME} ?—")
_ANY = re.compile(_N)
_FUSED = re.compile(rf"(?<={NAME} to ){NAME}(?= to {NAME})")
_AFTER_COMMA = re.compile(rf"(?:siding|track|switch|detector|\d), {NAME}\W{{0,3}}$")
_JOINED = re.compile(rf"(?<!-){_N}(?:(?:{_AND}| to |-(?={NAME}, including)){_N}){{1,20}}")
_SHOUTED = re.compile(r"\b[A-Z]{3,}\b")
_HEADED_STRETCH = re.compile(r"(?:WARD|BOUND),? ([A-Z. ]{3,40}?) TO ([A-Z. ]{3,40}?)(?= VIA | ON | ?[:(]|$)")
_BARE_STRETCH = re.compile(r"^([A-Z. ]{3,40}?) TO ([A-Z. ]{3,40}?):")


class Reduced:
    """A text with its proper names taken out, so that patterns see only their setting."""

    def __init__(self, text: str) -> None:
        self._names: dict[int, str] = {}
        pieces = []
        position = removed = 0
        for start, end in _proper_names(text):
            is_name = could_be_station(text[start:end])
            if is_name:
                self._names[start - removed] = text[start:end]
            pieces += [text[position:start], NAME if is_name else OTHER]
            position, removed = end, removed + end - start - 1
        self.text = "".join((*pieces, text[position:]))

    def groups(self, pattern: re.Pattern[str]) -> Iterator[list[str]]:
        """The names within each match."""
        for match in pattern.finditer(self.text) if self._names else ():
            yield [self._names[at] for at in range(*match.span()) if at in self._names]

    def all_names(self) -> list[str]:
        return self.names(_ANY)

    def names(self, *patterns: re.Pattern[str]) -> list[str]:
        if not self._names:
            return []
        return [name for pattern in patterns for group in self.groups(pattern) for name in group]


def _proper_names(text: str) -> Iterator[tuple[int, int]]:
    if not runs(text):
        return
    marks = _MILEPOST_MARK.finditer(text) if "P" in text or "post" in text else ()
    marked = {at for mark in marks for at in range(*mark.span())}
    for run in runs(text):
        words = deque(word for word in run if word.start() not in marked)
        while words and (plain(words[0][0]) in vocabulary("openers") or _is_term(words)):
            words.popleft()
        while words and len(words[-1][0]) > 1 and plain(words[-1][0]) in vocabulary("openers"):
            words.pop()
        if words:
            yield words[0].start(), words[-1].end()


def _is_term(words: deque[re.Match[str]]) -> bool:
    """A lone "RULE" or "East" stays in the text, for the patterns to see."""
    return len(words) == 1 and plain(words[0][0]) in ("rule", "rules", "east", "west", "north", "south")


def in_prose(text: Reduced) -> list[str]:
    return text.names(_IN_PROSE)


def on_route(text: Reduced) -> list[str]:
    """The names after "via", which may be those of stations or of lines."""
    return text.names(_VIA)


def between(text: Reduced) -> list[str]:
    return text.names(_BETWEEN)


def in_cell(text: Reduced) -> list[str]:
    return text.names(_IN_CELL, _BEFORE_DASH, _AFTER_COMMA)


def in_location(text: Reduced) -> list[str]:
    """The names that open a cell under a header such as "Location"."""
    return text.names(_IN_LOCATION)


def fused(text: Reduced) -> list[str]:
    """The "Borax Niter" of "Alkali to Borax Niter to Soda": two stretches in one header."""
    return [name for name in text.names(_FUSED) if " " in name]


def in_capitals(text: str) -> list[str]:
    """The ends of "EASTWARD, ALKALI TO BORAX"."""
    if not _SHOUTED.search(text):
        return []
    ends = (
        end.title() for pattern in (_HEADED_STRETCH, _BARE_STRETCH) for pair in pattern.findall(text) for end in pair
    )
    return [end for end in ends if could_be_station(end)]


def beside_known(text: Reduced, known: Collection[str]) -> list[str]:
    """The names in a series of which a good part are known stations: "Alkali, Borax or Niter"."""
    series = (group for group in text.groups(_JOINED) if 3 * sum(key(name) in known for name in group) >= len(group))
    return [name for group in series for name in group]
