"""What the other editions of a division say, so that one edition's answer is not taken for all of them."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ontology.namespaces import VOCABULARY
from query.graph import iri_terms
from query.inquiry import MOST_CITATIONS, Inquiry
from query.names import BookNames
from query.reply import Answer, Reply

Answering = Callable[[Inquiry], Reply | None]


def other_editions(inquiry: Inquiry, used: Iterable[BookNames]) -> list[BookNames]:
    """The books in question that are not used, though another edition of their division is."""
    used = set(used)
    divisions = {book.digest["division_iri"] for book in used} - {None}
    return [book for book in inquiry.question.books if book not in used and book.digest["division_iri"] in divisions]


def in_one_book(inquiry: Inquiry, book: BookNames) -> Inquiry:
    return Inquiry(inquiry.desk, replace(inquiry.question, books=[book], searched=[book]), inquiry.text)


def across_editions(inquiry: Inquiry, reply: Reply, answer: Answering) -> Reply:
    """The edition that fits a question's words best need not be the one meant, so the others are asked too."""
    if reply.answer is None or reply.answer.value is None:
        return reply
    used = [inquiry.desk.names.by_id(citation.book) for citation in reply.citations]
    figure, replies = (reply.answer.value, reply.answer.unit), [reply]
    for book in other_editions(inquiry, used):
        other = answer(in_one_book(inquiry, book))
        if other and other.answer and other.citations and (other.answer.value, other.answer.unit) != figure:
            replies.append(other)
    if len(replies) == 1:
        return reply
    inquiry.steps.append("Asked the division's other editions, and they differ.")
    return replace(side_by_side(inquiry, replies, "It depends on the edition:"), status="ambiguous")


def side_by_side(inquiry: Inquiry, replies: list[Reply], heading: str) -> Reply:
    """Several books' own answers, oldest first. Each keeps its figures to itself."""
    names = inquiry.desk.names
    replies = sorted(replies, key=lambda each: names.books.index(names.by_id(each.citations[0].book)))
    parts = [f"{names.by_id(each.citations[0].book).label}:\n{each.answer.text}" for each in replies if each.answer]
    deciding = [each.citations[0] for each in replies]
    citations = list(dict.fromkeys([*deciding, *(cited for each in replies for cited in each.citations)]))
    sparql = (
        f"PREFIX rk: <{VOCABULARY}>\nSELECT ?text ?line WHERE {{\n"
        f"  VALUES ?passage {{ {iri_terms(each.iri for each in deciding)} }}\n"
        "  ?passage rk:text ?text ; rk:firstLine ?line .\n}\nORDER BY ?passage"
    )
    return Reply(
        inquiry.text,
        "answered",
        Answer("\n\n".join([heading, *parts]), sparql=sparql),
        tuple(citations[:MOST_CITATIONS]),
        warnings=tuple(warning for each in replies for warning in each.warnings),
        explanation=tuple(inquiry.steps),
    )
