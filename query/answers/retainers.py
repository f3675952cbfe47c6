"""Whether retaining valves were required on a grade."""

from query import phrasing
from query.answers.location import Fit, Location
from query.answers.matching import fits_movement
from query.answers.patterns import ask_query, of_kind
from query.answers.thresholds import meets
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_REQUIRING = frozenset({"required", "need", "needed", "must", "have", "necessary"})


def answer_retainers(inquiry: Inquiry) -> Reply | None:
    """Only a plain yes. Rules on retainers are thick with exceptions, so anything else is left to the quote."""
    question = inquiry.question
    words = set(question.wording.plain)
    about = any(word.startswith("retain") for word in words)
    if question.form != "yes_no" or not about or not _REQUIRING & words:
        return None
    if "dynamic" in " ".join(words) and not question.wording.said("negations"):
        return None
    here = [
        fact
        for fact in inquiry.select(of_kind(inquiry, "retainer_district"))
        if Location(question, inquiry.desk.names.book_of(fact.iri)).fit(fact) >= Fit.WITHIN
        and fits_movement(question, fact)
    ]
    required = [fact for fact in here if not fact.suspect and (not fact.condition or meets(question, fact.condition))]
    if not required or any(fact.exceptions for fact in required):
        return None
    rule = [
        inquiry.desk.text(iri) for iri in inquiry.desk.graph.subjects("rule", required[0].rule_iri or required[0].iri)
    ]
    names = [named.name for named in (*question.stations, *question.lines)]
    exceptions = [text for text in rule if text.lower().startswith("exception") and any(name in text for name in names)]
    text = "\n".join([f"Yes. Retaining valves are required: {phrasing.statement(required[0])}.", *exceptions])
    return inquiry.reply(Answer(text, True, None, ask_query(inquiry, required, "")), required)
