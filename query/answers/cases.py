"""One answer where the cases that a question leaves open agree, and each case where they do not."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from query import phrasing
from query.answers.patterns import list_query, value_query
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_MOST_CASES = 12


class Case(NamedTuple):
    """One book's figure for one reading of the question. The fact that decides it comes first."""

    facts: tuple[FactRecord, ...]
    label: str = ""  # what sets it apart, where the deciding fact does not say

    @property
    def value(self) -> int | float | None:
        return self.facts[0].value


def settle(
    inquiry: Inquiry, cases: Sequence[Case], also: Iterable[FactRecord] = (), notes: Iterable[str] = ()
) -> Reply:
    cases = list({case.facts[0].iri: case for case in reversed(cases)}.values())[::-1]
    deciding = [case.facts[0] for case in cases]
    if len({(fact.value, fact.unit) for fact in deciding}) > 1:
        return _ambiguous(inquiry, cases)
    first = cases[0]
    fact, others = first.facts[0], first.facts[1:]
    lines = [case_line(inquiry, case) for case in cases[:_MOST_CASES]]
    if fact.exceptions:
        lines.append("Exceptions: " + "; ".join(fact.exceptions).rstrip(".") + ".")
    lines += phrasing.headed_list("These apply too, and are no lower:", others)
    inquiry.steps.append(
        f"{len(first.facts)} limits apply, and the lowest decides." if others else "One fact in the graph decides."
    )
    valued = [each for each in first.facts if each.value is not None]
    sparql = value_query(inquiry, valued) if fact.value is not None else list_query(inquiry, [fact])
    answer = Answer("\n".join([*lines, *notes]), fact.value, fact.unit if fact.value is not None else None, sparql)
    return inquiry.reply(answer, [fact, *others, *deciding], also=also)


def _ambiguous(inquiry: Inquiry, cases: Sequence[Case]) -> Reply:
    inquiry.steps.append(f"The question leaves {len(cases)} cases open, and their figures differ.")
    lines = ["It depends:", *(f"- {case_line(inquiry, case)}" for case in cases[:_MOST_CASES])]
    if len(cases) > _MOST_CASES:
        lines.append(
            f"... and {len(cases) - _MOST_CASES} more. Name a book, place, direction or engine to narrow them."
        )
    facts = [case.facts[0] for case in cases[:_MOST_CASES]]
    return inquiry.reply(Answer("\n".join(lines), sparql=list_query(inquiry, facts)), facts, status="ambiguous")


def case_line(inquiry: Inquiry, case: Case) -> str:
    fact, desk = case.facts[0], inquiry.desk
    source = phrasing.join([fact.line_iri and desk.label(fact.line_iri), desk.names.book_of(fact.iri).label])
    label = f" [{case.label}]" if case.label else ""
    return f"{phrasing.statement(fact).rstrip('.')}{label} ({source})."
