"""The answer as a quote: the best passage, with the list that it introduces and any figure that the question wants."""

from collections.abc import Iterator
from dataclasses import replace

from query import phrasing
from query.answers.editions import other_editions
from query.answers.figures import closest_figures, figure_of, reply_with
from query.answers.quoting import quote
from query.answers.refusal import why_not
from query.answers.stated import Stated, figure_in_prose, figure_in_row, wants_a_figure
from query.answers.track_use import decide
from query.answers.verdicts import verdict
from query.desk import Desk
from query.history.wording import differs, shared_share, word_diff
from query.inquiry import MOST_CITATIONS, Inquiry
from query.reply import Answer, Citation, Reply
from query.retrieval import Hit, retrieve

_NEIGHBOUR_MARGIN = 3.5
_SAME_PASSAGE = 0.3  # the share of their words that two editions' versions of a passage have in common
_LONGEST_RUN = 9  # lines
_ROW_FIGURES = ("speed_limit", "tonnage_rating")
_RIVAL_MARGIN = 1.0  # in the reranker's logits; another book's passage this close could as well be the one meant


def answer_from_passages(inquiry: Inquiry) -> Reply:
    found = retrieve(inquiry)
    run = _run_of_paragraphs(found)
    hits = _distinct(found, run)
    citations = [_cite(inquiry.desk, run if hit is hits[0] else [hit]) for hit in hits]
    if reason := why_not(inquiry, hits):
        return inquiry.not_found(reason, citations)
    top = hits[0]
    if typed := _from_its_facts(inquiry, top):
        others = [each for each in citations if each.iri not in {cited.iri for cited in typed.citations}]
        return replace(typed, citations=(*typed.citations, *others)[:MOST_CITATIONS])
    text = quote(inquiry, run, found)
    facts = [fact for fact in inquiry.desk.facts_from(top.passage.iri) if fact.suspect]
    if inquiry.question.form == "yes_no" and (judged := _judged(inquiry, [*run, *hits[1:]], citations)):
        return judged
    figure = _stated(inquiry, top)
    if figure is None:
        return inquiry.reply(Answer("\n".join([text, *_reworded(inquiry, top, found)])), facts, citations)
    if rival := _rival(inquiry, hits, figure):
        lines = [
            f"- {phrasing.figure(*each)} ({inquiry.desk.where(hit.passage.iri)}): {hit.passage.text}"
            for hit, each in ((top, figure), rival)
        ]
        answer = Answer("\n".join(["It depends on the book:", *lines]))
        return inquiry.reply(answer, facts, citations, status="ambiguous")
    inquiry.steps.append("Took the one figure of the wanted kind from the deciding sentence or cell.")
    shown = f"MP {figure.value:g}" if inquiry.question.wants == "milepost" else phrasing.figure(*figure)
    if figure.unit is None and inquiry.question.counted:
        shown += " " + " ".join(inquiry.question.counted)
    text = "\n".join([f"{shown}.", text, *_reworded(inquiry, top, found)])
    return inquiry.reply(Answer(text, figure.value, figure.unit), facts, citations)


def _rival(inquiry: Inquiry, hits: list[Hit], figure: Stated) -> tuple[Hit, Stated] | None:
    """Another book's passage that fits nearly as well as the best, and states a different figure."""
    top = hits[0]
    for hit in hits[1:]:
        close = hit.signals.reranker >= top.signals.reranker - _RIVAL_MARGIN
        if close and hit.signals.station >= top.signals.station and hit.passage.book != top.passage.book:
            other = _stated(inquiry, hit)
            if other is not None and other != figure:
                return hit, other
    return None


def _reworded(inquiry: Inquiry, top: Hit, hits: list[Hit]) -> Iterator[str]:
    """A note for each other edition of the division that has the same passage in other words."""
    desk = inquiry.desk
    for book in other_editions(inquiry, [desk.names.by_id(top.passage.book)]):
        own = [hit.passage for hit in hits if hit.passage.book == book.id][:MOST_CITATIONS]
        diffs = {passage: word_diff(top.passage.text, passage.text) for passage in own}
        alike = [each for each in own if shared_share(diffs[each]) >= _SAME_PASSAGE]
        alike = alike or [each for each in own[:1] if _numbers(desk, each.rule) & _numbers(desk, top.passage.rule)]
        nearest = max(alike, key=lambda passage: shared_share(diffs[passage]), default=None)
        if nearest and differs(diffs[nearest]):
            yield f"Another edition words it differently: {desk.where(nearest.iri)}, line {nearest.first}."


