"""How something changed between books."""

from query.answers.editions import Answering, in_one_book, side_by_side
from query.history.topic import compare_topic
from query.history.wording import differs, marked
from query.inquiry import Inquiry
from query.question.words import word_list
from query.reply import Answer, Reply


def answer_history(inquiry: Inquiry, from_the_graph: Answering) -> Reply:
    question = inquiry.question
    if missing := [year for year in question.years if all(book.year != year for book in question.books)]:
        return inquiry.not_found(
            f"No book here is for {' or '.join(map(str, missing))}, so there is nothing to compare."
        )
    for found in (*question.wording.said("comparing"), *question.wording.said("over_time")):
        question.wording.claim(found.start, found.end, "year")
    # Only the topic is searched for, not the "how did ... between ... and" around it.
    for index, word in enumerate(question.wording.free()):
        if word in word_list("filler"):
            question.wording.claim(index, index + 1, "year")
    if question.wants in ("speed", "tonnage", "load") and (question.stations or question.mileposts or question.engine):
        replies = (from_the_graph(in_one_book(inquiry, book)) for book in question.books)
        if len(found_in := [each for each in replies if each and each.answer and each.citations]) > 1:
            inquiry.steps.append("Asked each book for its own figure.")
            return side_by_side(inquiry, found_in, "Book by book, oldest first:")
    comparison = compare_topic(inquiry)
    citations = [citation for version in comparison.versions for citation in version.citations]
    if not citations:
        return inquiry.not_found("None of the books in question has a rule on that.")
    inquiry.steps.append("Set the books' rules side by side, matched by the base rule changed and by meaning.")
    parts = []
    for version in comparison.versions:
        label = "; ".join(citation.label for citation in version.citations) or version.book
        if not version.citations:
            parts.append(f"{label}: nothing found on it.")
        elif version.changes and not differs(version.changes):
            parts.append(f"{label}: the same words.")
        else:
            parts.append(f"{label}:\n{marked(version.changes) or version.text}")
    key = (
        ["[-dropped-] and {+added+} words are marked."]
        if any(differs(each.changes) for each in comparison.versions)
        else []
    )
    return inquiry.reply(Answer("\n\n".join([*parts, *key, *comparison.notes])), citations=citations)
