"""SPARQL built from a question's slots: to find the facts, and to hand to the user for the same result."""

from collections.abc import Iterable, Sequence

from ontology.namespaces import PREFIXES
from query.facts import FactRecord
from query.graph import iri_term, iri_terms, text_term
from query.inquiry import Inquiry

_DECLARED = "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}>\n" for prefix in ("rk", "qudt"))
_MOST_PATTERNS = 6


def of_kind(inquiry: Inquiry, *kinds: str) -> str:
    classes = [inquiry.desk.graph.kinds[kind] for kind in kinds]
    if len(classes) == 1:
        return f"?fact a {iri_term(classes[0])} ."
    return f"VALUES ?kind {{ {iri_terms(classes)} }} ?fact a ?kind ."


def linked(name: str, iris: Iterable[str]) -> str:
    return f"VALUES ?{name} {{ {iri_terms(iris)} }} ?fact rk:{name} ?{name} ."


def covering(mileposts: Sequence[float]) -> str:
    low, high = _decimal(min(mileposts)), _decimal(max(mileposts))
    return f"?fact rk:lowMilepost ?low ; rk:highMilepost ?high . FILTER (?low <= {high} && ?high >= {low})"


def value_query(inquiry: Inquiry, facts: Sequence[FactRecord], name: str = "value", *, highest: bool = False) -> str:
    """A query whose first row holds the answer: the lowest figure of these facts."""
    order = "DESC(?value)" if highest else "?value"
    body = f"{_matching(inquiry, facts)}\n  ?fact rk:{name} ?value ; rk:firstLine ?line .\n"
    body += "  OPTIONAL { ?fact qudt:hasUnit/rk:code ?unit }"
    return f"{_DECLARED}SELECT DISTINCT ?value ?unit ?line ?fact WHERE {{\n{body}\n}}\nORDER BY {order} ?line"


def number_query(inquiry: Inquiry, fact: FactRecord) -> str:
    """A query for the number in a fixture's name: 12 for "Tunnel No. 12"."""
    body = f"{_matching(inquiry, [fact])}\n  ?fact rk:structureName ?name ; rk:firstLine ?line .\n"
    body += '  BIND (xsd:integer(REPLACE(?name, "^[^0-9]*([0-9]+).*$", "$1")) AS ?value)'
    return f"{_DECLARED}PREFIX xsd: <{PREFIXES['xsd']}>\nSELECT ?value ?name ?line WHERE {{\n{body}\n}}"


def list_query(inquiry: Inquiry, facts: Sequence[FactRecord], selection: str | None = None) -> str:
    body = f"{_matching(inquiry, facts, selection)}\n  ?fact rk:firstLine ?line ; rk:source/rk:text ?text ."
    return f"{_DECLARED}SELECT DISTINCT ?text ?line WHERE {{\n{body}\n}}\nORDER BY ?line"


def count_query(inquiry: Inquiry, facts: Sequence[FactRecord], selection: str | None) -> str:
    return f"{_DECLARED}SELECT (COUNT(DISTINCT ?fact) AS ?value) WHERE {{\n{_matching(inquiry, facts, selection)}\n}}"


def ask_query(inquiry: Inquiry, facts: Sequence[FactRecord], test: str, *, negated: bool = False) -> str:
    """Whether any of these facts passes a test, or with `negated` whether none does."""
    body = f"{_matching(inquiry, facts)}\n  {test}"
    if not negated:
        return f"{_DECLARED}ASK {{\n{body}\n}}"
    # Oxigraph plans the joins inside NOT EXISTS badly enough to run for minutes.
    return f"{_DECLARED}ASK {{ {{ SELECT (COUNT(*) AS ?found) WHERE {{\n{body}\n}} }} FILTER (?found = 0) }}"


def _matching(inquiry: Inquiry, facts: Sequence[FactRecord], selection: str | None = None) -> str:
    """A pattern for just these facts. It goes by their scope, so that a user can change a slot and run it again."""
    wanted = {fact.iri for fact in facts}
    patterns = [selection] if selection else list(dict.fromkeys(_by_scope(inquiry, fact) for fact in facts))
    pinned = "  VALUES ?fact {\n" + "".join(f"    {iri_term(iri)}\n" for iri in sorted(wanted)) + "  }"
    if len(patterns) > _MOST_PATTERNS:
        return pinned
    pattern = "  " + (patterns[0] if len(patterns) == 1 else " UNION ".join(f"{{\n  {p}\n  }}" for p in patterns))
    found = {row[0] for row in inquiry.desk.graph.select(f"SELECT ?fact {{ {pattern} }}")}
    if found > wanted:
        return f"{pattern}\n  # Of these, the facts that the question's other words pick out:\n{pinned}"
    return pattern if found == wanted else pinned


def _by_scope(inquiry: Inquiry, fact: FactRecord) -> str:
    question, graph = inquiry.question, inquiry.desk.graph
    terms = {code: iri_term(iri) for iri, code in graph.codes.items() if iri not in graph.kinds.values()}
    lineage = question.engine.lineage if question.engine else frozenset()
    links = [("engineClass", iri) for iri in sorted(fact.engine_iris & lineage)[:1]]
    if fact.stretch_iris:
        links += zip(("fromPlace", "toPlace"), fact.stretch_iris, strict=True)
    else:
        links += [("place", iri) for iri in sorted(fact.place_iris & question.station_iris)]
    links.append(("line", fact.line_iri) if fact.line_iri else ("book", fact.book_iri))
    parts = [f"rk:{name} {iri_term(iri)}" for name, iri in links] + [f"a {iri_term(graph.kinds[fact.kind])}"]
    train = question.train if question.train in fact.trains else next(iter(fact.trains), None)
    coded = {"direction": fact.direction, "train": train, "running": fact.running, "scope": fact.scope}
    parts += [f"rk:{name} {terms[code]}" for name, code in coded.items() if code]
    worded = {"trackName": fact.track, "structureName": fact.structure, "equipment": fact.equipment}
    worded["columnName"] = fact.details.get("column_name") if question.column else None
    at_milepost = bool(question.mileposts and fact.mileposts)
    parts += [f"rk:{name} {text_term(str(text))}" for name, text in worded.items() if text and not at_milepost]
    pattern = "?fact " + " ;\n    ".join(parts) + " ."
    return f"{pattern}\n  {covering(question.mileposts)}" if at_milepost else pattern


def _decimal(number: float) -> str:
    return f"{min(number, 1e9):f}".rstrip("0").rstrip(".")
