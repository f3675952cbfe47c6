"""The front page: a question, its reply, and the books."""

from query.contents import rules_of, sections_of
from query.desk import Desk as ReadingDesk
from query.reply import Reply
from railkg.web.messages import Document, Visit
from railkg.web.reader.sheet import Sheet, visitors_fault
from railkg.web.worker import Desk


def home(desk: Desk, visit: Visit) -> Document:
    sheet = Sheet(desk, visit)
    return sheet.render("home", suggestions=_suggestions(sheet.desk))


def answer(desk: Desk, visit: Visit, question: str, book: str, as_of: str) -> Document:
    sheet = Sheet(desk, visit)
    with visitors_fault():
        reply = desk.library.ask(question, book=book or None, as_of=as_of or None)
    return sheet.render("answer", reply=reply, lines=_answer_lines(reply), book=book, as_of=as_of)


def _answer_lines(reply: Reply) -> list[str]:
    """The answer without the warnings that end it, which the page sets apart."""
    lines = reply.answer.text.splitlines() if reply.answer else []
    return [line for line in lines if line.strip() and line.removeprefix("Warning: ") not in reply.warnings]


def _suggestions(desk: ReadingDesk) -> list[str]:
    """Questions to start from, in the names of the newest book."""
    if not desk.names.books:
        return []
    book = desk.names.books[-1]
    stations = [place for place in book.places.values() if place["kind"] == "station"]
    busiest = max(stations, key=lambda place: place["mentions"], default=None)
    rules = (rule for section in sections_of(desk, book) for rule in rules_of(desk, section))
    rule = next(map(desk.label, rules), None)
    questions = [
        rule and f"What does {rule} say?",
        busiest and f"Are there yard limits at {busiest['name']}?",
        "How fast may an engine run backward?",
    ]
    return [question for question in questions if isinstance(question, str)]
