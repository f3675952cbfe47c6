"""Finding subdivisions and branches in a text."""

import re
from functools import lru_cache

from loaders.fact import PlaceKind
from loaders.places.names import plain, vocabulary

_WORD = r"(?:[A-Z][A-Za-z]{1,24}(?:-[A-Z][A-Za-z]{1,24})?|St\.|\d{1,2}(?:st|nd|rd|th))"
_NAME = rf"{_WORD}(?: {_WORD}){{0,3}}"
_AND = r",? (?:and|or|AND|OR) |, "
_KIND = r"(?i:(?P<branch>branch(?:es)?|br\.)|(?P<subdivision>sub-? ?divisions?))(?![a-z])"
_KINDS = re.compile(rf"(?:(?<= )|(?<=[A-Z])(?=BRANCH)){_KIND}")
_ONE_NAME = re.compile(rf"\b{_NAME} ?$")
_SEVERAL_NAMES = re.compile(rf"\b{_NAME}(?:(?:{_AND}){_NAME}){{0,9}} ?$")
_REACH = 160  # characters before the word "Branches" that may hold the names
_ORDINAL = re.compile(r"first|second|third|\w+th")


def find_lines(text: str) -> list[str]:
    """Each line named, in the form "Borax Branch". "Borax and Niter Branches" names two."""
    lower = text.lower()
    if "br" not in lower and "sub" not in lower:
        return []
    found = []
    for kind in _KINDS.finditer(text):
        pattern = _SEVERAL_NAMES if kind[0].lower().endswith("s") else _ONE_NAME
        names = pattern.search(text[max(0, kind.start() - _REACH) : kind.start()])
        # "First and Second Subdivision branches" names no branch.
        if names and not (kind[0].islower() and names[0].rstrip().endswith("Subdivision")):
            word = "Branch" if kind["branch"] else "Subdivision"
            found += [f"{name} {word}" for listed in re.split(_AND, names[0]) if (name := _proper(listed))]
    return found


@lru_cache(maxsize=4096)
def line_key(name: str) -> str:
    """The same for "Alkali-Borax Branch" and "BORAX-ALKALI BRANCH"."""
    return " ".join(sorted(re.findall(r"\w+", name.lower())))


def kind_of_line(name: str) -> PlaceKind:
    return "branch" if name.lower().endswith(("branch", "spur")) else "subdivision"


def _proper(listed: str) -> str:
    """What is left of "On Borax" or "RULES FIRST" without the words that are no part of a name."""
    stops = vocabulary("openers", "terms", "features")
    kept: list[str] = []
    for word in listed.split():
        if plain(word) in stops and word != "St." and not _ORDINAL.fullmatch(plain(word)):
            kept.clear()
        else:
            kept.append(word.title() if word.isupper() else word)
    return " ".join(kept)
