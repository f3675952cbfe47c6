"""The speed limits that could bear on a question, selected from the graph by its slots."""

from query.answers.location import Location
from query.answers.patterns import covering, linked
from query.facts import FactRecord
from query.inquiry import Inquiry

_LIMIT = "?fact a rk:SpeedLimit ."
_NO_ENGINE = "FILTER NOT EXISTS { ?fact rk:engineClass ?class }"
_QUALIFIED = "VALUES ?scope { rk:EquipmentScope rk:TrackScope rk:SituationScope } ?fact rk:scope ?scope ."


def gather_limits(inquiry: Inquiry, location: Location) -> list[FactRecord]:
    question = inquiry.question
    selections = [
        "?fact rk:scope rk:TerritoryScope . FILTER NOT EXISTS { ?fact rk:lowMilepost ?low }",
        _QUALIFIED,
        f"?fact rk:scope rk:EngineScope . {_NO_ENGINE}",
    ]
    if question.mileposts:
        selections.append(f"{covering(question.mileposts)} {_LIMIT}")
    elif location.stations:
        selections.append(f"{linked('place', location.stations)} {_LIMIT}")
        for station in location.stations[:1]:
            selections += [f"{covering([miles])} {_LIMIT}" for _, miles in location.book.places[station]["positions"]]
    if question.engine and question.engine.in_book(location.book.iri):
        lineage = {iri for batch in question.engine.in_book(location.book.iri) for iri in batch.lineage}
        selections.append(f"{linked('engineClass', lineage)} {_LIMIT}")
    facts = inquiry.desk.select_facts(" UNION ".join(f"{{ {each} }}" for each in selections), [location.book])
    if inquiry.subject.terms and not question.mileposts:
        named = (fact for fact in inquiry.facts_by_words() if fact.book_iri == location.book.iri)
        facts += [fact for fact in named if fact.kind == "speed_limit" and fact not in facts]
    return facts
