"""From a question to its reply. The graph is tried first, and needs no model; then the passages."""

from datetime import date

from query.answers.editions import across_editions
from query.answers.engine_class import answer_engine_class
from query.answers.extremes import answer_extreme_speed, answer_speeds_along
from query.answers.figures import answer_figure
from query.answers.listing import answer_listing
from query.answers.load import answer_load
from query.answers.lookup import answer_lookup
from query.answers.retainers import answer_retainers
from query.answers.speed import answer_speed
from query.answers.tonnage import answer_tonnage
from query.answers.track_use import answer_track_use
from query.answers.yard import answer_yard
from query.desk import Desk
from query.inquiry import Inquiry
from query.question.reading import read_question
from query.question.slots import Question
from query.reply import Reply

# The more particular first: "the tracks closed to a class" is a list before it is a question about that class.
_FROM_THE_GRAPH = (
    answer_lookup,
    answer_engine_class,
    answer_yard,
    answer_extreme_speed,
    answer_listing,
    answer_speed,
    answer_speeds_along,
    answer_load,
    answer_tonnage,
    answer_track_use,
    answer_retainers,
    answer_figure,
)
_LOCAL_FIGURES = ("speed", "tonnage", "load", "yard")


def ask(desk: Desk, text: str, book: str | None = None, as_of: date | None = None) -> Reply:
    books = desk.books(book, as_of)
    inquiry = Inquiry(desk, read_question(text, desk.names, books), text)
    question = inquiry.question
    if not books:
        return inquiry.not_found(f"No book here was in force on {as_of}." if as_of else "The library has no books.")
    if question.lacking:
        return inquiry.not_found(question.lacking)
    for term in inquiry.subject.terms if question.other_railroads else ():
        if not term.known and any(term.word == aliases[0] for aliases in question.other_railroads):
            return inquiry.not_found(f"The library has no book of the {term.word}, and its books do not speak of it.")
    if question.compares:
        from query.answers.history import answer_history

        return answer_history(inquiry, _from_the_graph)
    if (
        question.strange_places
        and question.wants in _LOCAL_FIGURES
        and len(question.stations) < 2
        and not question.mileposts
    ):
        return inquiry.not_found(f"The books in question name no place {' or '.join(question.strange_places)}.")
    if not _is_about_another_road(question) and (reply := _from_the_graph(inquiry)):
        return across_editions(inquiry, reply, _from_the_graph)
    from query.answers.passage import answer_from_passages

    return answer_from_passages(inquiry)


def _from_the_graph(inquiry: Inquiry) -> Reply | None:
    return next(filter(None, (answer(inquiry) for answer in _FROM_THE_GRAPH)), None)


def _is_about_another_road(question: Question) -> bool:
    """Only a passage that speaks of that railroad or division could answer, never a general limit of this one."""
    anchored = question.stations or question.lines or question.divisions or question.engine or question.mileposts
    is_named = "railroad" in question.wording.roles.values()
    return bool(question.other_divisions or (question.other_railroads and not (anchored or is_named)))
