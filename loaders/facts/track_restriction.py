"""Engines and cars that must keep off a track."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.barred_stock import barred_in, spelt_out
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines, read_engine_list
from loaders.facts.statements import (
    Statement,
    condition_in,
    exceptions_in,
    is_gibberish,
    searcher,
    tidy,
    without_exception,
)

_MOVE = (
    r"(?:go|run|push(?: or back up)?(?: with trains)?|operate|use|enter|cross"
    r"|be (?:operated|moved|placed|used|turned|handled|run|double-?headed))"
)
_FORBIDDEN = (
    rf"(?:(?:must|shall|may|will) not(?: under any circumstances)? {_MOVE}"
    rf"|(?:are|is) (?:prohibited from \w+|not (?:permitted|allowed) to {_MOVE})"
    r"|(?:(?:are|is) )?(?:prohibited|not (?:permitted|allowed))(?= (?:on|between|over|beyond) ))"
)
_bars_list = searcher(
    rf"{_FORBIDDEN}\b.{{0,20}}\b(?:following|shown|named|listed)\b.{{0,12}}(?:tracks?|lines|branch|below)"
    rf"|{_FORBIDDEN} on (?:these |the )?tracks(?: named)?:",
    re.I,
)
_SENTENCE = re.compile(rf" ?\b{_FORBIDDEN}\b(?: (?:on|upon|onto)\b)?(?: or moved over)? ", re.I)
_TRACK = re.compile(
    r"\b(?:tracks?|trestles?|spurs?|branch(?:es)?|bridges?|curves?|turn-?table|cross-?overs?|wye|sheds?|scales?|bins|derail|sidings?)\b",
    re.I,
)
_ROLLING_STOCK = re.compile(r"\b(?:engines?|locomotives?|units?|cars?|outfits?|equipment|Nos\. \d+)\b", re.I)
# These are about waiting or about the make-up of a train, and bar nothing from a track.
_PASSING_BAN = re.compile(
    r"\b(?:until|while|without|next to|behind|nor in|head-end)\b|placarded|by other cars|with one truck"
)
_HEAVIEST = r"heav\w+ (?:engine|locomotive)|permitted"
_NONE = re.compile(r"\bnone\b(?: permitted)?|\bno engines?\b", re.I)
_DISTANCE = re.compile(rf"\b(?:beyond|within|more than)\b[^,;\d]{{0,30}}({phrases.NUMBER}) ?(?:feet|ft)\b", re.I)
_CURVATURE = re.compile(rf"\bcurv\w+ (?:on [\w ]{{1,30}} is )?in excess of ({phrases.NUMBER})", re.I)
_PLACE_DASH = re.compile(r" ?— ?|(?<=[a-z.])-(?=[A-Z][a-z]+ [a-z])")
# "The siding is used by yard engines, and must not be used by ..." has a track for its subject.
_ABOUT_A_TRACK = re.compile(r"\b(?:is|are)\b")
_ALL_EXCEPT = re.compile(r" may (?:be (?:handled|operated|used)|operate|go) on all [a-z ]{3,30} except ")
_ONLY_TO = re.compile(r"\bmay (?:operate|go) only\b")


def read(context: Context) -> Iterator[Fact]:
    for entry in context.entries:
        if entry.has_column(_HEAVIEST) and entry.has_column(r"engine|locomotive"):
            yield from _by_heaviest_permitted(entry)
        elif entry.has_column(r"restricted tracks?") or _lists_its_engines(entry.lead):
            yield from _by_class(entry)
        elif forbids := _bars_list(entry.lead):
            if entry.parts and _ROLLING_STOCK.search(entry.lead[: forbids.start()]):
                subject = phrases.sentences(entry.lead[: forbids.start()] + ".")[-1]
                yield _on_listed_track(entry, barred_in(spelt_out(context, entry, subject)[1]))
        elif entry.block.kind == "tabular" and _SENTENCE.search(entry.text):
            text = phrases.sentences(entry.text.strip("()"))[0]
            remark = replace(entry, text=text, places=entry.gazetteer.stations_in(text), suspect=None)
            yield from _in_sentence(context, remark.on_line_named_in(text))
    yield from _on_sharp_curves(context)
    for sentence, words in context.saying(_ALL_EXCEPT, " except "):
        yield from _on_excepted_lines(sentence, words)
    listed = {entry.source for entry in context.entries if _bars_list(entry.lead)}
    for sentence, _ in context.saying(_SENTENCE, " not ", "prohibited"):
        if not _bars_list(sentence.text) and sentence.source not in listed:
            yield from _in_sentence(context, sentence)


def _lists_its_engines(lead: str) -> bool:
    return bool(_bars_list(lead) and re.search(r"\b(?:engines|locomotives) listed\b", lead, re.I))


def _restriction(statement: Statement, track: str, subject: dict[str, Any], **fields: Any) -> Fact:
    distance = _DISTANCE.search(track)
    if distance:
        fields |= {"value": phrases.number(distance[1]), "unit": "ft", "printed": distance[1]}
    fields = {"track": tidy(without_exception(track)), "exceptions": exceptions_in(track), **subject, **fields}
    return statement.fact("track_restriction", **fields)


def _on_listed_track(entry: Statement, subject: dict[str, Any]) -> Fact:
    """An item's own exception, "except that engine 12 may use it", adds to that of its lead-in."""
    for exception in exceptions_in(entry.body):
        excepted = find_engines(exception.split(";")[0])
        if " only" not in exception.split(";")[0] and "in front" not in exception:
            subject = subject | {
                "excepted_engines": (*subject.get("excepted_engines", ()), *excepted.labels),
                "excepted_numbers": (*subject.get("excepted_numbers", ()), *excepted.numbers),
            }
    return _restriction(
        entry, entry.body or entry.location, subject, mileposts=_mileposts(entry.location) or _mileposts(entry.body)
    )


