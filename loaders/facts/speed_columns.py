"""Which columns of a table hold speeds, and what each header says of them."""

import re
from dataclasses import replace

from loaders import phrases
from loaders.fact import Fact, Train
from loaders.facts.context import Context
from loaders.facts.engine_labels import read_engine_list
from loaders.facts.speed_scope import joined, nouns, running_in, trains_in, with_engines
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
    columns = []
    for column, header in enumerate(table.columns):
        texts = [cell.text for row in table.rows for cell in row.cells if cell.column == column]
        speeds = [text for text in texts if speed_in(text)]
        in_mph = any(not text.isdigit() and re.search(MPH, text, re.I) for text in speeds)
        fits = about_speed and 2 * len(speeds) > len(texts) and not _OTHER_FIGURE.search(header.split(" / ")[-1])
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
    fact = replace(
        fact,
        trains=fact.trains or trains,
        running=running_in(header) or fact.running,
        direction=fact.direction or phrases.direction(header),
    )
    if number := _COLUMN.search(header):
        fact = replace(fact, details=(*fact.details, ("column", number[1])))
    for tier in tiers:
        if nouns("tracks").search(tier) and not _SPEED.search(tier.removeprefix("MPH")):
            fact = replace(fact, track=joined(fact.track, tier.removeprefix("MPH").strip().lower()))
        elif tier is not tiers[0] and not (_COLUMN.search(tier) or _trains(tier) or running_in(tier)):
            fact = with_engines(fact, read_engine_list(tier))
    return fact


def _trains(header: str) -> tuple[Train, ...]:
    with_train, light = re.search(r"\bwith train\b", header, re.I), re.search(r"\blight\b", header, re.I)
    if with_train:
        return () if light else _WITH_TRAIN
    if re.search(r"\b(?:all )?other trains\b", header, re.I):
        return ("freight", "mixed", "light_engine")
    return trains_in(header) or (("light_engine",) if light else ())
