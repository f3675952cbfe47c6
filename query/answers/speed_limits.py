"""The speed limits that could bear on a question, selected from the graph by its slots."""

from query.answers.location import Location
from query.answers.patterns import covering, linked
from query.facts import FactRecord
from query.graph import iri_terms
from query.inquiry import Inquiry

_LIMIT = "?fact a rk:SpeedLimit ."
_FOR_ANY_ENGINE = "FILTER NOT EXISTS { ?fact rk:engineClass ?class }"
_NOT_BY_MILEPOST = "FILTER NOT EXISTS { ?fact rk:endMilepost ?end }"


def gather_limits(inquiry: Inquiry, location: Location) -> list[FactRecord]:
    question = inquiry.question
    wide = f"{_LIMIT} {_NOT_BY_MILEPOST} {_FOR_ANY_ENGINE}"
    if location.lines and not location.stations:
        lines = iri_terms(location.lines | location.wider_lines, ", ")
        wide += f" FILTER NOT EXISTS {{ ?fact rk:line ?line FILTER (?line NOT IN ({lines})) }}"
    selections = [wide]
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
