"""Lists and counts of typed facts: the close clearances on a branch, the tracks barred to a class."""

from collections import defaultdict

from query import phrasing
from query.answers.figures import numbered_thing
from query.answers.location import Location
from query.answers.matching import all_words, best, fits_movement, own_words
from query.answers.patterns import count_query, linked, list_query, of_kind
from query.facts import FactRecord
from query.inquiry import Inquiry
from query.question.words import cues, key, word_list
from query.reply import Answer, Reply
from query.terms import Subject

_LONGEST_LIST = 1800  # characters, leaving room for warnings
_GENERAL_WORDS = (
    "list", "name", "station", "place", "location", "located", "point", "spot", "town", "track", "structure", "along",
    "total", "altogether", "found", "exist", "established", "given", "anywhere", "join", "meet", "heavier",
)  # fmt: skip
_ENOUGH_EXPLAINED = 0.6
_NEARLY_ALL = 0.85
_SEARCH_DEPTH = 40


def answer_listing(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    if question.form == "yes_no" or question.units:
        return None
    kind = question.kind or ("close_clearance" if question.counted[:1] in (("tunnels",), ("bridges",)) else None)
    cue_words = [word for phrase, kinds in cues("kinds").meanings.items() if kind in kinds for word in phrase]
    subject = inquiry.subject_with().without(_GENERAL_WORDS)
    selection = (
        _selection(inquiry, kind) if kind and _wants_them_all(inquiry, kind, subject.without(cue_words)) else None
    )
    if selection:
        facts = _by_words(
            inquiry, subject.without(cue_words), _in_scope(inquiry, inquiry.select(selection)), _ENOUGH_EXPLAINED
        )
    elif question.form == "list" and subject.known_weight:
        facts = _of_any_kind(inquiry, subject)
    else:
        return None
    return _listed(inquiry, _nearest_first(inquiry, facts), selection) if facts else None


def _wants_them_all(inquiry: Inquiry, kind: str, subject: Subject) -> bool:
    question, wording = inquiry.question, inquiry.question.wording
    if question.form != "open":
        return question.form == "list" or _counts_the_kind(inquiry)
    located = question.stations or question.lines or question.engine or question.other_railroads
    if not located or question.wants == "milepost" or (kind in ("load_limit", "speed_limit") and not question.lines):
        return False
    # A search-box fragment in the plural wants a list too.
    is_fragment = not word_list("question_words").intersection(wording.plain)
    plural = any(wording.at(at).endswith("s") for found in wording.said("kinds") for at in (found.end - 1, found.end))
    return not (subject.weight or numbered_thing(question) or "how" in wording.plain) or (
        is_fragment and (plural or bool(question.engine))
    )


def _of_any_kind(inquiry: Inquiry, subject: Subject) -> list[FactRecord]:
    """Rows that have nearly all of the question's words, and its figure if it gives one."""
    question = inquiry.question
    rows = [
        fact for fact in inquiry.facts_by_words(_SEARCH_DEPTH) if inquiry.desk.graph.objects(fact.source_iri, "table")
    ]
    valued = [fact for fact in rows if (fact.value, fact.unit) in question.quantities]
    if any(quantity.unit == "mph" for quantity in question.quantities):
        return _by_words(inquiry, subject, _in_scope(inquiry, valued), _ENOUGH_EXPLAINED / 2)
    # A table's caption alone would bring in all of it, and the passage does that better.
    facts = [fact for fact in _in_scope(inquiry, rows) if subject.share_in(own_words(fact)) >= _NEARLY_ALL]
    facts = [fact for fact in facts if fact.places or fact.mileposts]
    return facts if len({fact.source_iri for fact in facts}) > 1 else []


def _listed(inquiry: Inquiry, facts: list[FactRecord], selection: str | None) -> Reply:
    counts = inquiry.question.form == "count"
    facts = _each_once(facts) if counts else facts
    inquiry.steps.append(f"Listed the {len(facts)} facts in the graph that fit the slots and words.")
    by_book = defaultdict(list)
    for fact in facts:
        by_book[inquiry.desk.names.book_of(fact.iri).label].append(fact)
    room = _LONGEST_LIST // len(by_book)
    text = "\n".join(
        f"{len(each)} listed in {label}:\n{_items(each, room - len(label) - 20)}" for label, each in by_book.items()
    )
    if counts and len(by_book) == 1:
        return inquiry.reply(Answer(text, len(facts), None, count_query(inquiry, facts, selection)), facts)
    answer = Answer(text, sparql=list_query(inquiry, facts, selection))
    return inquiry.reply(answer, facts, status="ambiguous" if counts else "answered")


def _each_once(facts: list[FactRecord]) -> list[FactRecord]:
    """Two rules can list one fixture, as a table of spring switches and a table of the signals that guard them do."""

    def fixture(fact: FactRecord) -> tuple[object, ...]:
        words = frozenset(key(f"{fact.track or ''} {fact.structure or ''}")) - frozenset(key(" ".join(fact.places)))
        return fact.book_iri, fact.kind, fact.place_iris, fact.mileposts, fact.direction, words

    fullest: dict[tuple[object, ...], FactRecord] = {}
    for fact in sorted(facts, key=lambda fact: -len(fact.details)):
        fullest.setdefault(fixture(fact), fact)
    return [fact for fact in facts if not fact.place_iris or fullest[fixture(fact)].rule_iri == fact.rule_iri]


def _in_scope(inquiry: Inquiry, facts: list[FactRecord]) -> list[FactRecord]:
    return [fact for fact in facts if _is_in_scope(inquiry, fact)]


def _counts_the_kind(inquiry: Inquiry) -> bool:
    counted = list(inquiry.question.counted)
    return bool(list(cues("kinds").find(counted))) or bool({"tunnels", "bridges", "stations", "tracks"} & set(counted))


def _selection(inquiry: Inquiry, kind: str) -> str:
    question = inquiry.question
    if question.stations:
        scope = linked("place", question.station_iris)
    else:
        scope = linked("book", (book.iri for book in question.books))
    return f"{scope}\n  {of_kind(inquiry, kind)}"


def _is_in_scope(inquiry: Inquiry, fact: FactRecord) -> bool:
    question, book = inquiry.question, inquiry.desk.names.book_of(fact.iri)
    location = Location(question, book)
    if len(location.stations) == 1 and not fact.place_iris.intersection(location.stations):
        return False
    if location.lines and not (location.is_on_line(fact) or _in_their_section(inquiry, location, fact)):
        return False
    if question.engine and fact.kind == "track_restriction":
        engine = question.engine
        if "heavier than" in " ".join(question.wording.plain):
            lineage = engine.lineage
            return fact.bound in ("heavier_than", "heaviest_permitted") and bool(lineage & fact.engine_iris)
        # A partial exception leaves the track on the list that names the class.
        named = fact.bound in ("listed", "and_heavier") and engine.number is None
        return any(
            (named and batch.lineage & fact.engine_iris)
            or (batch.iri in fact.barred_iris and not engine.is_excepted(fact, batch))
            for batch in engine.in_book(book.iri)
        )
    return fits_movement(question, fact)


def _in_their_section(inquiry: Inquiry, location: Location, fact: FactRecord) -> bool:
    """A subdivision's pages also list its junctions with other lines. A branch only shares those pages."""
    lines = set(inquiry.desk.graph.objects(fact.section_iri, "line"))
    owners = {line for line in lines if location.book.places[line]["kind"] == "subdivision"} or lines
    everywhere = (fact.condition or "").lower().startswith(("at all", "all "))
    return bool(location.named_lines & (lines if everywhere else owners))


def _by_words(inquiry: Inquiry, subject: Subject, facts: list[FactRecord], enough: float) -> list[FactRecord]:
    """The facts that the question's other words pick out; none when those words are about something else."""
    if not any(term.known for term in subject.terms):
        return facts
    words = {fact: all_words(inquiry, fact) for fact in facts}
    chosen = best(facts, lambda fact: round(subject.found_in(words[fact]), 6))
    if not chosen or subject.found_in(words[chosen[0]]) < subject.known_weight * enough:
        return []
    denies = bool(inquiry.question.wording.said("negations"))
    flags = {name for fact in chosen for name, value in fact.details.items() if isinstance(value, bool)}
    for name in (name for name in flags if subject.found_in(name.replace("_", " "))):
        chosen = [fact for fact in chosen if fact.details.get(name) is not denies]
    return chosen


def _nearest_first(inquiry: Inquiry, facts: list[FactRecord]) -> list[FactRecord]:
    """Those in the named line's own section, or that name the engine's class, before those that only take it in."""
    question = inquiry.question
    lineage = question.engine.lineage if question.engine else frozenset()

    def distance(fact: FactRecord) -> tuple[bool, bool]:
        own_section = question.line_iris.intersection(inquiry.desk.graph.objects(fact.section_iri, "line"))
        return not own_section, not lineage & fact.engine_iris

    return sorted(facts, key=distance)


def _items(facts: list[FactRecord], room: int) -> str:
    """As much of each as fits: everything, else the place and its fixture, else the places alone."""
    by_place = defaultdict(list)
    for fact in facts:
        by_place[phrasing.where(fact)].append(fact.structure or fact.track or own_words(fact))
    for lines in (
        [f"- {phrasing.statement(fact)}" for fact in facts],
        [
            f"- {': '.join(filter(None, [place, '; '.join(filter(None, things))]))}"
            for place, things in by_place.items()
        ],
        ["; ".join(dict.fromkeys(", ".join(fact.places) or phrasing.where(fact) for fact in facts))],
    ):
        text = "\n".join(dict.fromkeys(lines))
        if len(text) <= room:
            return text
    return f"{text[: max(0, room - 50)].rpartition('; ')[0]}; ... `railkg facts` prints them all."
