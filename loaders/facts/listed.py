"""The plainer lists, such as train registers and rail skids, as `loaders/knowledge/lists.toml` describes them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from loaders import knowledge, phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.operating import whole_items
from loaders.facts.statements import Statement, exceptions_in, tidy

_FIELDS = ("condition", "track", "structure")
_CROSSING_NUMBER = re.compile(r"\b[A-Z]{1,3}-(\d{1,4}\.\d{1,3})")
_BRAKES = re.compile(rf"({phrases.NUMBER}) (?:hand )?brakes")
_EVERY_TRAIN = re.compile(r"all (?:\w+ward )?trains", re.I)


def read(context: Context) -> Iterator[Fact]:
    for entry in whole_items(list(context.entries)):
        described = _description(f"{entry.lead} {entry.columns}")
        if described is None:
            continue
        for item in _cells(entry) if described.get("each") == "cell" else [entry]:
            if item.places or item.mileposts() or item.line or described.get("rest") not in (None, "track"):
                yield _fact(item, described)


@cache
def _description(introduction: str) -> dict[str, Any] | None:
    lists = knowledge.load("lists")["list"]
    return next((each for each in lists if re.search(each["lead"], introduction, re.I)), None)


def _cells(entry: Statement) -> Iterator[Statement]:
    """A cell that names no place says more about the one before it, unless the list is not of places."""
    gazetteer = entry.gazetteer
    texts = [text for _, text in entry.cells] or [entry.text]
    placed = [text for text in texts if gazetteer.find(text) or gazetteer.lines_in(text)]
    if len(placed) == 1:
        placed = [entry.text]
    for text in placed or texts:
        item = replace(entry, text=text, location="", parts=(text,), cells=(), places=gazetteer.stations_in(text))
        yield item.on_line_named_in(text)


def _fact(entry: Statement, described: dict[str, Any]) -> Fact:
    details = dict(described.get("details", {}))
    details |= {name: tidy(entry.under(header)) for name, header in described.get("columns", {}).items()}
    rest = tidy(", ".join(part for part in entry.parts if tidy(part) not in details.values()))
    if not rest and entry.places:
        rest = tidy(entry.location.partition(entry.places[-1])[2])
    stretch = next(iter(entry.gazetteer.stretches_in(entry.location or entry.text)), None)
    mileposts = entry.mileposts() or tuple(map(float, _CROSSING_NUMBER.findall(entry.text)[:1]))
    fields: dict[str, Any] = {}
    if described.get("rest") in _FIELDS:
        fields[described["rest"]] = "" if _EVERY_TRAIN.fullmatch(rest) else rest
    elif "rest" in described:
        details[described["rest"]] = rest
    if fields.get("condition") is not None and (proviso := re.match(r"When [^,]+", entry.lead)):
        fields["condition"] = "; ".join(filter(None, (proviso[0], fields["condition"])))
    if brakes := _BRAKES.search(entry.text):
        fields |= {"value": phrases.number(brakes[1]), "unit": "car", "printed": brakes[1]}
    return entry.fact(
        described["kind"],
        places=stretch or entry.places or entry.gazetteer.stations_in(entry.text),
        stretch=bool(stretch),
        mileposts=mileposts,
        direction=phrases.direction(entry.text) if "train" in entry.text.lower() else None,
        exceptions=exceptions_in(entry.text),
        details=details,
        **fields,
    )
