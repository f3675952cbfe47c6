"""Candidates from both indexes, ranked by their signals. The reranker is given only those still in the running."""

from typing import NamedTuple

from kg import models
from kg.compiled import Passage
from query.inquiry import Inquiry
from query.retrieval.signals import Evidence, Signals, words_of
from query.rules import rules_changing, rules_numbered
from query.terms import Subject

_SCOPE_ROLES = ("railroad", "division", "year")
_WORDED_ROLES = ("quantity", "train", "direction", "running", "engine", "cue", "milepost", "other division")
_SCORED_DEPTH = 150  # of each index; a passage further down counts as having its last score
_CANDIDATES = 24  # from each index
_GLOSSARY_BOOST = 0.7
_RERANK_MOST = 10
_RERANK_FEWEST = 2
_RERANK_MARGIN = 4.0  # a passage this far behind the first is not worth reranking

# Fitted by softmax regression on model-written questions; docs/figures.md says which.
_BEFORE_RERANKING = Signals(
    words=0.8, meaning=114.0, coverage=9.7, station=0.7, other_station=-2.0, book=3.4, line=5.4,
    movement=1.2, figure=2.8, rule=6.0, several=0.7, row=-0.9, lead_in=-1.4,
)  # fmt: skip
_AFTER_RERANKING = Signals(
    meaning=57.0, coverage=7.0, other_station=-2.0, book=2.8, line=5.0,
    movement=1.4, figure=2.4, rule=2.5, several=1.3, row=-0.4, lead_in=-1.1, reranker=0.56,
)  # fmt: skip


class Hit(NamedTuple):
    passage: Passage
    signals: Signals
    cosine: float
    score: float  # the higher the better; a difference of 1 is odds of e to 1

    @property
    def words(self) -> str:
        return words_of(self.passage)


def retrieve(inquiry: Inquiry) -> list[Hit]:
    """Best first."""
    models.preload()
    subject = inquiry.subject_with(*_WORDED_ROLES)
    asked = _reworded(inquiry, subject)
    hits = sorted(_candidates(inquiry, subject, asked), key=lambda hit: -hit.score)
    close = sum(hit.score >= hits[0].score - _RERANK_MARGIN for hit in hits[:_RERANK_MOST])
    depth = max(close, _RERANK_FEWEST)
    logits = models.reranker().score(asked, [hit.words for hit in hits[:depth]])
    reranked = []
    for hit, logit in zip(hits, logits, strict=False):
        signals = hit.signals._replace(reranker=logit)
        reranked.append(hit._replace(signals=signals, score=signals.weighted(_AFTER_RERANKING)))
    inquiry.steps.append(f"Searched by words and by meaning for {asked!r}, and reranked the best {len(reranked)}.")
    return sorted(reranked, key=lambda hit: -hit.score) + [hit._replace(score=-float("inf")) for hit in hits[depth:]]


def _reworded(inquiry: Inquiry, subject: Subject) -> str:
    """The question without what only chooses the book, with typos mended and the books' words beside today's."""
    question = inquiry.question
    text = question.wording.without(_SCOPE_ROLES, question.corrected) or question.wording.text
    theirs = [next((other for other in term.others if inquiry.frequency(other)), None) for term in subject.terms]
    added = ", ".join(dict.fromkeys(filter(None, theirs)))
    return f"{text} ({added})" if added else text


def _candidates(inquiry: Inquiry, subject: Subject, asked: str) -> list[Hit]:
    question, search = inquiry.question, inquiry.desk.snapshot.search
    words = {other: _GLOSSARY_BOOST for term in subject.terms for other in term.others}
    words |= {term.word: 1.0 for term in subject.terms} | {station.name: 1.0 for station in question.stations}
    words |= {line.name.rpartition(" ")[0] or line.name: 0.5 for line in question.lines}
    by_words = dict(search.lexical(words, inquiry.narrowed, _SCORED_DEPTH))
    by_meaning = dict(search.dense(asked, inquiry.narrowed, _SCORED_DEPTH))
    rules = _named_rules(inquiry)
    passages = [*list(by_words)[:_CANDIDATES], *list(by_meaning)[:_CANDIDATES]]
    for rule in rules:
        passages += [each for each in search.passages(inquiry.desk.names.book_of(rule).id) if each.rule == rule]
    best_words = max(by_words.values(), default=1.0) or 1.0
    best_meaning, least_meaning = max(by_meaning.values(), default=0.0), min(by_meaning.values(), default=0.0)
    evidence, hits = Evidence(inquiry, subject, rules), []
    for passage in dict.fromkeys(passages):
        cosine = by_meaning.get(passage, least_meaning)
        signals = evidence.signals(passage, by_words.get(passage, 0.0) / best_words, cosine - best_meaning)
        hits.append(Hit(passage, signals, cosine, signals.weighted(_BEFORE_RERANKING)))
    return hits


def _named_rules(inquiry: Inquiry) -> list[str]:
    question = inquiry.question
    if question.rule is None:
        return []
    numbered = rules_numbered(inquiry.desk, question.rule, question.books)
    return numbered + rules_changing(inquiry.desk, question.rule, question.books)
