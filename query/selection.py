"""Facts chosen by kind, book, place and engine, as the flat records that `railkg facts` prints."""

from collections.abc import Iterable, Iterator
from typing import Any

from kg.errors import QueryError
from query import phrasing
from query.answers.patterns import linked
from query.desk import Desk
from query.engines import Engine
from query.facts import FactRecord
from query.graph import iri_term
from query.names import BookNames, PlaceName
from query.question.equipment import read_engine
from query.question.slots import Question
from query.question.words import Wording, key

COLUMNS = (
    "iri", "kind", "book", "file", "line_start", "line_end", "value", "unit", "printed", "line", "places", "mileposts",
    "direction", "trains", "running", "scope", "engines", "engine_numbers", "bound", "equipment", "track", "structure",
    "condition", "exceptions", "changes", "details", "suspect", "corrected", "summary",
)  # fmt: skip


def find_place(desk: Desk, name: str, books: list[BookNames]) -> list[PlaceName]:
    """A station or line by any of its spellings. A line's name may go without "Subdivision" or "Branch"."""
    known = desk.names.places.meanings
    for words in (key(name), (*key(name), "line")):
        if found := [place for place in known.get(words, ()) if place.book in books]:
            return found
    from rapidfuzz import process

    names = sorted({place["name"] for book in books for place in book.digest["places"]})
    near = [match for match, _, _ in process.extract(name.title(), names, limit=3, score_cutoff=75)]
    raise QueryError(f"The books name no place {name!r}." + (f" Did you mean {' or '.join(near)}?" if near else ""))


def find_engine(name: str, books: list[BookNames]) -> Engine:
    question = Question(Wording(f"engine {name}" if name.strip().isdecimal() else f"{name} class"), books)
    read_engine(question)
    if question.engine is None:
        raise QueryError(f"The books list no engine {name!r}. `railkg facts --kind engine_class` shows those they do.")
    return question.engine


def concerns_engine(engine: Engine, fact: FactRecord) -> bool:
    """Whether a fact names this engine, or bars it or may do so."""
    batches = [batch for batch in engine.in_book(fact.book_iri) if not engine.is_excepted(fact, batch)]
    if fact.kind == "track_restriction":
        return any(batch.iri in fact.barred_iris or batch.iri in fact.undecided_iris for batch in batches)
    return not fact.equipment and any(engine.is_subject(fact, batch) for batch in batches)


def select_facts(
    desk: Desk, kind: str | None, book: str | None, place: str | None, engine: str | None
) -> Iterator[FactRecord]:
    books, kinds = desk.books(book), desk.graph.kinds
    kind = kind and kind.lower().replace("-", "_").replace(" ", "_")
    if kind and kind not in kinds:
        raise QueryError(f"There is no kind of fact {kind!r}. The kinds are: {', '.join(sorted(kinds))}.")
    pattern = f"?fact a {iri_term(kinds[kind]) if kind else 'rk:Fact'} ."
    if place:
        places = find_place(desk, place, books)
        pattern = f"{linked('line' if places[0].is_line else 'place', (each.iri for each in places))} {pattern}"
    wanted = find_engine(engine, books) if engine else None
    facts = (fact for each in books for fact in desk.select_facts(pattern, [each]))
    return (fact for fact in facts if wanted is None or concerns_engine(wanted, fact))


def flat_record(desk: Desk, fact: FactRecord) -> dict[str, Any]:
    book, line = desk.names.book_of(fact.book_iri), fact.line_iri and desk.label(fact.line_iri)
    renamed = {
        "book": book.id,
        "file": book.digest["file"],
        "line_start": fact.first,
        "line_end": fact.last,
        "line": line,
        "engine_numbers": [list(run) for run in fact.engine_numbers],
        # A fact with no station of its own would read as if it held everywhere.
        "summary": phrasing.join([phrasing.statement(fact), not fact.places and line]),
        "corrected": bool(desk.graph.objects(fact.source_iri, "correction")),
    }
    values = (renamed[name] if name in renamed else getattr(fact, name) for name in COLUMNS)
    return {
        name: list(value) if isinstance(value, tuple) else value for name, value in zip(COLUMNS, values, strict=True)
    }


def as_csv(records: Iterable[dict[str, Any]]) -> str:
    from query.sparql import spreadsheet_csv

    return spreadsheet_csv([COLUMNS, *([_cell(record[name]) for name in COLUMNS] for record in records)])


def _cell(value: object) -> object:
    if isinstance(value, dict):
        return "; ".join(f"{name}: {each}" for name, each in value.items())
    if isinstance(value, list):
        return "; ".join(" to ".join(map(str, each)) if isinstance(each, list) else str(each) for each in value)
    return value
