"""The plainer lists, such as train registers and rail skids, as `loaders/knowledge/lists.toml` describes them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from loaders import knowledge, phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.operating import whole_items
from loaders.facts.statements import Statement, exceptions_in, tidy

_FIELDS = ("track", "structure", "equipment")
_CROSSING_NUMBER = re.compile(r"\b[A-Z]{1,3}-(\d{1,4}\.\d{1,3})")
_BRAKES = re.compile(rf"({phrases.NUMBER}) (?:hand )?brakes")
_EVERY_TRAIN = re.compile(r"^all (?:\w+ward )?trains$", re.I)
_PROVISO = re.compile(r"When [^,]+")
_ITEM_NUMBER = re.compile(r"^\d{1,2}\. ")


def read(context: Context) -> Iterator[Fact]:
    lists = knowledge.load("lists")["list"]
    introductions = {(entry.lead, entry.columns) for entry in context.entries}
    known = {
        introduction: next((each for each in lists if re.search(each["lead"], " ".join(introduction), re.I)), None)
        for introduction in introductions
    }
    for entry in whole_items(list(context.entries)):
        if described := known[entry.lead, entry.columns]:
            items = _cells(context, entry) if described.get("each") == "cell" else [entry]
            yield from (fact for item in items if _has_subject(fact := _fact(item, described), item, described))


def _has_subject(fact: Fact, item: Statement, described: dict[str, Any]) -> bool:
    """False for a scrap of an item that the scan has broken up."""
    match described.get("about", "place"):
        case "line":
            return bool(item.gazetteer.lines_in(item.text))
        case "words":
            return not item.text[:1].islower() and not item.text.endswith(" as")
        case _:
            lone_word = item.own_text.isalpha() and not item.gazetteer.find(item.own_text)
            return (
                bool(fact.places or fact.mileposts or fact.structure or item.gazetteer.lines_in(item.text))
                and not lone_word
            )


def _cells(context: Context, entry: Statement) -> Iterator[Statement]:
    """In a row that names one place, the other cells say more about it."""
    gazetteer = entry.gazetteer
    texts = [text for _, text in entry.cells] or [entry.text]
    placed = [text for text in texts if gazetteer.find(text) or gazetteer.lines_in(text)]
    for text in [entry.text] if len(placed) == 1 else placed or texts:
        places, line = gazetteer.stations_in(text), context.line(entry.block, text)
        yield replace(entry, text=text, location="", parts=(text,), cells=(), places=places, line=line)


def _fact(entry: Statement, described: dict[str, Any]) -> Fact:
    details = dict(described.get("details", {}))
    details |= {name: tidy(entry.under(header)) for name, header in described.get("columns", {}).items()}
    fields: dict[str, Any] = {"track": entry.under("^track")}
    taken = {*details.values(), fields["track"], entry.under(r"^(?:M\.? ?P\b|mile)")}
    rest = tidy(", ".join(part for part in entry.parts if not {part, tidy(part)} & taken))
    if not entry.parts and entry.places:
        rest = tidy(entry.location.partition(entry.places[-1])[2])
    if beyond := entry.under("beyond$"):
        rest = f"trains operating beyond {beyond}"
    if (field := described.get("rest")) == "condition":
        proviso = _PROVISO.match(entry.lead)
        fields[field] = "; ".join(filter(None, (proviso and proviso[0], _EVERY_TRAIN.sub("", rest))))
    elif field:
        (fields if field in _FIELDS else details)[field] = _ITEM_NUMBER.sub("", rest)
    if name := described.get("lead_as"):
        details[name] = tidy(phrases.sentences(entry.lead)[-1])
    if brakes := _BRAKES.search(entry.text):
        fields |= {"value": phrases.number(brakes[1]), "unit": "car", "printed": brakes[1]}
    cells = entry.text.split(" | ")
    where = entry.location or next((cell for cell in cells if entry.gazetteer.find(cell)), "")
    stretch = next(iter(entry.gazetteer.stretches_in(where)), None)
    return entry.fact(
        described["kind"],
        places=stretch or entry.places or entry.gazetteer.stations_in(where),
        stretch=bool(stretch),
        mileposts=entry.mileposts() or tuple(map(float, _CROSSING_NUMBER.findall(entry.text)[:1])),
        direction=phrases.direction(entry.text) if "train" in entry.text.lower() else None,
        exceptions=exceptions_in(entry.text),
        details=details,
        **fields,
    )
