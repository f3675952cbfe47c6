"""One rule or topic, side by side across books in date order."""

from dataclasses import dataclass, replace

from kg.errors import QueryError
from query.answers.editions import in_one_book
from query.answers.patterns import linked, of_kind
from query.answers.refusal import why_not
from query.desk import Desk
from query.history.counterparts import counterpart, profiles
from query.history.territory import territory_note
from query.history.wording import Change, word_diff
from query.inquiry import Inquiry
from query.names import BookNames
from query.question.reading import read_question
from query.question.words import cues
from query.reply import Citation
from query.retrieval import Hit, retrieve
from query.rules import cite_rule, rules_changing, rules_lettered, rules_numbered

_MOST_OF_A_KIND = 4  # rules in one book; more are too many to read side by side
_LONGEST_RULE = 1500  # characters; of a longer rule, the passage found is compared and not the whole


@dataclass(frozen=True, slots=True)
class Version:
    book: str  # its label
    citations: tuple[Citation, ...]  # none where the book has nothing on it
    changes: tuple[Change, ...]  # from the version before; none for the first

    @property
    def text(self) -> str:
        return "\n".join(citation.text for citation in self.citations)


@dataclass(frozen=True, slots=True)
class TopicComparison:
    topic: str
    versions: tuple[Version, ...]
    notes: tuple[str, ...]


def compare(desk: Desk, topic: str, wanted_books: list[str]) -> TopicComparison:
    chosen = {book for wanted in wanted_books for book in desk.names.matching(wanted)}
    books = [book for book in desk.names.books if book in chosen or not chosen]
    question = read_question(topic, desk.names, books)
    if question.lacking:
        raise QueryError(question.lacking)
    return compare_topic(Inquiry(desk, question, topic))


def compare_topic(inquiry: Inquiry) -> TopicComparison:
    desk, question = inquiry.desk, inquiry.question
    found = (
        _by_number(desk, question.rule, question.series or "operating", question.books)
        if question.rule
        else _by_kind(inquiry) or _by_meaning(inquiry)
    )
    versions: list[Version] = []
    for book in question.books:
        version = Version(book.label, tuple(found.get(book, ())), ())
        before = next((each for each in reversed(versions) if each.citations), None)
        changes = word_diff(before.text, version.text) if before and version.citations else ()
        versions.append(replace(version, changes=changes))
    note = territory_note([book for book in question.books if found.get(book)])
    return TopicComparison(inquiry.text, tuple(versions), (note,) if note else ())


def _by_number(desk: Desk, number: str, series: str, books: list[BookNames]) -> dict[BookNames, list[Citation]]:
    """A base rule's number brings every rule that changes it. A special rule's brings its counterparts."""
    numbered = rules_numbered(desk, number, books)
    in_series = {rule: desk.graph.codes[desk.graph.objects(rule, "series")[0]] for rule in numbered}
    kept = (series,) if series in in_series.values() or series != "operating" else ("air_brake",)
    numbered = [rule for rule in numbered if in_series[rule] in kept]
    changing = [rule for rule in rules_changing(desk, number, books, citing=False) if rule not in numbered]
    is_bare = not any(letter.isalpha() for letter in number)
    lettered = rules_lettered(desk, number, books) if is_bare else []
    first_book = desk.names.book_of(numbered[0]) if numbered else None
    own = [rule for rule in numbered if is_bare or desk.names.book_of(rule) is first_book]
    rules: dict[BookNames, list[str]] = {book: [] for book in books}
    for rule in dict.fromkeys([*own, *changing, *lettered]):
        rules[desk.names.book_of(rule)].append(rule)
    _add_counterparts(desk, rules)
    return {book: [cite_rule(desk, rule) for rule in desk.in_order(each)] for book, each in rules.items()}


def _add_counterparts(desk: Desk, rules: dict[BookNames, list[str]]) -> None:
    """Give each book that has none of the rules the counterparts of the first book's."""
    anchor = next((book for book, each in rules.items() if each), None)
    if anchor is None:
        return
    anchors = [profile for profile in profiles(desk, anchor) if profile.rule in rules[anchor]]
    for book in (book for book, each in rules.items() if not each):
        among = profiles(desk, book)
        rules[book] = list({match.rule: None for each in anchors if (match := counterpart(each, among))})


def _by_kind(inquiry: Inquiry) -> dict[BookNames, list[Citation]]:
    """A topic that is just a kind of fact brings the rules that state such facts, whatever each book calls them."""
    desk, question = inquiry.desk, inquiry.question
    cue_words = [word for phrase, kinds in cues("kinds").meanings.items() if question.kind in kinds for word in phrase]
    if question.kind is None or inquiry.subject.without(cue_words).known_weight:
        return {}
    place = linked("place", question.station_iris) if question.stations else ""
    line = linked("line", question.line_iris) if question.lines else ""
    found = {}
    for book in question.books:
        facts = desk.select_facts(f"{place} {line} {of_kind(inquiry, question.kind)}", [book])
        parts = {(not place and fact.rule_iri) or fact.source_iri: bool(fact.rule_iri and not place) for fact in facts}
        if len(parts) > _MOST_OF_A_KIND:
            return {}
        found[book] = [cite_rule(desk, iri) if is_rule else desk.cite(iri) for iri, is_rule in parts.items()]
    return found if any(found.values()) else {}


def _by_meaning(inquiry: Inquiry) -> dict[BookNames, list[Citation]]:
    desk, hits = inquiry.desk, dict[BookNames, Hit]()
    for book in inquiry.question.books:
        own = in_one_book(inquiry, book)
        found = retrieve(own)
        # A bare topic reads poorly as a question, so a passage with all of its words will do too.
        if found and (found[0].signals.coverage == 1 or not why_not(own, found)):
            hits[book] = found[0]
    if not hits:
        return {}
    anchor = max(hits, key=lambda book: hits[book].signals.reranker)
    rules = {book: [hits[book].passage.rule] if book is anchor else [] for book in inquiry.question.books}
    if hits[anchor].passage.rule:
        _add_counterparts(desk, rules)
    return {book: _shown(desk, hits.get(book), hits[anchor], rules[book]) for book in inquiry.question.books}


def _shown(desk: Desk, hit: Hit | None, anchor: Hit, counterparts: list[str]) -> list[Citation]:
    """A book's counterpart of the best passage's rule, else its own best passage if that is nearly as good."""
    rule = next(filter(None, counterparts), None)
    if hit and (rule is None or rule == hit.passage.rule):
        if rule is None and hit.signals.reranker < min(anchor.signals.reranker - 3, 0):
            return []
        whole = cite_rule(desk, hit.passage.rule) if hit.passage.rule else None
        return [whole if whole and len(whole.text) <= _LONGEST_RULE else desk.cite(hit.passage.iri, hit.passage.text)]
    return [cite_rule(desk, rule)] if rule else []
