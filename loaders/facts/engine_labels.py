"""Engine classes and engine numbers, as cells and sentences list them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from loaders.fact import Bound
from loaders.knowledge import load
from loaders.phrases import any_name

Ranges = tuple[tuple[int, int], ...]

# "K-2 to 9000" is a misread, not thousands of classes.
_LONGEST_RUN = 40

_AND = r"(?: ?[,;] ?(?:(?:and|or) )?| (?:and|or|&) )"
_THROUGH = r"(?: (?:to|through|thru) | ?[-–] ?)"
_NUMBER = r"(?<![\d.])\d{1,7}(?!\.?\d)"
_RANGE = re.compile(rf"({_NUMBER})(?:{_THROUGH}({_NUMBER})| and ({_NUMBER}),? incl)?")
_NUMBER_LIST = rf"{_NUMBER}(?:-?[A-Z]\b)?(?:(?:{_AND}|{_THROUGH}){_NUMBER}(?:-?[A-Z]\b)?){{0,99}}(?:,? incl)?"

_FAMILY = r"(?:[A-Z]{1,3}|[A-Z][a-z])"
_MODEL = r"\d{1,3}(?!\.?\d)(?:-?[A-Z]{1,2}\b|[a-z]{1,2}\b)?"
_CODE = re.compile(
    rf"(?<![\w.&'-])(?P<family>{_FAMILY})"
    rf"(?:(?P<joint>[- ]?)(?P<models>{_MODEL}(?:(?:{_AND}| to ){_MODEL}){{0,40}})|(?![\w&'-]|\. ?[A-Z&]))"
)
_WHEELS = re.compile(r"(?<![\d.-])[0246](?:-(?:1[02]|[2468])){1,2}-[0246](?![\d-])")
_SERIES = re.compile(rf"(?<![\w.-])(\d{{2,4}}(?:{_AND}\d{{2,4}}){{0,20}})[ -](?:class|series)\b(?! car)", re.I)
_BETWEEN_CODES = re.compile(rf"(?: \([^()]{{0,60}}\))?(?:{_AND}| )")
_CLASS_AFTER = re.compile(r" (?:class|type)", re.I)
_ENGINE_AFTER = re.compile(r" (?:(?:diesel|road|steam|switch) ){0,2}(?:engine|unit|locomotive)", re.I)
_CLASS_BEFORE = re.compile(r"(?<!-)\bclass(?:es)? $|\bunit $", re.I)
_NAMED_CLASS = re.compile(r"\b[Cc]lass ([A-Z]{1,2}-\d{1,2}-[A-Z0-9]{1,2})\b")
_NUMBERED = re.compile(
    rf"\b(?:engines?|engs?\.|units?|locomotives?|diesels?)(?: (?:numbers?|nos?\.))? ({_NUMBER_LIST})"
    r"(?![ ,]?(?:\d|feet|ft|mph|miles|pounds|lbs|class|cars|tons))",
    re.I,
)
_BRACKETED = re.compile(rf"\(({_NUMBER_LIST})\)")
_BARE_NUMBERS = re.compile(rf" ?({_NUMBER_LIST})(?:usive|\.)?(?=$|[,;.)]| must| may)")
_OWNER = re.compile(r"([A-Z][A-Z&. ]{1,14}(?: ?Ry\.?)?): ")
_EXCEPT = re.compile(r"\b(?:except(?:ing)?|other than)\b:?", re.I)
_ALL = re.compile(r"^all[,.: ]*$|\b(?:all|any) (?:engines?|locomotives?|classes)\b|\bengines of any class", re.I)
_BOUNDS: tuple[tuple[Bound, re.Pattern[str]], ...] = (
    ("unlisted", re.compile(r"\bnot (?:otherwise )?(?:listed|shown)\b|^all others?\b", re.I)),
    ("and_heavier", re.compile(r"\b(?:and|or) (?:heavier|larger)\b(?! than)", re.I)),
    ("heavier_than", re.compile(r"\b(?:heavier|larger) than\b", re.I)),
)


@dataclass(frozen=True, slots=True)
class Engines:
    """The engines that some words are about. False when they name none."""

    labels: tuple[str, ...] = ()
    numbers: Ranges = ()
    bound: Bound | None = None
    excepted_labels: tuple[str, ...] = ()
    excepted_numbers: Ranges = ()
    owner: str | None = None  # another railroad's mark, as printed

    def __bool__(self) -> bool:
        return self.bound is not None

    def as_fields(self) -> dict[str, Any]:
        """Under the names that a fact gives them."""
        return {
            "engines": self.labels,
            "engine_numbers": self.numbers,
            "bound": self.bound,
            "excepted_engines": self.excepted_labels,
            "excepted_numbers": self.excepted_numbers,
        }


def read_numbers(text: str) -> Ranges:
    """Every number or run of numbers: "11, 14 to 19" gives (11, 11) and (14, 19)."""
    ranges = []
    for match in _RANGE.finditer(text):
        first, last = match[1], match[2] or match[3] or match[1]
        if len(last) < len(first):  # "4410-19" ends at 4419
            last = first[: -len(last)] + last
        low, high = sorted((int(first), int(last)))
        ranges.append((low, high))
    return tuple(dict.fromkeys(ranges))


def read_car_numbers(text: str) -> Ranges:
    """As `read_numbers`, but "the 41000 series" is the whole thousand."""
    is_series = "series" in text
    return tuple((a, b + 999 * (is_series and a == b and a % 1000 == 0)) for a, b in read_numbers(text))


def read_engine_list(cell: str) -> Engines:
    """Read a cell that is known to list engines, where a bare "K" is a class."""
    cell = " ".join(cell.split())
    owner = _OWNER.match(cell)
    if owner and owner[1].upper() != "ALL":
        return _read(cell[owner.end() :], listing=True, owner=owner[1])
    return _read(cell, listing=True)


def find_engines(sentence: str) -> Engines:
    """Find the engines in running text, where a code counts only beside a word such as "class"."""
    return _read(" ".join(sentence.split()), listing=False)


@lru_cache(maxsize=4096)
def _read(text: str, *, listing: bool, owner: str | None = None) -> Engines:
    subject, exception = [*_EXCEPT.split(text, maxsplit=1), ""][:2]
    labels, numbers = _labels(subject, listing), _numbers(subject, listing)
    excepted_labels, excepted_numbers = _labels(exception, listing), _numbers(exception, listing=True)
    bound = next((bound for bound, words in _BOUNDS if words.search(subject)), None)
    if labels or numbers:
        return Engines(labels, numbers, bound or "listed", excepted_labels, excepted_numbers, owner)
    if _ALL.search(subject):
        if bound is None and (excepted_labels or excepted_numbers):
            return Engines(excepted_labels, excepted_numbers, "all_except", owner=owner)
        return Engines(bound=bound or "all", owner=owner)
    return Engines(bound=bound if listing and bound == "unlisted" else None)


def _numbers(text: str, listing: bool) -> Ranges:
    lists = _NUMBERED.findall(text)
    if listing:
        lists += _BRACKETED.findall(text)
        if bare := _BARE_NUMBERS.match(text):
            lists.append(bare[1])
    return read_numbers(", ".join(lists))


def _labels(text: str, listing: bool) -> tuple[str, ...]:
    found = [(match.start(), match[0]) for match in _WHEELS.finditer(text)]
    found += [(match.start(1), match[1]) for match in _NAMED_CLASS.finditer(text)]
    for match in _SERIES.finditer(text):
        found += [(match.start(), f"{number} class") for number in re.findall(r"\d+", match[1])]
    found += _type_names(text, listing)
    found += _codes(_NAMED_CLASS.sub(lambda match: " " * len(match[0]), text), listing)
    return tuple(dict.fromkeys(label for _, label in sorted(found, key=lambda pair: pair[0])))


@cache
def _type_pattern() -> re.Pattern[str]:
    known = load("engines")
    kinds, types = any_name(known["kinds"]), any_name(known["types"])
    return re.compile(rf"\b(?:(?P<kind>(?:{kinds}) (?:engine|locomotive))s?|(?P<type>{types}))\b", re.I)


def _type_names(text: str, listing: bool) -> Iterator[tuple[int, str]]:
    doubtful = {name.lower() for name in load("engines")["doubtful_types"]}
    for match in _type_pattern().finditer(text):
        name = match["kind"] or match["type"]
        if listing or name.lower() not in doubtful or _CLASS_AFTER.match(text, match.end()):
            yield match.start(), name


def _codes(text: str, listing: bool) -> Iterator[tuple[int, str]]:
    for run in _runs_of_codes(text):
        start, end = run[0].start(), run[-1].end()
        numbered = any(code["models"] for code in run)
        introduced = _CLASS_BEFORE.search(text, max(0, start - 24), start)
        if listing or _CLASS_AFTER.match(text, end) or (numbered and (introduced or _ENGINE_AFTER.match(text, end))):
            yield from ((code.start(), label) for code in run for label in _expand(code))


def _runs_of_codes(text: str) -> list[list[re.Match[str]]]:
    not_classes = load("engines")["not_classes"]
    runs: list[list[re.Match[str]]] = []
    for code in _CODE.finditer(text):
        if code["family"] in not_classes:
            continue
        if runs and _BETWEEN_CODES.fullmatch(text, runs[-1][-1].end(), code.start()):
            runs[-1].append(code)
        else:
            runs.append([code])
    return runs


def _expand(code: re.Match[str]) -> list[str]:
    """ "K-2, 4 to 6" is K-2, K-4, K-5 and K-6."""
    if not code["models"]:
        return [code["family"]]
    models: list[str] = []
    for item in re.split(_AND, code["models"]):
        ends = item.split(" to ")
        if len(ends) == 2 and all(map(str.isdecimal, ends)) and 0 < int(ends[1]) - int(ends[0]) <= _LONGEST_RUN:
            ends = [str(model) for model in range(int(ends[0]), int(ends[1]) + 1)]
        models += ends
    return [f"{code['family']}{code['joint']}{model}" for model in models]
