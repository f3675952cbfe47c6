"""The phrases that recur in every kind of rule and table: mileposts, directions, trains, stretches and numbers."""

import re
from collections.abc import Iterable
from functools import lru_cache

from loaders.fact import Direction, Train

_FIGURE = r"\d{1,4}(?:\.\d{1,3})?(?![\d,]\d)"
# Scanners read the zero of "M.P. 0.5" as a letter: "M.P.O. 5".
_MISREAD_ZERO = re.compile(r"\b(M\.? ?P\.?) ?O\. ?(?=\d)")
# The "MP" of "20 MPH 80" is no mark.
MILEPOST_MARK = r"(?:\bM\.? ?P(?!\.?H)\.?(?:'?s\.?)?|\b[Mm]ile ?[Pp]osts?|\bMILE ?POSTS?)"
# "M.P. 4 to 15 MPH" and "MP 4 and 2 miles east" name one milepost.
_NOT_A_QUANTITY = r"(?!\.?\d| ?(?:MPH|M\.P\.H|miles?|feet|ft|cars?|tons?|poles?)\b)"
_LINE_LETTER = r"(?:[A-Z]{1,2}-? ?)?"
MILEPOST = re.compile(
    rf"{MILEPOST_MARK}[- ]{{0,2}}{_LINE_LETTER}({_FIGURE})(?:(?: to | and | ?[-–] ?)({_FIGURE}){_NOT_A_QUANTITY})?"
)
_BARE_MILEPOST = re.compile(r"(?<![\d.,])\d{1,4}\.\d{1,3}(?!\d)")

_BRIDGE_NUMBER = re.compile(r"\bBridge (?:No\. )?(\d{1,4}\.\d{1,3})\b")

DIRECTION = re.compile(r"\b(east|west|north|south)(?:wards?|bound|wardly)\b", re.I)
_DIRECTIONS: dict[str, Direction] = {"east": "eastward", "west": "westward", "north": "northward", "south": "southward"}

_TRAINS: dict[Train, re.Pattern[str]] = {
    "streamliner": re.compile(r"\bstream-? ?line[rd]?s?\b|\bstr\b", re.I),
    "passenger": re.compile(r"\bpassenger\b|\bpsgr?\b", re.I),
    "freight": re.compile(r"\bfreight\b|\bfrts?\b", re.I),
    "mixed": re.compile(r"\bmixed\b", re.I),
    "light_engine": re.compile(r"\blight (?:engines?|locomotives?)\b|\bengines? running light\b", re.I),
}

_UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_SMALL = {word: n for n, word in enumerate(f"{_UNITS} seventeen eighteen nineteen".split())}
_TENS_WORDS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_WORDS = _SMALL | {word: 10 * n for n, word in enumerate(_TENS_WORDS, 2)}
_SCALES = {"hundred": 100, "thousand": 1000}
_WORD = "|".join(sorted(_WORDS, key=len, reverse=True))
_IN_FIGURES = r"(?<![\d.,])(?:\d{1,3}(?:,\d{3}){1,3}|\d{1,9})(?:\.\d{1,4})?(?!\d)"
# For use inside other patterns; it captures nothing. Pass what it matches to `number`.
NUMBER = rf"(?:{_IN_FIGURES}|\b(?i:(?:{_WORD})(?:[- ](?:{_WORD}|hundred|thousand)){{0,4}})\b)"

_SENTENCE_END = re.compile(r"[.?!][\"”)]? +(?=[\"“(]?[A-Z])")
_ABBREVIATED = re.compile(
    r"(?:\b[A-Z]|\b(?:Nos?|St|Sts|Ave|Jct|Jet|Co|Cos|Mt|Ft|Ry|RR|Bros|Inc|Corp|Ds|Fig|Mfg|Dept|Supt|Br|Sub|Pt|vs|viz))\.$"
)


@lru_cache(maxsize=4096)
def mileposts(text: str, *, bare: bool = False) -> tuple[float, ...]:
    """The mileposts in printed order. With `bare`, as under a milepost header, a decimal needs no "M.P." before it."""
    if "O." in text:
        text = _MISREAD_ZERO.sub(r"\1 0.", text)
    found = {match.start(n): float(match[n]) for match in MILEPOST.finditer(text) for n in (1, 2) if match[n]}
    if bare:
        found |= {match.start(): float(match[0]) for match in _BARE_MILEPOST.finditer(text)}
        if not found and re.fullmatch(r"\d{1,4}", text.strip()):
            return (float(text),)
    return tuple(found[start] for start in sorted(found))


def bridge_mileposts(text: str) -> tuple[float, ...]:
    """A bridge is numbered by its milepost."""
    return tuple(map(float, _BRIDGE_NUMBER.findall(text)))


def any_name(names: Iterable[str]) -> str:
    """A pattern for the longest of some names that fits. A space in a name also matches a hyphen."""
    return "|".join(re.escape(name).replace(r"\ ", "[ -]") for name in sorted(names, key=len, reverse=True))


@lru_cache(maxsize=4096)
def directions(text: str) -> tuple[Direction, ...]:
    """Each direction of travel named, in printed order. The "east" of "east switch" is none."""
    return tuple(dict.fromkeys(_DIRECTIONS[word.lower()] for word in DIRECTION.findall(text)))


def direction(text: str) -> Direction | None:
    """The direction of travel, when just one is named."""
    named = directions(text)
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=4096)
def trains(text: str) -> tuple[Train, ...]:
    """The kinds of train named."""
    return tuple(train for train, pattern in _TRAINS.items() if pattern.search(text))


def number(text: str) -> int | float | None:
    """The value of "1,250", "2.5" or "twenty-five"; None for anything else."""
    text = text.strip().lower()
    if re.fullmatch(_IN_FIGURES, text):
        return float(text.replace(",", "")) if "." in text else int(text.replace(",", ""))
    total = part = 0
    for word in re.split(r"[- ]", text):
        if word in _WORDS:
            part += _WORDS[word]
        elif word == "hundred" and part:
            part *= _SCALES[word]
        elif word == "thousand" and part:
            total, part = total + part * _SCALES[word], 0
        else:
            return None
    return total + part


def sentences(text: str) -> list[str]:
    """A paragraph's sentences. The stop of an initial or of "No." or "Jct." ends none."""
    found = []
    start = 0
    for gap in _SENTENCE_END.finditer(text):
        if not _ABBREVIATED.search(text[max(start, gap.start() - 5) : gap.start() + 1]):
            found.append(text[start : gap.end()].strip())
            start = gap.end()
    return [sentence for sentence in (*found, text[start:].strip()) if sentence]
