"""Whether the best passage found answers the question, or the books do not."""

from query.inquiry import Inquiry
from query.question.words import key
from query.retrieval import Hit
from query.terms import Term

_LEAST_SUPPORT = 0.0


def why_not(inquiry: Inquiry, hits: list[Hit]) -> str | None:
    """The reason to refuse, if there is one."""
    question = inquiry.question
    if not hits:
        return "None of the question's words stands in the books."
    top, wording = hits[0], question.wording
    for division in question.other_divisions:
        if not _says(top, division.removesuffix(" Division")) or not question.stations:
            return f"The library has no book of the {division}."
    for aliases in question.other_railroads:
        term = next(term for term in inquiry.subject.terms if term.word == aliases[0])
        if not (term.is_in(top.words) or question.stations or question.divisions):
            return f"The library has no book of the {aliases[0]}."
    about = " or ".join(named.name for named in (*question.stations, *question.lines))
    for found in wording.said("elsewhere"):
        phrase = " ".join(wording.plain[found.start : found.end])
        if not _says(top, phrase):
            return f"The books do not give that{about and f' for {about}'}: nothing in them answers {phrase!r}."
    if support(inquiry, top) < _LEAST_SUPPORT:
        unknown = [term.word for term in inquiry.subject.terms if not term.known]
        lacking = f" They do not speak of: {', '.join(unknown)}." if unknown else ""
        return f"No passage{about and f' on {about}'} in the books answers this.{lacking}"
    return None


def support(inquiry: Inquiry, top: Hit) -> float:
    return top.signals.reranker + 8 - 4 * len(_unknown_names(inquiry))


def _unknown_names(inquiry: Inquiry) -> list[str]:
    """Capitalised words that no book in question has."""
    wording = inquiry.question.wording
    unknown = {term.word for term in inquiry.subject.terms if not term.known}
    return [word for index, word in enumerate(wording.plain) if word in unknown and wording.is_capitalised(index)]


def _says(hit: Hit, phrase: str) -> bool:
    return Term(" ".join(key(phrase)), (), 1.0, True).is_in(hit.words)
