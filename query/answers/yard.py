"""Where yard limits begin and end, and whether a milepost lies inside them."""

from query import phrasing
from query.answers.location import Location
from query.answers.matching import best
from query.answers.patterns import ask_query, covering, linked, list_query, of_kind, value_query
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_ENDS = ("west", "east", "south", "north")
_PLAIN_WORDS = (*_ENDS, "yard", "begin", "start", "end", "fall", "inside", "sign", "board", "located", "extend", "side")


def answer_yard(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    if (
        question.kind != "yard_limit"
        or question.wants not in ("yard", "milepost")
        or (question.form == "list" and not question.stations)
    ):
        return None
    subject = inquiry.subject.without(_PLAIN_WORDS)
    if not (question.stations or question.mileposts) or any(term.known for term in subject.terms[1:]):
        return None
    where = linked("place", question.station_iris) if question.stations else covering(question.mileposts)
    facts = inquiry.select(f"{where} {of_kind(inquiry, 'yard_limit')}")
    facts = best(facts, lambda fact: _on_the_line(inquiry, fact))
    facts = best(facts, lambda fact: round(subject.found_in(inquiry.desk.text(fact.source_iri)), 6))
    if not facts:
        return _between_yards(inquiry) if question.form == "yes_no" and not question.stations else None
    if question.form == "yes_no":
        return _inside(inquiry, facts)
    end = next((word for word in question.wording.free() if word in _ENDS), None)
    at_end = [(fact, name, miles) for fact in facts for name, miles in _ends(fact).get(end or "", ())]
    if not question.lines:
        at_end = best(at_end, lambda each: len(each[0].mileposts))
    lines = "\n".join(_line(inquiry, fact) for fact in facts)
    if len({miles for _, _, miles in at_end}) == 1:
        fact, name, miles = at_end[0]
        return inquiry.reply(Answer(f"MP {miles:g}.\n{lines}", miles, "mi", value_query(inquiry, [fact], name)), [fact])
    only = facts[0].mileposts[0] if len(facts) == 1 and len(facts[0].mileposts) == 1 and not end else None
    sparql = list_query(inquiry, facts) if only is None else value_query(inquiry, facts, "startMilepost")
    return inquiry.reply(Answer(lines, only, None if only is None else "mi", sparql), facts)


def _on_the_line(inquiry: Inquiry, fact: FactRecord) -> tuple[bool, bool]:
    location = Location(inquiry.question, inquiry.desk.names.book_of(fact.iri))
    return fact.line_iri in location.named_lines, location.is_on_line(fact)


def _ends(fact: FactRecord) -> dict[str, list[tuple[str, float]]]:
    """The tables print the west or south limit first."""
    if len(fact.mileposts) == 1:
        return {str(fact.details.get("limit_end")): [("startMilepost", fact.mileposts[0])]}
    named = list(zip(("startMilepost", "endMilepost"), fact.mileposts, strict=False))
    return {end: named[position % 2 : position % 2 + 1] for position, end in enumerate(_ENDS)}


def _line(inquiry: Inquiry, fact: FactRecord) -> str:
    end = f"{fact.details['limit_end']} limit" if "limit_end" in fact.details else None
    source = phrasing.join(
        [fact.line_iri and inquiry.desk.label(fact.line_iri), inquiry.desk.names.book_of(fact.iri).label]
    )
    return f"Yard limits: {phrasing.join([phrasing.scope(fact), end])} ({source})."


def _between_yards(inquiry: Inquiry) -> Reply | None:
    """A plain no, but only from a list that gives both ends of every yard, with yards on both sides of the milepost."""
    milepost = inquiry.question.mileposts[0]
    facts = inquiry.select(of_kind(inquiry, "yard_limit"))
    facts = [fact for fact in facts if not inquiry.question.lines or any(_on_the_line(inquiry, fact))]
    if any(len(fact.mileposts) != 2 for fact in facts) or len({fact.book_iri for fact in facts}) != 1:
        return None
    before = best((fact for fact in facts if max(fact.mileposts) < milepost), lambda fact: max(fact.mileposts))
    after = best((fact for fact in facts if min(fact.mileposts) > milepost), lambda fact: -min(fact.mileposts))
    return _inside(inquiry, [before[0], after[0]]) if before and after else None


def _inside(inquiry: Inquiry, facts: list[FactRecord]) -> Reply | None:
    mileposts = inquiry.question.mileposts
    if not mileposts:
        text = "Yes.\n" + "\n".join(_line(inquiry, fact) for fact in facts)
        return inquiry.reply(Answer(text, True, None, ask_query(inquiry, facts, "")), facts)
    bounded = [fact for fact in facts if len(fact.mileposts) == 2]
    if not bounded:
        return None
    inside = [fact for fact in bounded if fact.covers(mileposts[0])]
    text = f"{'Yes' if inside else 'No'}.\n" + "\n".join(_line(inquiry, fact) for fact in inside or bounded)
    sparql = ask_query(inquiry, bounded, covering(mileposts[:1]))
    return inquiry.reply(Answer(text, bool(inside), None, sparql), inside or bounded)
