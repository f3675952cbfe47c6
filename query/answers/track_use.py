"""Whether an engine or car may use a track."""

from kg.number_ranges import within
from query import phrasing
from query.answers.comparison import judge
from query.answers.location import Fit, Location
from query.answers.matching import best, own_words
from query.answers.patterns import ask_query, linked, list_query, of_kind
from query.answers.tonnage import ratings
from query.engines import Batch, Engine
from query.facts import FactRecord
from query.graph import iri_term
from query.inquiry import Inquiry
from query.reply import Answer, Reply

_ENOUGH_OF_THE_TRACK = 0.45  # of the question's subject, in the words of a restriction
_ANY_TRACK = ("all tracks", "any track")
_ENGINE_WORDS = frozenset({"engine", "engines", "loco", "locos", "locomotive", "locomotives", "switcher", "diesel"})
_LARGEST_TRACK_NUMBER = 99


def answer_track_use(inquiry: Inquiry) -> Reply | None:
    question = inquiry.question
    weighs = any(quantity.unit == "lb" for quantity in question.quantities)
    is_mover = question.engine or question.numbers or weighs or _ENGINE_WORDS.intersection(question.wording.plain)
    if question.form != "yes_no" or question.wants not in (None, "weight", "horsepower", "tonnage") or not is_mover:
        return None
    if reply := _unrated(inquiry):
        return reply
    pattern = of_kind(inquiry, "track_restriction")
    facts = inquiry.select(f"{linked('place', question.station_iris)} {pattern}" if question.stations else pattern)
    if question.engine:
        facts = [fact for fact in facts if fact.bound and question.engine.in_book(fact.book_iri)]
    elif cars := [fact for fact in facts if any(within(number, fact.engine_numbers) for number in question.numbers)]:
        facts = cars
    if on_track := _on_the_track(inquiry, facts):
        return decide(inquiry, on_track)
    if question.engine and question.stations and _names_a_track(inquiry):
        return _none_listed(inquiry, facts)
    return None


def decide(inquiry: Inquiry, facts: list[FactRecord]) -> Reply | None:
    """Judge the question's engine or car by restrictions on the track that it asks about."""
    question, engine = inquiry.question, inquiry.question.engine
    if reply := _past_the_point(inquiry, facts[0]):
        return reply
    verdicts: dict[str, dict[FactRecord, bool | None]] = {}
    for fact in facts:
        # Only a car in the series gets a verdict: any other number in the question may not be a car's.
        if fact.equipment and any(within(number, fact.engine_numbers) for number in question.numbers):
            verdicts.setdefault("", {})[fact] = True
        if fact.bound == "heavier_than" and (weights := [q.value for q in question.quantities if q.unit == "lb"]):
            return _by_weight(inquiry, fact, weights[0])
        for batch in engine.in_book(fact.book_iri) if engine and fact.bound else ():
            verdicts.setdefault(batch.iri, {})[fact] = _bars(engine, batch, fact)  # type: ignore[arg-type]
    if not verdicts:
        return _closed_to_all(inquiry, facts)
    outcomes = {iri: _outcome(each) for iri, each in verdicts.items()}
    iri, by_fact = next(iter(verdicts.items()))
    ordered = sorted(by_fact, key=lambda fact: by_fact[fact] is not outcomes[iri])
    rules = "\n".join(_restriction(fact) for fact in ordered[:3])
    name = engine.label if engine and iri else f"No. {question.numbers[0]:g}"
    inquiry.steps.append(f"Judged {name} by {len(facts)} track restriction{'s' * (len(facts) > 1)} in the graph.")
    if len(set(outcomes.values())) > 1:
        return _depends(inquiry, verdicts)
    barred = outcomes[iri]
    if barred is None:
        text = f"Unknown: the book gives too little to rank {name} against this restriction.\n{rules}"
        return inquiry.reply(Answer(text, sparql=list_query(inquiry, ordered)), ordered)
    value = barred == question.forbidding
    finding = f"{name} is barred." if barred else f"The restriction listed for this track does not cover {name}."
    test = _test(engine if iri else None, iri, question.numbers)
    sparql = ask_query(inquiry, ordered, test, negated=not question.forbidding)
    return inquiry.reply(Answer(f"{'Yes' if value else 'No'}. {finding}\n{rules}", value, None, sparql), ordered)


