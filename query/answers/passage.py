"""The answer as a quote: the best passage, with the list that it introduces and any figure that the question wants."""

from dataclasses import replace

from query import phrasing
from query.answers.figures import closest_figures, figure_of, numbered_thing, reply_with, wanted_units
from query.answers.listing import LONGEST_LIST
from query.answers.refusal import why_not
from query.answers.stated import Stated, figure_in_prose, figure_in_row
from query.answers.track_use import decide
from query.answers.verdicts import verdict
from query.desk import Desk
from query.inquiry import MOST_CITATIONS, Inquiry
from query.reply import Answer, Citation, Reply
from query.retrieval import Hit, retrieve

_JUDGED = 2  # the best passages, of which one is often the lead-in to the other
_RIVAL_MARGIN = 1.0  # in the reranker's logits; another book's passage this close could as well be the one meant


def answer_from_passages(inquiry: Inquiry) -> Reply:
    hits = _distinct(retrieve(inquiry))
    citations = [_cite(inquiry.desk, hit) for hit in hits[:MOST_CITATIONS]]
    if reason := why_not(inquiry, hits):
        return inquiry.not_found(reason, citations)
    top = hits[0]
    if typed := _from_its_facts(inquiry, top):
        others = [each for each in citations if each.iri not in {cited.iri for cited in typed.citations}]
        return replace(typed, citations=(*typed.citations, *others)[:MOST_CITATIONS])
    text = _whole(inquiry, top)
    facts = [fact for fact in inquiry.desk.facts_from(top.passage.iri) if fact.suspect]
    if inquiry.question.form == "yes_no":
        for position, hit in enumerate(hits[:_JUDGED]):
            if judged := verdict(inquiry, hit.passage.iri, hit.passage.context, hit.passage.text):
                inquiry.steps.append("Held the question's figure against the passage's.")
                text = f"{'Yes' if judged.value else 'No'}. {judged.finding}\n{_whole(inquiry, hit)}"
                return inquiry.reply(Answer(text, judged.value), facts, [citations[position], *citations])
    figure = _stated(inquiry, top)
    if figure is None:
        return inquiry.reply(Answer(text), facts, citations)
    for rival in hits[1:MOST_CITATIONS]:
        close = (
            rival.signals.reranker >= top.signals.reranker - _RIVAL_MARGIN
            and rival.signals.station >= top.signals.station
        )
        if (
            close
            and rival.passage.book != top.passage.book
            and (other := _stated(inquiry, rival)) not in (None, figure)
        ):
            cases = [(top, figure), (rival, other)]
            lines = [
                f"- {phrasing.figure(*each)} ({inquiry.desk.where(hit.passage.iri)}): {hit.passage.text}"
                for hit, each in cases
                if each
            ]
            return inquiry.reply(
                Answer("\n".join(["It depends on the book:", *lines])), facts, citations, status="ambiguous"
            )
    inquiry.steps.append("Took the one figure of the wanted kind from the deciding sentence or cell.")
    shown = f"MP {figure.value:g}" if inquiry.question.wants == "milepost" else phrasing.figure(*figure)
    return inquiry.reply(Answer(f"{shown}.\n{text}", figure.value, figure.unit), facts, citations)


def _distinct(hits: list[Hit]) -> list[Hit]:
    """Without those whose lines a better hit has cited already."""
    kept: list[Hit] = []
    for hit in hits:
        passage = hit.passage
        if not any(
            k.passage.book == passage.book and k.passage.first <= passage.first <= passage.last <= k.passage.last
            for k in kept
        ):
            kept.append(hit)
        if len(kept) == MOST_CITATIONS:
            break
    return kept


def _cite(desk: Desk, hit: Hit) -> Citation:
    return desk.cite(hit.passage.iri, hit.passage.text)


def _from_its_facts(inquiry: Inquiry, top: Hit) -> Reply | None:
    question, facts = inquiry.question, inquiry.desk.facts_from(top.passage.iri)
    if question.form == "yes_no":
        restrictions = [fact for fact in facts if fact.kind == "track_restriction"]
        return decide(inquiry, restrictions) if restrictions else None
    if top.passage.kind != "row" or question.form == "list":
        return None
    figures = closest_figures(inquiry, (figure for fact in facts if (figure := figure_of(question, fact))))
    return reply_with(inquiry, figures) if figures else None


def _stated(inquiry: Inquiry, hit: Hit) -> Stated | None:
    question, passage = inquiry.question, hit.passage
    wants_one = question.wants == "milepost" or wanted_units(question) or question.counted or numbered_thing(question)
    if not wants_one or question.form in ("yes_no", "list"):
        return None
    in_cell = figure_in_row(inquiry, passage.iri) if passage.kind == "row" else None
    return in_cell or figure_in_prose(inquiry, passage.text)


def _whole(inquiry: Inquiry, hit: Hit) -> str:
    """A passage with its lead-in and with what it introduces. One item of a list brings the rest, if a list is wanted."""
    desk, graph, iri = inquiry.desk, inquiry.desk.graph, hit.passage.iri
    block = next(iter(graph.objects(iri, "table")), iri)
    lead_in = next(iter(graph.objects(block, "leadIn")), None)
    wants_all = inquiry.question.form == "list" or not inquiry.question.stations
    root = lead_in if lead_in and wants_all else iri if iri != block and not wants_all else block
    for parts in (_under(desk, root), _under(desk, block), [iri]):
        lines = [desk.text(each) for each in dict.fromkeys([*filter(None, [lead_in]), *parts])]
        text = "\n".join(filter(None, lines))
        if len(text) > LONGEST_LIST:
            text = "\n".join(
                filter(None, (_brief(desk, each) for each in dict.fromkeys([*filter(None, [lead_in]), *parts])))
            )
        if text and len(text) <= LONGEST_LIST:
            return text
    return hit.passage.text


def _under(desk: Desk, iri: str) -> list[str]:
    """A passage, its rows, and whatever it introduces, in order."""
    rows = [each for each in desk.graph.subjects("table", iri) if desk.graph.objects(each, "firstLine")]
    following = desk.in_order(desk.graph.subjects("leadIn", iri))
    return [iri, *desk.in_order(rows), *(each for follower in following for each in _under(desk, follower))]


def _brief(desk: Desk, iri: str) -> str:
    """A row without its column headers."""
    cells = desk.graph.subjects("row", iri)
    return ", ".join(filter(None, map(desk.text, cells))) if cells else desk.text(iri)
