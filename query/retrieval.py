"""The passages nearest to a question: found by words and by meaning, narrowed by its slots, then reranked."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from kg import models
from kg.compiled import Passage
from query.answers.location import Location
from query.inquiry import Inquiry
from query.rules import rules_changing, rules_numbered
from query.terms import Subject

_SCOPE_ROLES = ("railroad", "division", "year")
_WORDED_ROLES = ("quantity", "train", "direction", "running", "engine", "cue", "milepost", "other division")
_DEPTH = 40
_GLOSSARY_BOOST = 0.7
_RERANK_MOST = 16
_RERANK_FEWEST = 4
_RERANK_MARGIN = 5.0  # a passage this far behind the first is not worth reranking


class Signals(NamedTuple):
    """The evidence for a passage, or the weight given to each kind."""

    words: float = 0.0  # BM25, as a share of the best
    meaning: float = 0.0  # cosine, less the best
    coverage: float = 0.0  # the share of the subject's words that it has
    station: float = 0.0  # the share of the question's stations that it names
    line: float = 0.0  # 1 in the section of the question's line or station, -1 in another line's
    rule: float = 0.0  # it is part of the rule that the question names
    row: float = 0.0
    reranker: float = 0.0

    def weighted(self, weights: "Signals") -> float:
        return sum(signal * weight for signal, weight in zip(self, weights, strict=True))


_BEFORE_RERANKING = Signals(words=3.0, meaning=80.0, coverage=3.0, station=3.0, line=1.0, rule=4.0, row=-0.5)
_AFTER_RERANKING = Signals(
    words=2.0, meaning=60.0, coverage=2.0, station=3.0, line=1.0, rule=4.0, row=-0.5, reranker=0.6
)


@dataclass(frozen=True, slots=True)
class Hit:
    passage: Passage
    signals: Signals
    cosine: float

    @property
    def words(self) -> str:
        return f"{self.passage.context}\n{self.passage.text}".strip()


def retrieve(inquiry: Inquiry) -> list[Hit]:
    """Best first."""
    models.preload()
    subject = inquiry.subject_with(*_WORDED_ROLES)
    asked = _reworded(inquiry, subject)
    hits = sorted(_candidates(inquiry, subject, asked), key=lambda hit: -hit.signals.weighted(_BEFORE_RERANKING))
    if not hits:
        return []
    floor = hits[0].signals.weighted(_BEFORE_RERANKING) - _RERANK_MARGIN
    close = sum(hit.signals.weighted(_BEFORE_RERANKING) >= floor for hit in hits[:_RERANK_MOST])
    head, tail = hits[: max(close, _RERANK_FEWEST)], hits[max(close, _RERANK_FEWEST) :]
    logits = models.reranker().score(asked, [hit.words for hit in head])
    head = [
        Hit(hit.passage, hit.signals._replace(reranker=logit), hit.cosine)
        for hit, logit in zip(head, logits, strict=True)
    ]
    inquiry.steps.append(f"Searched by words and by meaning for {asked!r}, and reranked the best {len(head)} passages.")
    return sorted(head, key=lambda hit: -hit.signals.weighted(_AFTER_RERANKING)) + tail


def _reworded(inquiry: Inquiry, subject: Subject) -> str:
    """The question without what only chooses the book, with typos mended and the books' words beside today's."""
    question = inquiry.question
    text = question.wording.without(_SCOPE_ROLES, question.corrected) or question.wording.text
    foreign = [term for term in subject.terms if term.others and not inquiry.frequency(term.word)]
    theirs = [next((other for other in term.others if inquiry.frequency(other)), None) for term in foreign]
    added = ", ".join(dict.fromkeys(filter(None, theirs)))
    return f"{text} ({added})" if added else text


def _candidates(inquiry: Inquiry, subject: Subject, asked: str) -> list[Hit]:
    question, search = inquiry.question, inquiry.desk.snapshot.search
    words = {other: _GLOSSARY_BOOST for term in subject.terms for other in term.others}
    words |= {term.word: 1.0 for term in subject.terms} | {station.name: 1.0 for station in question.stations}
    words |= {line.name.rpartition(" ")[0] or line.name: 0.5 for line in question.lines}
    by_words = dict(search.lexical(words, inquiry.narrowed, _DEPTH * 5))
    by_meaning = dict(search.dense(asked, inquiry.narrowed, _DEPTH * 5))
    rules = _named_rules(inquiry)
    passages = [*list(by_words)[:_DEPTH], *list(by_meaning)[:_DEPTH]]
    for rule in rules:
        passages += [each for each in search.passages(inquiry.desk.names.book_of(rule).id) if each.rule == rule]
    best_words, best_meaning = max(by_words.values(), default=1.0), max(by_meaning.values(), default=0.0)
    least_meaning = min(by_meaning.values(), default=0.0)
    mentions, sections = _mentions(inquiry), _sections(inquiry)
    hits = []
    for passage in dict.fromkeys(passages):
        cosine = by_meaning.get(passage, least_meaning)
        text = f"{passage.context}\n{passage.text}"
        named = mentions[passage.iri] | {station.name for station in question.stations if station.name in text}
        signals = Signals(
            words=by_words.get(passage, 0.0) / best_words,
            meaning=cosine - best_meaning,
            coverage=subject.share_in(text),
            station=len(named) / max(1, len(question.stations)),
            line=sections.get((passage.book, passage.section), 0.0),
            rule=passage.rule in rules,
            row=passage.kind == "row",
        )
        hits.append(Hit(passage, signals, cosine))
    return hits


def _named_rules(inquiry: Inquiry) -> list[str]:
    question = inquiry.question
    if question.rule is None:
        return []
    numbered = rules_numbered(inquiry.desk, question.rule, question.books)
    return numbered + rules_changing(inquiry.desk, question.rule, question.books)


def _mentions(inquiry: Inquiry) -> dict[str, set[str]]:
    """The question's stations that each passage mentions."""
    mentions = defaultdict(set)
    for station in inquiry.question.stations:
        for iri in station.iris:
            for passage in inquiry.desk.graph.subjects("mentions", iri):
                mentions[passage].add(station.name)
    return mentions


def _sections(inquiry: Inquiry) -> dict[tuple[str, str], float]:
    agreement = {}
    for book in inquiry.question.books if inquiry.question.lines else ():
        location = Location(inquiry.question, book)
        for key, section in book.sections.items():
            if section["lines"]:
                is_theirs = (location.lines | location.wider_lines).intersection(section["lines"])
                agreement[book.id, key] = 1.0 if is_theirs else -1.0
    return agreement
