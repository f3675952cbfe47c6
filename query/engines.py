"""The engine that a user names, resolved to each book's narrowest classes."""

from collections.abc import Iterable
from typing import NamedTuple

from kg.number_ranges import overlap, within
from query.facts import FactRecord, Ranges
from query.names import BookNames


class Batch(NamedTuple):
    """One of the narrowest classes that the engine can be."""

    book: BookNames
    iri: str
    label: str
    lineage: frozenset[str]  # itself and every wider class
    numbers: Ranges


class Engine(NamedTuple):
    label: str
    number: int | None
    batches: tuple[Batch, ...]
    owner: str | None = None  # another railroad's mark, as the book prints it

    @property
    def lineage(self) -> frozenset[str]:
        """Every class that it can belong to, in any book."""
        return frozenset(iri for batch in self.batches for iri in batch.lineage)

    def in_book(self, book_iri: str) -> list[Batch]:
        return [batch for batch in self.batches if batch.book.iri == book_iri]

    def is_subject(self, fact: FactRecord, batch: Batch) -> bool:
        """Whether a fact that names engines names this one. Numbers decide where both sides have them."""
        own = ((self.number, self.number),) if self.number is not None else batch.numbers
        if self.is_excepted(fact, batch):
            return False
        named = bool(batch.lineage & fact.engine_iris)
        if not (fact.engine_numbers and own):
            return named
        by_number_alone = not fact.engine_iris and fact.details.get("owner") == self.owner
        return overlap(own, fact.engine_numbers) and (named or by_number_alone)

    def is_excepted(self, fact: FactRecord, batch: Batch) -> bool:
        return bool(batch.lineage & fact.excepted_iris) or within(self.number, fact.excepted_numbers)


def members(book: BookNames, class_iris: Iterable[str]) -> list[Batch]:
    """The narrowest classes under any of these."""
    named = set(class_iris)
    under = [iri for iri, each in book.classes.items() if iri in named or named.intersection(each["families"])]
    return narrowest(book, under)


def numbered(book: BookNames, first: int, last: int) -> list[Batch]:
    """The railroad's own narrowest classes with an engine in this run of numbers."""
    own = (iri for iri, each in book.classes.items() if "owner" not in dict(each["figures"]))
    return narrowest(book, [iri for iri in own if overlap(book.classes[iri]["numbers"], ((first, last),))])


def narrowest(book: BookNames, iris: list[str]) -> list[Batch]:
    wider = {family for iri in iris for family in book.classes[iri]["families"]}
    return [
        Batch(book, iri, each["label"], frozenset({iri, *each["families"]}), tuple(map(tuple, each["numbers"])))
        for iri in iris
        if iri not in wider and (each := book.classes[iri])
    ]
