"""The steps of reading a question. Each claims the words that it recognises, so the order settles what they mean."""

from kg.errors import QueryError
from query.names import BookNames, Names
from query.question.equipment import read_engine
from query.question.intent import read_intent, read_movement, read_quantities, read_unit_count
from query.question.places import read_mileposts, read_places, read_strange_places
from query.question.rules import read_issue, read_rule
from query.question.scope import read_divisions, read_railroads, read_years
from query.question.slots import Question
from query.question.typos import correct_typos
from query.question.words import Wording, split

LONGEST_QUESTION = 2000  # characters


def why_unaskable(text: str) -> str | None:
    if len(text) > LONGEST_QUESTION:
        return f"The question has {len(text):,} characters; the limit is {LONGEST_QUESTION:,}."
    if not split(text):
        return 'The question is empty. Ask something like "Where are the yard limits?"'
    return None


def read_question(text: str, names: Names, books: list[BookNames]) -> Question:
    if problem := why_unaskable(text):
        raise QueryError(problem)
    question = Question(Wording(" ".join(text.encode(errors="replace").decode().split())), books)
    correct_typos(question, names)
    read_mileposts(question)
    read_quantities(question)
    read_railroads(question, names)
    read_divisions(question, names)
    read_issue(question)
    read_rule(question)
    read_years(question, names)
    read_movement(question)
    question.searched = question.books
    read_places(question, names)
    read_engine(question)
    read_unit_count(question)
    read_strange_places(question, names)
    read_intent(question)
    words = question.wording.words
    question.numbers = [
        number
        for index, word in enumerate(words)
        if index not in question.wording.roles and (number := word.number) is not None
    ]
    return question