def _depends(inquiry: Inquiry, verdicts: dict[str, dict[FactRecord, bool | None]]) -> Reply:
    """Each book's verdict on each class that the engine can be."""
    desk, words = inquiry.desk, {True: "barred", False: "not barred", None: "unknown"}
    facts = list(dict.fromkeys(fact for each in verdicts.values() for fact in each))
    books = list(dict.fromkeys(fact.book_iri for fact in facts))
    lines = [f"It depends on the {'book' if len(books) > 1 else 'class'}:"]
    for book in books:
        own = {iri: each for iri, each in verdicts.items() if next(iter(each)).book_iri == book}
        found = "; ".join(f"{desk.label(iri) if iri else 'Car'}: {words[_outcome(each)]}" for iri, each in own.items())
        rules = " ".join([_restriction(fact) for fact in facts if fact.book_iri == book][:3])
        lines.append(f"- {found} ({desk.names.book_of(book).label}). {rules}")
    return inquiry.reply(Answer("\n".join(lines), sparql=list_query(inquiry, facts)), facts, status="ambiguous")


def _past_the_point(inquiry: Inquiry, fact: FactRecord) -> Reply | None:
    """A track can be closed to all only beyond some distance or milepost, which the question may give too."""
    question = inquiry.question
    feet = [quantity.value for quantity in question.quantities if quantity.unit == "ft"]
    if fact.bound != "all" or "beyond" not in own_words(fact).lower():
        return None
    if feet and fact.unit == "ft" and fact.value:
        name, asked, limit = "value", feet[0], fact.value
    elif len(question.mileposts) == len(fact.mileposts) == 1 and fact.value is None:
        name, asked, limit = "startMilepost", question.mileposts[0], fact.mileposts[0]
    else:
        return None
    value = (asked > limit) == question.forbidding
    sparql = ask_query(
        inquiry, [fact], f"?fact rk:{name} ?limit . FILTER (?limit < {asked:f})", negated=not question.forbidding
    )
    return inquiry.reply(Answer(f"{'Yes' if value else 'No'}. {_restriction(fact)}", value, None, sparql), [fact])


def _closed_to_all(inquiry: Inquiry, facts: list[FactRecord]) -> Reply | None:
    """With no engine named, only a track that is closed to every engine, all along, has an answer."""
    fact, question = facts[0], inquiry.question
    is_partial = fact.value is not None or fact.condition or fact.exceptions or "beyond" in (fact.track or "").lower()
    if fact.bound != "all" or is_partial or not _ENGINE_WORDS.intersection(question.wording.plain):
        return None
    value = question.forbidding
    sparql = ask_query(inquiry, [fact], "?fact rk:bound rk:AllEngines .", negated=not value)
    return inquiry.reply(Answer(f"{'Yes' if value else 'No'}. {_restriction(fact)}", value, None, sparql), [fact])


def _by_weight(inquiry: Inquiry, fact: FactRecord, pounds: float) -> Reply | None:
    limit, forbidding = fact.details.get("weight_on_drivers_pounds"), inquiry.question.forbidding
    if limit is None:
        return None
    value = (pounds > limit) == forbidding
    text = f"{'Yes' if value else 'No'}. The limit is {phrasing.figure(limit, 'lb')} on drivers.\n{_restriction(fact)}"
    test = f"?fact rk:weightOnDriversPounds ?limit . FILTER (?limit < {pounds:f})"
    return inquiry.reply(Answer(text, value, None, ask_query(inquiry, [fact], test, negated=not forbidding)), [fact])


def _bars(engine: Engine, batch: Batch, fact: FactRecord) -> bool | None:
    if engine.is_excepted(fact, batch):
        return False
    if engine.number is not None and fact.engine_numbers and fact.bound == "listed" and not fact.engine_iris:
        return within(engine.number, fact.engine_numbers)
    return True if batch.iri in fact.barred_iris else None if batch.iri in fact.undecided_iris else False


def _outcome(verdicts: dict[FactRecord, bool | None]) -> bool | None:
    return True if any(verdicts.values()) else None if None in verdicts.values() else False


def _test(engine: Engine | None, class_iri: str, numbers: list[float]) -> str:
    def holds(name: str, number: float) -> str:
        run = f"?fact rk:{name} [ rk:firstNumber ?first ; rk:lastNumber ?last ]"
        return f"{run} FILTER (?first <= {number:.0f} && {number:.0f} <= ?last)"

    if engine is None:
        return " UNION ".join(f"{{ {holds('numberRange', number)} }}" for number in numbers)
    test = f"?fact rk:barsClass {iri_term(class_iri)} ."
    if engine.number is None:
        return test
    listed = f"?fact rk:bound rk:Listed . {holds('numberRange', engine.number)}"
    return f"{{ {test} }} UNION {{ {listed} }}\n  MINUS {{ {holds('exceptedRange', engine.number)} }}"


