"""The numbering styles of numbering.toml: where a rule opens, and which rules a text cites."""

import re
from dataclasses import dataclass
from functools import cache

from loaders.errors import RailkgError
from loaders.knowledge import load
from loaders.records import Series
from loaders.structure.numbering import normalise, ordinal


@dataclass(frozen=True, slots=True)
class Style:
    name: str
    pattern: re.Pattern[str]
    trust: str
    series: Series | None
    air_brake: range
    captioned: bool
    beside: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Opening:
    """The numbers at the head of a rule."""

    style: Style
    numbers: tuple[str, ...]
    length: int  # of the numbers with their label and punctuation

    @property
    def ordinal(self) -> int:
        return ordinal(self.numbers[0]) or 0


def expand(pattern: str) -> str:
    """A pattern with each {name} replaced by that part of numbering.toml."""
    parts: dict[str, str] = load("numbering")["parts"]
    return re.sub(r"\{([a-z_]+)\}", lambda name: expand(parts[name[1]]), pattern)


@cache
def styles() -> tuple[Style, ...]:
    try:
        return tuple(
            Style(
                name=entry["name"],
                pattern=_opening_pattern(entry["opening"]),
                trust=entry.get("trust", "always"),
                series=entry.get("series"),
                air_brake=range(entry["air_brake"][0], entry["air_brake"][1] + 1) if "air_brake" in entry else range(0),
                captioned=entry.get("captioned", False),
                beside=tuple(entry.get("beside", ())),
            )
            for entry in load("numbering")["style"]
        )
    except (KeyError, re.error) as error:
        raise RailkgError(f"A style in numbering.toml is incomplete or malformed: {error}") from error


def _opening_pattern(written: str) -> re.Pattern[str]:
    pattern = re.compile(expand(written))
    if "numbers" not in pattern.groupindex:
        raise KeyError("numbers")
    return pattern


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(expand(pattern))


def split_numbers(printed: str) -> tuple[str, ...]:
    """Each number of a printed list such as "12, 12 (A) and S-14"."""
    return tuple(number.strip() for number in _compiled("{and}").split(printed))


def openings(text: str) -> list[Opening]:
    """Each way in which the text could be the first line of a rule, in the order of the styles."""
    matches = ((style, style.pattern.match(text)) for style in styles())
    return [Opening(style, split_numbers(match["numbers"]), match.end()) for style, match in matches if match]


# After the singular only a close relative follows, as in "Rule 12 or 12 (A)": "Rule 12, 40 cars" cites one rule.
CITATION = (
    r"(?:\b(?:Rules|RULES|Items)|§§) ?(?P<several>{numbers})"
    r"|(?:\b(?:Rule|RULE|Item|GCOR)|§) ?(?P<one>{number}(?: (?:and|or) {prefix}{figures}(?:{letter}|{bracket})){0,4})"
)


def citations(text: str) -> list[re.Match[str]]:
    """Each place where the text names rules by number."""
    return list(_compiled(CITATION).finditer(text))


def numbers_in(citation: re.Match[str]) -> tuple[str, ...]:
    return split_numbers(citation["several"] or citation["one"])


def cited_numbers(text: str, own: tuple[str, ...] = ()) -> tuple[str, ...]:
    """The numbers of the rules that the text names, apart from `own`, each once and as first printed."""
    first_printed: dict[str, str] = {}
    for citation in citations(text):
        for number in numbers_in(citation):
            first_printed.setdefault(normalise(number), number)
    excluded = {normalise(number) for number in own}
    return tuple(number for spelling, number in first_printed.items() if spelling not in excluded)
