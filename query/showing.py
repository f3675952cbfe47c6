"""Rules printed whole, by a number in any spelling."""

from kg.errors import QueryError
from query.answers.lookup import find_rules
from query.desk import Desk
from query.inquiry import Inquiry
from query.paragraphs import find_paragraphs
from query.question.reading import read_question
from query.rules import RuleText, read_rule


def show(desk: Desk, rule: str, book: str | None = None) -> list[RuleText]:
    """`rule` may say more than the number, as "air brake rule 17, Alkali Subdivision" does."""
    if not rule.strip():
        raise QueryError('Give a rule\'s number, as in: railkg show "17 (R)"')
    books = desk.books(book)
    question = read_question(rule, desk.names, books)
    if question.rule is None:
        question = read_question(f"Rule {rule}", desk.names, books)
    question.rule = question.rule or rule
    chosen, _, is_own = find_rules(Inquiry(desk, question, rule))
    if not is_own:
        holding = [each.rule for each in find_paragraphs(desk, question.rule, question.books)]
        chosen = list(dict.fromkeys(holding + chosen))
    if not chosen:
        raise QueryError(f"The books have no Rule {question.rule}, and none of their rules cites it.")
    return [read_rule(desk, each) for each in chosen]
