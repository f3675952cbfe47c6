"""The highest or lowest speed on a line."""

from query import phrasing
from query.answers.matching import best, fits_movement
from query.answers.patterns import linked, value_query
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_PLAIN_WORDS = ("anywhere", "point", "spot", "place", "stretch", "section", "part", "track", "posted")
_MOST_SHOWN = 12


def answer_extreme_speed(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    if question.wants != "speed" or not (question.extreme and question.lines):
        return None
    more = inquiry.subject.without([*_PLAIN_WORDS, *(word for word in question.wording.plain if word.endswith("st"))])
    if question.engine or question.mileposts or question.stations or more.known_weight:
        return None
    limits = inquiry.select(f"{linked('line', question.line_iris)} ?fact rk:scope rk:TerritoryScope .")
    facts = [fact for fact in limits if fits_movement(question, fact) and fact.value is not None]
    facts = [fact for fact in facts if not fact.engine_iris and fact.running != "backward"]
    if not facts or len({fact.book_iri for fact in facts}) > 1:
        return None
    highest = question.extreme == "highest"
    top = best(facts, lambda fact: (fact.value or 0) * (1 if highest else -1))
    inquiry.steps.append(f"Took the {question.extreme} of {len(facts)} territory limits on the line.")
    places = list(dict.fromkeys(f"- {phrasing.scope(fact)}" for fact in top if phrasing.scope(fact)))
    rest = [f"... and {len(places) - _MOST_SHOWN} more."] if len(places) > _MOST_SHOWN else []
    heading = f"The {question.extreme} is {phrasing.figure(top[0].value, top[0].unit)}."
    sparql = value_query(inquiry, top[:1], highest=highest)
    return inquiry.reply(
        Answer("\n".join([heading, *places[:_MOST_SHOWN], *rest]), top[0].value, top[0].unit, sparql), top
    )
