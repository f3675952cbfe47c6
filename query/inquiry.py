"""One question being answered: its slots, its subject, the steps taken, and the making of its reply."""

from collections.abc import Iterable
from functools import cached_property

from query.desk import Desk
from query.facts import FactRecord
from query.question.slots import Question
from query.reply import Answer, Citation, Reply, Status
from query.terms import Subject, read_subject

MOST_CITATIONS = 5
_LEXICAL_DEPTH = 12


class Inquiry:
    def __init__(self, desk: Desk, question: Question, text: str) -> None:
        self.desk = desk
        self.question = question
        self.text = text
        self.steps = [f"Read the question as: {question.describe()}"]
        self._frequencies: dict[str, int] = {}
        # A station's name may be a plain word or a company's, so the search does not keep to the books that have it.
        self.book_ids = [book.id for book in (question.books if question.lines else question.searched)]

    @cached_property
    def subject(self) -> Subject:
        """The words that no slot accounts for."""
        return self.subject_with("quantity")

    def subject_with(self, *roles: str) -> Subject:
        passages = sum(book.digest["passages"] for book in map(self.desk.names.by_id, self.book_ids))
        return read_subject(self.question, self.frequency, passages, roles)

    def frequency(self, word: str) -> int:
        if word not in self._frequencies:
            self._frequencies[word] = self.desk.snapshot.search.frequency(word, self.narrowed)
        return self._frequencies[word]

    @property
    def narrowed(self) -> list[str] | None:
        """The books to search, or None for all of them."""
        return self.book_ids if len(self.book_ids) < len(self.desk.names.books) else None

    def select(self, pattern: str) -> list[FactRecord]:
        return self.desk.select_facts(pattern, self.question.books)

    def facts_by_words(self, depth: int = _LEXICAL_DEPTH) -> list[FactRecord]:
        """The facts of the passages that share most words with the question."""
        words = {word: 1.0 for term in self.subject.terms for word in (term.word, *term.others)}
        words |= {named.name: 1.0 for named in (*self.question.stations, *self.question.lines)}
        found = self.desk.snapshot.search.lexical(words, [book.id for book in self.question.books], depth)
        return [fact for passage, _ in found for fact in self.desk.facts_from(passage.iri)]

    def reply(
        self,
        answer: Answer,
        facts: Iterable[FactRecord] = (),
        citations: Iterable[Citation] = (),
        *,
        status: Status = "answered",
        also: Iterable[FactRecord] = (),
        most: int = MOST_CITATIONS,
    ) -> Reply:
        """Cite the passages given, then `facts`, whose doubts become warnings, then those that bear on it `also`."""
        facts = list(facts)
        cited = {citation.iri: citation for citation in citations}
        used = {*cited, *(fact.source_iri for fact in facts)}
        for fact in (*facts, *also):
            for iri in filter(None, (fact.source_iri, fact.noted_in_iri)):
                if iri not in cited and len(cited) < most:
                    cited[iri] = self.desk.cite(iri)
        shown = tuple(cited.values())[:most]
        warnings = [f"Line {fact.first} may be misread: {fact.suspect}." for fact in facts if fact.suspect]
        warnings += [
            f"A correction of the book was used in reading line {citation.line_start}."
            for citation in shown
            if citation.corrected and citation.iri in used
        ]
        warnings += filter(None, (self._scan_warning(citation) for citation in shown[:1] if answer.value is not None))
        warnings = list(dict.fromkeys(warnings))[:MOST_CITATIONS]
        text = "\n".join([answer.text, *(f"Warning: {warning}" for warning in warnings)])
        answer = Answer(text, answer.value, answer.unit, answer.sparql)
        return Reply(self.text, status, answer, shown, warnings=tuple(warnings), explanation=tuple(self.steps))

    def not_found(self, reason: str, nearest: Iterable[Citation] = ()) -> Reply:
        return Reply(
            self.text, "not_found", None, tuple(nearest)[:MOST_CITATIONS], reason=reason, explanation=tuple(self.steps)
        )

    def _scan_warning(self, citation: Citation) -> str | None:
        scanned = self.desk.snapshot.source(citation.book).format == "scan"
        return f"This was read from a scan. Check it against page {citation.page}." if scanned else None
