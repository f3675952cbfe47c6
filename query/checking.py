"""What was not understood, what looks misread, and what fails validation."""

from collections import defaultdict
from dataclasses import dataclass

from query.desk import Desk
from query.graph import iri_term
from query.names import BookNames
from query.reply import Citation


@dataclass(frozen=True, slots=True)
class Finding:
    problem: str
    citation: Citation


@dataclass(frozen=True, slots=True)
class BookCheck:
    book: str  # its label
    notes: tuple[str, ...]  # what could not be recognised when it was added
    suspects: tuple[Finding, ...]
    unread_tables: tuple[Finding, ...]
    rows: int
    typed_rows: int  # those that yield a typed fact


@dataclass(frozen=True, slots=True)
class Check:
    books: tuple[BookCheck, ...]
    violations: tuple[str, ...] | None  # of the SHACL shapes; None when they were not run
    consistent: bool | None  # HermiT's verdict; None when it was not run or there is no Java

    @property
    def is_valid(self) -> bool:
        return not self.violations and self.consistent is not False


def check(desk: Desk, book: str | None = None, *, validate: bool = True) -> Check:
    books = desk.books(book)
    checked = tuple(_check_book(desk, each) for each in books)
    if not validate:
        return Check(checked, None, None)
    from kg.validation import validate as run

    return Check(checked, *run(desk.snapshot, [each.iri for each in books]))


def _check_book(desk: Desk, book: BookNames) -> BookCheck:
    def select(variables: str, pattern: str) -> list[tuple[str, ...]]:
        return desk.graph.select(f"SELECT {variables} FROM {iri_term(book.iri)} {{ {pattern} }}", union=False)

    reasons = defaultdict(set)
    for thing, source, reason in select("?x ?source ?why", "?x rk:suspect ?why OPTIONAL { ?x rk:source ?source }"):
        reasons[source or thing].add(reason)
    typed = {source for (source,) in select("DISTINCT ?source", "?fact rk:source ?source")}
    rows = defaultdict(list)
    for row, table in select("?row ?table", "?row a rk:Row ; rk:table ?table"):
        rows[table].append(row)
    unread = [table for table, its_rows in rows.items() if not typed.intersection(its_rows)]
    entry = next(entry for entry in desk.snapshot.books if entry.id == book.id)
    return BookCheck(
        book=book.label,
        notes=tuple(entry.notes),
        suspects=tuple(Finding("; ".join(sorted(reasons[iri])), desk.cite(iri)) for iri in desk.in_order(reasons)),
        unread_tables=tuple(
            Finding(f"{len(rows[iri])} rows with no typed fact", desk.cite(iri)) for iri in desk.in_order(unread)
        ),
        rows=sum(map(len, rows.values())),
        typed_rows=sum(row in typed for its_rows in rows.values() for row in its_rows),
    )