def _by_class(entry: Statement) -> Iterator[Fact]:
    """Engines, then "Alkali—House track. Borax and Niter—Sidings", in two cells or run together."""
    text = entry.text
    first = next(iter(entry.gazetteer.find(text)), None)
    if first is None:
        return
    subject = barred_in(text[: first.start].rstrip(" |."), listing=True)
    for clause in re.split(r"(?<=[a-z])\. (?=[^.—]{3,80}\.?—)", text[first.start :]):
        where, track = [*_PLACE_DASH.split(clause.replace(" | ", "—", 1), maxsplit=1), ""][:2]
        for place in entry.gazetteer.stations_in(where):
            yield _restriction(entry, track or where, subject, places=(place,), mileposts=phrases.mileposts(where))


def _by_heaviest_permitted(entry: Statement) -> Iterator[Fact]:
    """A row whose cell holds several verdicts has swallowed the rows below it."""
    verdict = entry.under(_HEAVIEST) or entry.parts[-1] if entry.parts else ""
    engines, none = read_engine_list(next(iter(phrases.sentences(verdict)), "")), _NONE.search(verdict)
    track = entry.under(r"^\W*track") or _track_beside_location(entry, verdict)
    doubt = None
    if not engines.labels and not none:
        doubt = "no engine is given for this track"
    elif is_gibberish(track):
        doubt = "its track is unreadable"
    elif (none and engines.labels) or len(_NONE.findall(verdict)) > 1 or _ONLY_TO.search(verdict):
        doubt = "the cell holds the limits of several tracks"
    fields: dict[str, Any] = {"mileposts": phrases.mileposts(entry.location)[:2], "suspect": doubt}
    if engines.labels:
        yield _restriction(entry, track, {"engines": engines.labels, "bound": "heaviest_permitted"}, **fields)
    if none:
        extent = tidy(verdict[none.end() :].strip("() ")) if not engines.labels and not doubt else ""
        fields["mileposts"] = fields["mileposts"] or phrases.mileposts(extent)
        fact = _restriction(entry, f"{track}, {extent}", {"bound": "all"}, **fields)
        yield replace(fact, track=tidy(track) or None, condition=tidy(verdict.strip("()")) if extent else None)
    if not engines.labels and not none:
        yield _restriction(entry, track or verdict, {}, **fields)


def _track_beside_location(entry: Statement, verdict: str) -> str:
    rest = entry.location
    for place in entry.places:
        rest = rest.replace(place, "")
    return tidy(", ".join(filter(None, (tidy(rest), *(part for part in entry.parts if part != verdict)))))


def _in_sentence(context: Context, sentence: Statement) -> Iterator[Fact]:
    subject, track = [*_SENTENCE.split(sentence.text, maxsplit=1), ""][:2]
    subject = subject.rsplit(", and ", 1)[-1] if "clearance" in subject else subject
    subject, track = subject.split(" may use ")[0], re.split(r" and when |,? but may ", track)[0]
    stretches = sentence.gazetteer.stretches_in(without_exception(track))
    bars = _ROLLING_STOCK.search(subject) and (_TRACK.search(track) or stretches)
    if not bars or _PASSING_BAN.search(subject + track) or _ABOUT_A_TRACK.search(subject):
        return
    sentence, subject = spelt_out(context, sentence, subject)
    barred = barred_in(subject)
    fields: dict[str, Any] = {
        "condition": "double-headed" if "headed" in sentence.text else condition_in(track),
        "mileposts": _mileposts(track),
    }
    lines = sentence.gazetteer.lines_in(without_exception(track))
    if stretches:
        places = [{"places": stretch, "stretch": True} for stretch in stretches]
    else:
        places = [{"places": (place,)} for place in sentence.places] or [{"line": line} for line in lines]
    for where in places or [{"line": context.line(sentence.block)}]:
        yield _restriction(sentence, track, barred, **fields, **where)


def _on_excepted_lines(sentence: Statement, words: re.Match[str]) -> Iterator[Fact]:
    """ "Crane 12 may be handled on all branches except ..." bars it from those that follow."""
    subject = sentence.text[: words.start()].rpartition(": ")[2].partition(" weighing ")[0]
    barred = barred_in(subject)
    for part in re.split(r",? and (?=between )", sentence.text[words.end() :]):
        stretches = sentence.gazetteer.stretches_in(part)
        for stretch in stretches:
            yield _restriction(sentence.on_line_named_in(part), part, barred, places=stretch, stretch=True)
        for line in () if stretches else sentence.gazetteer.lines_in(part):
            yield _restriction(sentence, line, barred, places=(), line=line)


def _mileposts(text: str) -> tuple[float, ...]:
    return phrases.mileposts(text)[:2] or phrases.bridge_mileposts(text)[:1]


def _on_sharp_curves(context: Context) -> Iterator[Fact]:
    """Tracks listed as curving more than some degree are closed to what a sentence bars from such curves."""
    barred = {
        curve[1]: barred_in(sentence.text[: forbids.start()])
        for sentence, forbids in context.saying(_SENTENCE, " not ", "prohibited")
        if (curve := _CURVATURE.search(sentence.text, forbids.end()))
    }
    for entry in context.listed_under(_CURVATURE):
        curve = _CURVATURE.search(entry.lead)
        if curve and entry.parts and curve[1] in barred:
            yield _restriction(
                entry, entry.body, barred[curve[1]], condition=f"curvature in excess of {curve[1]} degrees"
            )
