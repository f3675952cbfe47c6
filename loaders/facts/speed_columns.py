"""Which columns of a table hold speeds, and what each header says of them."""

import re
from dataclasses import replace
from functools import lru_cache

from loaders import phrases
from loaders.fact import Fact, Train
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines, read_engine_list
from loaders.facts.speed_scope import joined, nouns, running_in, says_more, trains_in, with_engines
from loaders.knowledge import load
from loaders.records import Table
from loaders.tables.lookup import whole_number

MPH = r"MPH|M\. ?P\. ?H\.?|miles (?:per|an) hour"
_FASTEST = 150
_SPEED = re.compile(rf"\bspeeds?\b|{MPH}|\bterritory\b|not exceeding", re.I)
_OTHER_FIGURE = re.compile(
    r"\b(?:length|cars|tons|numbers?|no\.|units?|reading|signals?|axles?|weight|degrees?|capacity|mile ?post)(?!\w)"
    r"|\bM\.? ?P\b(?!\.? ?H)",
    re.I,
)
_COLUMN = re.compile(r"\bColumn (\w{1,2})\b")
_DESIGNATION = re.compile(
    r"(?:designation|term|heading) [\"“](?P<header>[^\"”]{2,20})[\"”] includes (?P<trains>[^\"“]{5,200})"
)
_COLUMN_FOR = re.compile(
    r"\b(?P<header>Column \w{1,2})(?: speeds?)? (?:appl(?:y|ies) to|governs?|(?:is|are) for) "
    r"(?P<trains>[^;.]{5,120}?)(?=Column|[;.]|$)"
)
_WITH_TRAIN: tuple[Train, ...] = ("streamliner", "passenger", "freight", "mixed")


def speed_in(text: str) -> int | None:
    value = whole_number(text, MPH)
    return value if value and value <= _FASTEST else None


def speed_columns(table: Table) -> list[int]:
    about_speed = bool(_SPEED.search(" ".join((table.caption, *table.columns))))
    by_column: list[list[str]] = [[] for _ in table.columns]
    for cell in (cell for row in table.rows for cell in row.cells):
        by_column[cell.column].append(cell.text)
    columns = []
    for column, (header, texts) in enumerate(zip(table.columns, by_column, strict=True)):
        speeds = [text for text in texts if speed_in(text)]
        in_mph = any(not text.isdigit() and re.search(MPH, text, re.I) for text in speeds)
        lowest = header.split(" / ")[-1]
        of_speeds = re.search(MPH, lowest, re.I) or not _OTHER_FIGURE.search(lowest)
        fits = about_speed and 2 * len(speeds) > len(texts) and of_speeds
        if column and (in_mph or fits):
            columns.append(column)
    return columns


def column_meanings(context: Context) -> dict[str, tuple[Train, ...]]:
    """The trains that the book's text puts under a header such as "Frt." or "Column 2"."""
    meanings: dict[str, tuple[Train, ...]] = {}
    for paragraph in context.paragraphs:
        for stated in (*_DESIGNATION.finditer(paragraph.text), *_COLUMN_FOR.finditer(paragraph.text)):
            meanings[_stem(stated["header"])] = trains_in(phrases.sentences(stated["trains"])[0])
    return meanings


def _stem(header: str) -> str:
    return header.lower() if _COLUMN.fullmatch(header) else header[:3].lower()


def with_header(fact: Fact, header: str, meanings: dict[str, tuple[Train, ...]]) -> Fact:
    """Add what a column's header says. A row that names its own trains is narrower than its column."""
    tiers = header.split(" / ")
    trains = next((meanings[_stem(tier)] for tier in tiers if meanings.get(_stem(tier))), _trains(header))
    number = _COLUMN.search(header)
    fact = replace(
        fact,
        details=(*fact.details, ("column", number[1])) if number else fact.details,
        trains=fact.trains or trains,
        running=running_in(header) or fact.running,
        direction=fact.direction or phrases.direction(header),
    )
    for tier in tiers:
        words = _without_speed_words(tier)
        if not words or _COLUMN.search(tier) or tier.isdigit():
            continue
        if nouns("tracks").search(words) or words.lower() == "main":
            fact = replace(fact, track=joined(fact.track, words.lower()))
        elif _trains(tier) or running_in(tier) or phrases.directions(tier) or _stem(tier) in meanings:
            continue
        elif engines := read_engine_list(tier) if tier is not tiers[0] else find_engines(tier):
            fact = with_engines(fact, engines)
        elif says_more(words):
            fact = replace(fact, condition=joined(fact.condition, words.lower()))
    return fact


@lru_cache(maxsize=256)
def _without_speed_words(tier: str) -> str:
    fillers = load("speeds")["header_fillers"].split()
    return " ".join(word for word in re.sub(MPH, "", tier).split() if word.lower().strip(".:()") not in fillers)


@lru_cache(maxsize=256)
def _trains(header: str) -> tuple[Train, ...]:
    with_train, light = re.search(r"\bwith train\b", header, re.I), re.search(r"\blight\b", header, re.I)
    if with_train:
        return () if light else _WITH_TRAIN
    if re.search(r"\b(?:all )?other trains\b", header, re.I):
        return ("freight", "mixed", "light_engine")
    return trains_in(header) or (("light_engine",) if light else ())
