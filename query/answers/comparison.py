"""Yes or no: whether a figure in the question is within a limit."""

from collections.abc import Sequence

from query import phrasing
from query.answers.cases import Case, case_line, settle
from query.answers.patterns import ask_query
from query.inquiry import MOST_CITATIONS, Inquiry
from query.question.slots import Question
from query.reply import Answer, Reply

_POUNDS = {"lb": 1, "Ms": 1000, "ton": 2000}


def judge(inquiry: Inquiry, cases: Sequence[Case]) -> Reply:
    """Without a figure in the question, or with cases on both sides of it, the limits themselves are the reply."""
    question, first = inquiry.question, cases[0]
    asked = [_in_unit(question, case.facts[0].unit) for case in cases]
    barred = [case.facts[0].details.get("permitted") is False for case in cases]
    verdicts = {
        False if is_barred else None if amount is None or case.value is None else amount <= case.value
        for case, amount, is_barred in zip(cases, asked, barred, strict=True)
    }
    if len(verdicts) > 1 or None in verdicts:
        return settle(inquiry, cases)
    allowed = bool(verdicts.pop())
    fact = first.facts[0]
    if barred[0]:
        finding, test = "The table shows no rating, and a note says that this bars it", "?fact rk:permitted false ."
    else:
        finding = f"{phrasing.figure(asked[0], fact.unit)} is {'within' if allowed else 'over'} the limit"
        test = f"?fact rk:value ?limit . FILTER (?limit < {asked[0]:f})"
    value = allowed != question.forbidding
    limits = dict.fromkeys(case_line(inquiry, case) for case in cases[:MOST_CITATIONS])
    text = "\n".join([f"{'Yes' if value else 'No'}. {finding}.", *limits])
    sparql = ask_query(inquiry, first.facts, test, negated=not question.forbidding)
    return inquiry.reply(Answer(text, value, None, sparql), [*first.facts, *(case.facts[0] for case in cases)])


def _in_unit(question: Question, unit: str | None) -> float | None:
    for value, given in question.quantities:
        if given == unit:
            return value
        if given in _POUNDS and unit in _POUNDS:
            return value * _POUNDS[given] / _POUNDS[unit]
    return None