def _restriction(fact: FactRecord) -> str:
    barred = phrasing.join([phrasing.engines(fact), fact.equipment])
    track = phrasing.join([phrasing.where(fact), fact.track, fact.structure, fact.condition])
    exceptions = "".join(f" Exception: {exception.rstrip('.')}." for exception in fact.exceptions)
    return f"{track}: closed to {barred}.{exceptions}"


def _on_the_track(inquiry: Inquiry, facts: list[FactRecord]) -> list[FactRecord]:
    """The restrictions that name the question's track best, with any that covers every track at the place."""
    question = inquiry.question
    given = [f"{number:g}" for number in question.numbers if number > _LARGEST_TRACK_NUMBER]
    subject = inquiry.subject_with().without([*_MOVING_WORDS, *_ENGINE_WORDS, *given])
    located = [(fact, Location(question, inquiry.desk.names.book_of(fact.iri))) for fact in facts]
    here = [fact for fact, location in located if not location.is_named or location.fit(fact) >= Fit.LINE]
    everywhere = [fact for fact in here if (fact.track or "all tracks").lower().rstrip(".") in _ANY_TRACK]
    everywhere = everywhere if question.stations or question.lines else []
    known = subject.known_weight
    named = best(here, lambda fact: round(subject.found_in(own_words(fact)), 6))
    found = subject.found_in(own_words(named[0])) if named else 0.0
    if found and found >= known * _ENOUGH_OF_THE_TRACK:
        return list(dict.fromkeys(sorted(named, key=lambda fact: len(fact.track or "")) + everywhere))
    if everywhere or known or not (question.stations or question.lines):
        return everywhere
    # No track is named, so a restriction counts only if it is for the whole line or is all that the station has.
    whole = [fact for fact, location in located if location.fit(fact) == Fit.LINE and not question.stations]
    return whole or (here if len(here) == 1 and question.stations else [])


_MOVING_WORDS = ("sent", "send", "taken", "enter", "switch", "spot", "put", "turn", "turned", "work", "authority")


def _names_a_track(inquiry: Inquiry) -> bool:
    return bool({"track", "tracks", "spur", "siding", "wye", "lead", "trestle"} & set(inquiry.question.wording.plain))


def _none_listed(inquiry: Inquiry, facts: list[FactRecord]) -> Reply | None:
    """Said only where the track's words stand nowhere near the station's name, so that no prose rule is passed over."""
    question = inquiry.question
    station = question.stations[0].name
    words = {term.word: 1.0 for term in inquiry.subject.terms} | {station: 1.0}
    for passage, _ in inquiry.desk.snapshot.search.lexical(words, inquiry.narrowed, 3):
        text = f"{passage.context} {passage.text}"
        if station in text and inquiry.subject.without(_MOVING_WORDS).share_in(text) > _ENOUGH_OF_THE_TRACK:
            return None
    lines = [f"No restriction is listed for that track at {station}. That is not the same as permission."]
    lines += [f"Listed at {station}:", *map(_restriction, facts[:8])] if facts else []
    return inquiry.reply(Answer("\n".join(lines), sparql=list_query(inquiry, facts) if facts else None), also=facts)


def _unrated(inquiry: Inquiry) -> Reply | None:
    """Some books bar an engine from any stretch for which their table shows no rating."""
    question = inquiry.question
    if len(question.stations) < 2:
        return None
    cases = [case for book in question.books for case in ratings(inquiry, Location(question, book))]
    if not cases:
        return None
    if any(case.facts[0].details.get("permitted") is False for case in cases):
        return judge(inquiry, cases)
    if inquiry.subject.without(_MOVING_WORDS).weight and _names_a_track(inquiry):
        return None
    facts, value = list(cases[0].facts), not question.forbidding
    text = f"{'Yes' if value else 'No'}. The book rates it for the stretch: {phrasing.statement(facts[0])}."
    sparql = ask_query(inquiry, facts, "?fact rk:permitted false .", negated=value)
    return inquiry.reply(Answer(text, value, None, sparql), facts)
