"""Speed limits stated in sentences."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.speed_columns import MPH, speed_in
from loaders.facts.speed_scope import CONDITION, joined, nouns, scope_of, with_location, with_movement
from loaders.records import Block, Table
from loaders.tables.cells import SYMBOL

_SPEED = re.compile(rf"({phrases.NUMBER})(?: \(\d{{1,3}}\))?[ -]?(?i:{MPH})")
_UNIT = re.compile(MPH.lower())
_LIMITS = re.compile(
    r"exceed|maximum speed|speed limit|speed (?:is|of)|(?:restricted|limited|reduced?|increased)(?: speed)? to"
    r"|must not|(?:never|not) (?:above|over)|not (?:run |go )?(?:faster|more|greater) than",
    re.I,
)
# A speed can also be a threshold, a margin, a reading on a sign or a figure quoted from a table.
_NO_LIMIT_BEFORE = re.compile(r"(?:reduced by|(?<!not )more than|is under|is in excess of|approximately|\d or) $", re.I)
_NO_LIMIT_AFTER = re.compile(r" (?:less|or less|or more|shown in|has been|below|slower)\b")
_ILLUSTRATION = re.compile(r"\bexample\b|\b(?:will indicate|indicates) (?:maximum )?speed", re.I)
_CLAUSE_JOINTS = ("; ", ", and ", " and ", ", ")
_LIMIT_WORDS = re.compile(
    r",? (?:(?:a |the )?(?:maximum )?speed\b|(?:trains? )?(?:must|may|will|shall)\b"
    r"|not (?:to )?exceed|is \d|and must\b)"
)
_HANDLING = re.compile(r"\b(?:handling|hauling|containing|consisting of|with(?! caution)) (?!no\b)")
_WHERE = re.compile(r"\b(?:[Oo]n|[Oo]ver|[Tt]hrough|thru|[Ii]nto|[Ww]ithin|approaching) (?!which)")
_QUALIFIER = re.compile(r"\b(?:where|after|without|with dynamic|with side|having|to allow|containing no)\b", re.I)
_SPECIAL_TRAIN = re.compile(r"\b(?:extra|beet|work|motor|turn|other engines)\b", re.I)
_LONGEST_PHRASE = 320
_PHRASE_END = re.compile(
    r"[;:] |, (?=but|and (?:a|when|must)|or when|trains?\b|engines?\b"
    r"|[a-z]+ (?:must|may|will)|[a-z]+ing\b|as |at |in |on |to |[a-z]+ [a-z]+ (?:must|may))"
)
_MOST_SPEEDS = 12
_OPENING = 80  # characters
_ANOTHER_DUTY = re.compile(r"(?:, but| and) must (?!not (?:be )?exceed)")
_REFERS_BACK = re.compile(r"\b(?:these|above|may use)\b")


def read(context: Context) -> Iterator[Fact]:
    for paragraph in context.paragraphs:
        if _states_speed(paragraph.text):
            fact = Fact("speed_limit", paragraph.key, paragraph.span, places=context.places_at(paragraph))
            yield from _in_text(context, paragraph, fact, paragraph.text)
    for table, row in context.rows():
        if any(_states_speed(cell.text) and not speed_in(cell.text) for cell in row.cells):
            places = context.gazetteer.stations_in(row.cells[-1].text) if len(row.cells) > 1 else ()
            fact = Fact("speed_limit", row.key, row.span, places=places, suspect=row.suspect)
            yield from _in_text(context, table, fact, " ".join(cell.text for cell in row.cells))


def _states_speed(text: str) -> bool:
    return bool(_UNIT.search(text.lower()) and _SPEED.search(text))


def _in_text(context: Context, part: Block | Table, fact: Fact, text: str) -> Iterator[Fact]:
    text = re.sub(rf"^(?:{SYMBOL}|\()", "", text)
    sentences = [piece for sentence in phrases.sentences(text) for piece in re.split(r"(?<=mph\.) (?=')", sentence)]
    if not fact.places:
        # "At Alkali, ..." sets the scene for the rest of its paragraph.
        opening = re.search(r"(?:^|\. )At ([^,]{3,60}),", text)
        fact = replace(fact, places=context.gazetteer.stations_in(opening[1]) if opening else ())
    for index, sentence in enumerate(sentences):
        speeds = [speed for speed in islice(_SPEED.finditer(sentence), _MOST_SPEEDS) if _is_limit(sentence, speed)]
        if not speeds:
            continue
        lines = context.gazetteer.lines_in(sentence)
        shared = with_location(context, replace(fact, line=context.line(part, sentence)), sentence[: speeds[0].start()])
        if not (shared.places or shared.mileposts) and index:
            shared = _from_opening(context, shared, " ".join(sentences[: min(index, _OPENING)])[:_OPENING])
        for speed, clause in zip(speeds, _clauses(sentence, speeds), strict=True):
            limit = replace(shared, value=phrases.number(speed[1]), unit="mph", printed=speed[0])
            limit = _scoped(context, limit, clause, sentence[: speeds[0].start()])
            for each in _over_each_stretch(context, limit, clause):
                yield from (replace(each, line=line) for line in (lines if len(lines) > 1 else (each.line,)))


def _from_opening(context: Context, fact: Fact, opening: str) -> Fact:
    """A paragraph that opens by naming a milepost is about that spot."""
    return with_location(context, fact, opening) if len(phrases.mileposts(opening)) == 1 else fact


def _is_limit(sentence: str, speed: re.Match[str]) -> bool:
    before = sentence[max(0, speed.start() - 30) : speed.start()]
    if _NO_LIMIT_BEFORE.search(before) or _NO_LIMIT_AFTER.match(sentence, speed.end()):
        return False
    return bool(_LIMITS.search(sentence)) and not _ILLUSTRATION.search(sentence, 0, speed.start())


def _clauses(sentence: str, speeds: list[re.Match[str]]) -> list[str]:
    """Part a sentence so that each speed has its own words."""
    cuts = [0]
    for first, second in pairwise(speeds):
        joints = (sentence.rfind(joint, first.end(), second.start()) for joint in _CLAUSE_JOINTS)
        cuts.append(next((cut for cut in joints if cut >= 0), first.end()))
    return [sentence[start:end] for start, end in pairwise([*cuts, len(sentence)])]


def _phrase(text: str, start: int) -> str:
    """From `start` to where the sentence turns to the limit itself, or to its next part."""
    text = text[start : start + _LONGEST_PHRASE]
    ends = [found.start() for pattern in (_LIMIT_WORDS, _SPEED, _PHRASE_END) if (found := pattern.search(text, 3))]
    return text[: min(ends, default=len(text))].strip(' .,;:—")').removesuffix(" and")


def _phrase_with(text: str, opener: re.Pattern[str], group: str) -> str | None:
    """The phrase nearest the speed that opens in a given way and names a noun of the group."""
    speed = _SPEED.search(text)
    starts = [start.start() for start in opener.finditer(text[:2000])]
    before = [start for start in starts if speed and start < speed.start()]
    for start in starts if group == "equipment" else (*before[::-1], *starts[len(before) :]):
        phrase = _phrase(text, start)
        phrase = phrase[: cut.start()].strip().removesuffix(" and") if (cut := CONDITION.search(phrase)) else phrase
        if nouns(group).search(" ".join(phrase.split()[:9])):
            return phrase
    return None


def _scoped(context: Context, fact: Fact, clause: str, opening: str) -> Fact:
    rule, _, exception = (
        clause.partition(", except ")
        if clause.find(", except ") > clause.find(fact.printed or "")
        else (clause, "", "")
    )
    if duty := _ANOTHER_DUTY.search(rule, rule.find(fact.printed or "")):
        rule = rule[: duty.start()]
    fact = with_location(context, with_movement(with_movement(fact, opening), rule), rule)
    subject = _phrase(opening, 0)
    # Semicolons part the items of a list of equipment, not clauses.
    equipment = _phrase_with(rule.replace("; ", " / "), _HANDLING, "equipment")
    equipment = equipment and equipment.replace(" / ", "; ")
    if not equipment and nouns("equipment").search(" ".join(subject.split()[:5])) and not CONDITION.match(subject):
        equipment = subject
    condition = None
    for text in dict.fromkeys((opening, rule)):
        for cue in list(re.finditer(f"{CONDITION.pattern}|{_QUALIFIER.pattern}", text, re.I))[:_MOST_SPEEDS]:
            phrase = _phrase(text, cue.start())
            condition = condition if phrase in (condition or "") else joined(condition, phrase)
    fact = replace(
        fact,
        equipment=equipment,
        track=_phrase_with(rule, _WHERE, "tracks") if not context.gazetteer.lines_in(rule) else _curves(rule),
        structure=_phrase_with(rule, _WHERE, "structures"),
        condition=condition,
        exceptions=(exception.rstrip("."),) if exception else (),
    )
    if fact.condition is None and not _is_plain(fact, clause):
        fact = replace(fact, condition=clause.strip(" .,;"))
    scope = scope_of(fact)
    return replace(fact, scope="situation" if scope == "territory" and fact.condition else scope)


def _curves(text: str) -> str | None:
    curves = re.search(r"\bon (?:all )?curves\b", text)
    return curves[0] if curves else None


def _is_plain(fact: Fact, clause: str) -> bool:
    """Whether the fields say all that the sentence does. If in doubt they do not: a limit must not look general."""
    if _SPECIAL_TRAIN.search(clause) or _REFERS_BACK.search(clause):
        return False
    if fact.equipment or fact.engines:
        return True
    located = fact.places or fact.mileposts or fact.running
    if fact.track or fact.structure:
        return bool(located) or len(clause.split()) < 16
    return (fact.stretch or len(fact.mileposts) == 2) and len(clause.split()) < 22


def _over_each_stretch(context: Context, fact: Fact, clause: str) -> list[Fact]:
    after = clause.partition(fact.printed or "")[2]
    stretches = context.gazetteer.stretches_in(after)
    return [replace(fact, places=ends, stretch=True) for ends in stretches] or [fact]