def _numbers(desk: Desk, rule: str) -> set[str]:
    """A rule's numbers without their letters, which shift between editions."""
    return {number.partition("-")[0] for number in desk.graph.objects(rule, "numberKey")} if rule else set()


def _judged(inquiry: Inquiry, hits: list[Hit], citations: list[Citation]) -> Reply | None:
    """The best passage is often the lead-in, or a neighbour, of the one with the figure."""
    desk = inquiry.desk
    for hit in hits:
        passage = hit.passage
        if hit is not hits[0] and (not passage.rule or passage.rule != hits[0].passage.rule):
            continue
        if judged := verdict(inquiry, desk.under(passage.iri), passage.context, passage.text):
            inquiry.steps.append("Held the question's figure against the passage's.")
            text = f"{'Yes' if judged.value else 'No'}. {judged.finding}\n{quote(inquiry, [hit], [])}"
            deciding = desk.cite(judged.fact.source_iri) if judged.fact else _cite(desk, [hit])
            return inquiry.reply(Answer(text, judged.value), citations=[deciding, *citations])
    return None


def _run_of_paragraphs(hits: list[Hit]) -> list[Hit]:
    """The best hit, first, with the paragraphs that adjoin it in its rule and are nearly as good.

    A rule often states one thing over two paragraphs, and either alone would mislead.
    """
    run = hits[:1]
    rivals = [hit for hit in hits[1:] if hit.score >= hits[0].score - _NEIGHBOUR_MARGIN]
    for hit in rivals * 2:  # twice, since a later rival can bridge the gap to an earlier one
        first, last = min(each.passage.first for each in run), max(each.passage.last for each in run)
        passage, top = hit.passage, run[0].passage
        same_rule = (passage.book, passage.section, passage.rule) == (top.book, top.section, top.rule)
        adjoins = 0 < passage.first - last <= 2 or 0 < first - passage.last <= 2
        short = max(last, passage.last) - min(first, passage.first) < _LONGEST_RUN
        if same_rule and adjoins and short and "row" not in (passage.kind, top.kind):
            run.append(hit)
    return run


def _distinct(hits: list[Hit], run: list[Hit]) -> list[Hit]:
    """The first few, without those whose lines a better one has cited already."""
    kept, cited = run[:1], [hit.passage for hit in run]
    for hit in hits:
        own = hit.passage
        if not any(each.book == own.book and each.first <= own.first <= own.last <= each.last for each in cited):
            kept.append(hit)
            cited.append(own)
    return kept[:MOST_CITATIONS]


def _cite(desk: Desk, run: list[Hit]) -> Citation:
    passages = sorted((hit.passage for hit in run), key=lambda passage: passage.first)
    lines = passages[0].first, passages[-1].last
    return desk.cite(run[0].passage.iri, "\n".join(passage.text for passage in passages), lines)


def _from_its_facts(inquiry: Inquiry, top: Hit) -> Reply | None:
    question, facts = inquiry.question, inquiry.desk.facts_from(top.passage.iri)
    if question.form == "yes_no":
        restrictions = [fact for fact in facts if fact.kind == "track_restriction"]
        return decide(inquiry, restrictions) if restrictions else None
    if top.passage.kind != "row" or question.form == "list":
        return None
    if not wants_a_figure(question) and (question.train or question.engine) and "what" in question.wording.plain:
        # "What could a freight do there?" asks for whatever figure the row gives it.
        question = replace(
            question, units=tuple({fact.unit for fact in facts if fact.kind in _ROW_FIGURES and fact.unit})
        )
    figures = closest_figures(inquiry, (figure for fact in facts if (figure := figure_of(question, fact))))
    return reply_with(inquiry, figures) if figures else None


def _stated(inquiry: Inquiry, hit: Hit) -> Stated | None:
    question, passage = inquiry.question, hit.passage
    if not wants_a_figure(question):
        return None
    in_cell = figure_in_row(inquiry, passage.iri) if passage.kind == "row" else None
    return in_cell or figure_in_prose(inquiry, passage.context, passage.text)
