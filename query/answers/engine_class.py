"""The class of an engine, by its number."""

from query import phrasing
from query.answers.matching import fits_engine
from query.answers.patterns import linked, list_query, of_kind
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_CLASS_WORDS = ("class", "type", "kind", "sort", "model")


def answer_engine_class(inquiry: Inquiry) -> Reply | None:
    question, engine = inquiry.question, inquiry.question.engine
    if engine is None or engine.number is None or question.form != "open" or question.wants or question.stations:
        return None
    if inquiry.subject.without([*_CLASS_WORDS, "belong"]).weight or not {*_CLASS_WORDS} & {*question.wording.plain}:
        return None
    lineage = engine.lineage
    stated = inquiry.select(f"{linked('engineClass', lineage)} {of_kind(inquiry, 'engine_class')}")
    facts = [fact for fact in stated if fact.engine_numbers and fits_engine(question, fact)]
    if not facts:
        return None
    inquiry.steps.append("Found the number in the books' runs of engine numbers.")
    lines = (f"{phrasing.scope(fact)} ({inquiry.desk.names.book_of(fact.iri).label})." for fact in facts)
    agree = len({fact.engines for fact in facts}) == 1 or len({fact.book_iri for fact in facts}) == 1
    answer = Answer("\n".join(dict.fromkeys(lines)), sparql=list_query(inquiry, facts))
    return inquiry.reply(answer, facts, status="answered" if agree else "ambiguous")
