"""Yes or no from a passage, where the question's figure or car number can be held against the passage's own."""

import re
from typing import NamedTuple

from kg.language import sentences
from kg.number_ranges import overlap, within
from query.answers.matching import best, fits_movement
from query.answers.thresholds import meets
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.question.words import key

_FORBIDS = re.compile(r"\b(?:must|shall|will|may) not\b(?! (?:be )?(?:exceed|more|less))|\bprohibited\b", re.I)
_CAPS = re.compile(r"\b(?:must|shall) not exceed\b|\bmaximum\b", re.I)
_PERMITS = re.compile(r"\bmay be\b", re.I)
_WILL_NOT_CLEAR = re.compile(r"\bnot clear\b")
_HAS = re.compile(r"\b(?:are|is) equipped\b", re.I)
_EXCEPTS = re.compile(r"\bexcept\b|\bunless\b|\bbut\b", re.I)
_EXCEPT_NUMBERS = re.compile(r"except [A-Za-z. ]{0,20}(\d{1,7}) ?(?:-|to) ?(\d{1,7})")
_PERMISSION = frozenset({"can", "could", "may", "allowed", "permitted", "ok", "okay", "legal"})


class Verdict(NamedTuple):
    value: bool
    finding: str
    fact: FactRecord | None = None


def verdict(inquiry: Inquiry, passages: list[str], lead_in: str, text: str) -> Verdict | None:
    """None whenever the wording leaves room for doubt, since the quote is then the safer answer."""
    question = inquiry.question
    asks_leave = bool(_PERMISSION.intersection(question.wording.plain)) or question.forbidding
    series = [fact for iri in passages for fact in inquiry.desk.facts_from(iri) if fact.kind == "car_series"]
    listed = next((f for f in series for number in question.numbers if within(number, f.engine_numbers)), None)
    if listed:
        whole = f"{lead_in} {text}"
        if asks_leave and _FORBIDS.search(whole) and not _EXCEPTS.search(whole):
            return Verdict(question.forbidding, "Its number is in a series that is barred.", listed)
        if not asks_leave and _HAS.search(whole) and not _FORBIDS.search(whole):
            return Verdict(True, "Its number is in a series listed.", listed)
        return None
    if question.engine and not asks_leave:
        return _is_among(inquiry, passages[0], text)
    if "clear" in question.wording.plain and _WILL_NOT_CLEAR.search(f"{lead_in} {text}"):
        return _fails_to_clear(inquiry, passages)
    return _by_bounds(inquiry, text) if asks_leave else None


def _is_among(inquiry: Inquiry, passage: str, text: str) -> Verdict | None:
    """Whether the engine is one of a group that the passage defines, or says is equipped with something."""
    question, desk = inquiry.question, inquiry.desk
    engine = question.engine
    batches = engine.in_book(desk.names.book_of(passage).iri) if engine else []
    if engine is None or not batches or question.wording.said("negations"):
        return None
    for fact in desk.facts_from(passage):
        names_the_group = set(key(str(fact.details.get("term", "")))[:-1]) <= set(question.wording.plain)
        if fact.kind == "definition" and names_the_group and within(engine.number, fact.engine_numbers):
            return Verdict(True, "Its number is among those that the book lists.", fact)
    mentioned = set(desk.graph.objects(passage, "mentions"))
    if not _HAS.search(text) or inquiry.subject.share_in(text) < 1 or not all(b.lineage & mentioned for b in batches):
        return None
    excepted = tuple((int(first), int(last)) for first, last in _EXCEPT_NUMBERS.findall(text))
    if within(engine.number, excepted):
        return Verdict(False, "Its number is among those excepted.")
    is_clear = not _EXCEPTS.search(_EXCEPT_NUMBERS.sub("", text)) and not any(
        overlap(b.numbers, excepted) for b in batches if engine.number is None
    )
    return Verdict(True, "Its class is listed.") if is_clear and " not " not in text else None


def _fails_to_clear(inquiry: Inquiry, passages: list[str]) -> Verdict | None:
    question = inquiry.question
    for fact in (fact for iri in passages for fact in inquiry.desk.facts_from(iri)):
        is_named = set(fact.mileposts).intersection([*question.numbers, *question.mileposts])
        if fact.kind == "close_clearance" and is_named and fits_movement(question, fact):
            return Verdict(False, "It is listed as one that will not be cleared.", fact)
    return None


def _by_bounds(inquiry: Inquiry, text: str) -> Verdict | None:
    question = inquiry.question
    bounded = [sentence for sentence in sentences(text) if meets(question, sentence) is not None]
    deciding = best(bounded, lambda sentence: round(inquiry.subject.found_in(sentence), 6))
    if len(deciding) != 1 or _EXCEPTS.search(deciding[0]):
        return None
    inside = bool(meets(question, deciding[0]))
    if _FORBIDS.search(deciding[0]):
        allowed = False if inside else None
    else:
        allowed = inside if _CAPS.search(deciding[0]) else True if inside and _PERMITS.search(deciding[0]) else None
    if allowed is None:
        return None
    return Verdict(allowed != question.forbidding, f"The figure is {'within' if allowed else 'past'} the limit stated.")
