"""The evidence for and against a passage."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from kg.compiled import Passage
from query.answers.location import Location
from query.answers.stated import states_the_wanted_figure
from query.inquiry import Inquiry
from query.terms import Subject

_DIRECTION = re.compile(r"\b(?:east|west|north|south)ward\b", re.I)
_TRAIN = re.compile(r"\b(passenger|freight)\b", re.I)


class Signals(NamedTuple):
    """The evidence for a passage, or the weight given to each kind."""

    words: float = 0.0  # BM25, as a share of the best
    meaning: float = 0.0  # cosine, less the best
    coverage: float = 0.0  # the share of the subject's words that it, or the start of its rule, has
    station: float = 0.0  # the share of the question's stations that it, or the start of its rule, names
    other_station: float = 0.0  # it is about stations, and none that the question names
    book: float = 0.0  # its book knows the question's places
    line: float = 0.0  # 1 in the section of the question's line, -1 in another line's
    movement: float = 0.0  # 1 for each of direction and train that agrees, -1 for each that differs
    figure: float = 0.0  # it states a figure of the kind wanted
    rule: float = 0.0  # it is part of the rule that the question names
    several: float = 0.0  # several things are wanted, and it is a list, leads into one, or names several stations
    row: float = 0.0
    lead_in: float = 0.0  # it only introduces what follows
    reranker: float = 0.0

    def weighted(self, weights: "Signals") -> float:
        return sum(signal * weight for signal, weight in zip(self, weights, strict=True))


def words_of(passage: Passage) -> str:
    return f"{passage.context}\n{passage.text}".strip()


class Evidence:
    """Works out each passage's signals for one question."""

    def __init__(self, inquiry: Inquiry, subject: Subject, rules: list[str]) -> None:
        self._inquiry = inquiry
        self._subject = subject
        self._rules = rules

    def signals(self, passage: Passage, words: float, meaning: float) -> Signals:
        question, subject, text = self._inquiry.question, self._subject, words_of(passage)
        opening = self._inquiry.desk.opening(passage.rule) if passage.rule else ""
        named = self._mentions[passage.iri] | {
            each.name for each in question.stations if each.name in f"{text} {opening}"
        }
        stations, wants_several = (
            self._stations_in(passage),
            question.form == "list" or question.wording.at(0) == "where",
        )
        return Signals(
            words=words,
            meaning=meaning,
            coverage=subject.share_in(f"{text} ; {opening}"),
            station=len(named) / max(1, len(question.stations)),
            other_station=not named and stations > 0,
            book=any(book.id == passage.book for book in question.books),
            line=self._sections.get((passage.book, passage.section), 0.0),
            movement=_agrees(question.direction, _DIRECTION, text) + _agrees(question.train, _TRAIN, text),
            figure=states_the_wanted_figure(question, passage.text),
            rule=passage.rule in self._rules,
            several=wants_several and (passage.kind == "list" or passage.text.endswith(":") or stations > 1),
            row=passage.kind == "row",
            lead_in=passage.text.endswith(":"),
        )

    def _stations_in(self, passage: Passage) -> int:
        places = self._inquiry.desk.names.by_id(passage.book).places
        mentioned = self._inquiry.desk.graph.objects(passage.iri, "mentions")
        return sum(iri in places and places[iri]["kind"] == "station" for iri in mentioned)

    @cached_property
    def _mentions(self) -> Mapping[str, set[str]]:
        """The question's stations that each passage mentions."""
        mentions = defaultdict(set)
        for station in self._inquiry.question.stations:
            for iri in station.iris:
                for passage in self._inquiry.desk.graph.subjects("mentions", iri):
                    mentions[passage].add(station.name)
        return mentions

    @cached_property
    def _sections(self) -> dict[tuple[str, str], float]:
        question, agreement = self._inquiry.question, {}
        for book in question.books if question.lines or question.stations else ():
            location = Location(question, book)
            lines = location.lines | location.wider_lines
            for key, section in book.sections.items():
                if section["lines"] and lines:
                    agreement[book.id, key] = 1.0 if lines.intersection(section["lines"]) else -1.0
                    # A station's lines are only inferred.
                    agreement[book.id, key] *= 1.0 if question.lines else 0.3
        return agreement


def _agrees(asked: str | None, pattern: re.Pattern[str], text: str) -> int:
    said = {match[0].lower() for match in pattern.finditer(text)} if asked and pattern.fullmatch(asked) else set()
    return 0 if not said else 1 if asked in said else -1
