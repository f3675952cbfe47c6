"""Whether the best passage found answers the question, or the books do not."""

from typing import NamedTuple

from query.answers.figures import figure_of
from query.answers.stated import figure_in_row, states_the_wanted_figure, wants_a_figure
from query.inquiry import Inquiry
from query.question.words import key
from query.retrieval import Hit
from query.terms import Term


class Doubt(NamedTuple):
    """The signs that a question goes unanswered, or the weight given to each."""

    reranker: float = 0.0
    cosine: float = 0.0
    coverage: float = 0.0  # the share of the subject that the passage has
    unknown: float = 0.0  # the share of the subject that no book in question uses
    unknown_names: float = 0.0  # capitalised words and model numbers that no book in question uses
    no_figure: float = 0.0  # a figure is wanted, and the passage states none of its kind
    no_measure: float = 0.0  # the same, where the question names the unit or asks for a dimension
    other_book: float = 0.0  # the passage's book does not know the question's places
    elsewhere: float = 0.0  # it asks what rule books leave to other documents, in words that the passage lacks
    nowhere: float = 0.0  # the same, in words that all the books lack
    of_duty: float = 0.0  # it asks what had to be done, which is what rule books are for
    other_railroad: float = 0.0  # it names a railroad that the passage does not
    length: float = 0.0  # of the subject, in terms: a long question has chatter that no passage matches
    constant: float = 1.0


_MOST_LOOKED_AT = 12

# Fitted by logistic regression on model-written questions; above 0 is a refusal.
_WEIGHTS = Doubt(
    reranker=-0.28, cosine=-48.3, coverage=-2.0, unknown=-1.1, unknown_names=2.1, no_figure=2.3, no_measure=1.55,
    other_book=5.6, elsewhere=4.4, nowhere=3.6, of_duty=-2.8, other_railroad=1.8, length=-0.57, constant=42.1,
)  # fmt: skip


def why_not(inquiry: Inquiry, hits: list[Hit]) -> str | None:
    """The reason to refuse, if there is one."""
    question = inquiry.question
    if not hits:
        return "None of the question's words stands in the books."
    for division in question.other_divisions:
        if not _says(hits[0], division.removesuffix(" Division")) or question.engine or _unknown_names(inquiry):
            return f"The library has no book of the {division}."
    signs = doubt(inquiry, hits)
    # A row hides no figure in its wording, so the lack of a dimension there is certain.
    lacks_it = signs.no_measure and question.wants == "length" and hits[0].passage.kind == "row"
    if not lacks_it and sum(sign * weight for sign, weight in zip(signs, _WEIGHTS, strict=True)) <= 0:
        return None
    if signs.other_railroad:
        return f"The library has no book of the {question.other_railroads[0][0]}."
    about = " or ".join(named.name for named in (*question.stations, *question.lines))
    unknown = [term.word for term in inquiry.subject.terms if not term.known]
    lacking = f" They do not speak of: {', '.join(unknown)}." if unknown else ""
    return (
        f"The books name {about}, but do not give this for it.{lacking}"
        if about
        else f"No passage in the books answers this.{lacking}"
    )


def doubt(inquiry: Inquiry, hits: list[Hit]) -> Doubt:
    question, subject, top = inquiry.question, inquiry.subject, hits[0]
    wording = question.wording
    others = {aliases[0] for aliases in question.other_railroads}
    topics = [" ".join(wording.plain[found.start : found.end]) for found in wording.said("elsewhere")]
    of_duty = bool(wording.said("duty"))
    topics += ["when"] * (bool(wording.said("dating")) and not of_duty)
    no_figure = wants_a_figure(question) and not _states_one(inquiry, top)
    return Doubt(
        reranker=top.signals.reranker,
        cosine=top.cosine,
        coverage=subject.share_in(top.words),
        unknown=1 - subject.known_weight / subject.weight if subject.weight else 0.0,
        unknown_names=min(2, len(_unknown_names(inquiry))),
        no_figure=no_figure,
        no_measure=no_figure and bool(question.units or question.wants in ("length", "tonnage", "load")),
        other_book=1 - top.signals.book,
        elsewhere=any(topic == "when" or not _says(top, topic) for topic in topics),
        nowhere=any(not inquiry.frequency(topic) for topic in topics),
        of_duty=of_duty,
        other_railroad=any(term.word in others and not term.is_in(top.words) for term in subject.terms),
        length=min(len(subject.terms), 10),
    )


def _states_one(inquiry: Inquiry, hit: Hit) -> bool:
    """Whether the passage, or what it introduces, has a figure of the kind wanted."""
    question, desk = inquiry.question, inquiry.desk
    return any(
        states_the_wanted_figure(question, desk.text(iri))
        or any(figure_of(question, fact) for fact in desk.facts_from(iri))
        or figure_in_row(inquiry, iri)
        for iri in desk.under(hit.passage.iri)[:_MOST_LOOKED_AT]
    )


def _unknown_names(inquiry: Inquiry) -> list[str]:
    question, wording = inquiry.question, inquiry.question.wording
    unknown = {term.word for term in inquiry.subject.terms if not term.known}
    names = [word for index, word in enumerate(wording.plain) if word in unknown and wording.is_capitalised(index)]
    model = question.unknown_engine
    return names + ([model] if model and not inquiry.frequency(model) else [])


def _says(hit: Hit, phrase: str) -> bool:
    return Term(" ".join(key(phrase)), (), 1.0, True).is_in(hit.words)
