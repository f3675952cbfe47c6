"""Places where the air brakes must be tested."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.operating import stops_in, whole_items
from loaders.facts.statements import Statement, condition_in, exceptions_in

_TEST = r"(?:running|rear[- ]end|road train|terminal|brake pipe|air|additional)(?: air)?(?:[- ]brake)? test\b"
_NAMED = re.compile(_TEST, re.I)
_REQUIRED = re.compile(
    rf"{_TEST}.{{0,120}}?\b(?:must|shall|will) be made|\b(?:must|will) (?:also )?make (?:{_TEST}|test\b)", re.I
)
_DESCENDING = re.compile(r"\bdescending grades?\b|\b[Bb]etween\b")


def read(context: Context) -> Iterator[Fact]:
    for entry in whole_items(context.listed_under(_REQUIRED)):
        yield from _at_stops(entry, entry.lead)
    for sentence, _ in context.saying(_REQUIRED, "test"):
        stretches = context.gazetteer.stretches_in(sentence.text) if _DESCENDING.search(sentence.text) else ()
        for stretch in stretches:
            one_way = f"{stretch[0]} to " in sentence.text
            direction = phrases.direction(sentence.text)
            yield _test(sentence, "", places=stretch, stretch=True, one_way=one_way, direction=direction)
        if not stretches:
            yield from _at_stops(sentence, "")


def _at_stops(statement: Statement, lead: str) -> Iterator[Fact]:
    for stop in stops_in(statement, lead):
        yield _test(statement, lead, places=(stop.place,), direction=stop.direction)


def _test(statement: Statement, lead: str, **where: object) -> Fact:
    test = _NAMED.search(lead or statement.text)
    heading = phrases.trains(statement.setting.split(" | ")[0]) if statement.setting.isupper() else ()
    return statement.fact(
        "air_test_point",
        trains=phrases.trains(statement.text) or phrases.trains(lead) or heading,
        condition=condition_in(statement.text),
        exceptions=exceptions_in(statement.text),
        details={"test": test and test[0].lower(), "offset": statement.offset(statement.text)},
        **where,
    )
