"""The names in a library: its books, places and engine classes."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from kg.compiled import Digest
from kg.editions import in_date_order
from kg.engine_names import nicknames, other_names
from kg.errors import LibraryError
from kg.language import knowledge
from query.question.words import Key, Phrases, key, word_list

_SAME_WORDS = {"jct": "junction", "spgs": "springs", "ft": "fort", "st": "saint", "mt": "mount", "canon": "canyon"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


class PlaceName(NamedTuple):
    book: "BookNames"
    iri: str
    name: str
    is_line: bool


class BookNames:
    def __init__(self, digest: Digest) -> None:
        self.digest = digest
        self.id: str = digest["id"]
        self.iri: str = digest["iri"]
        self.label: str = digest["label"]
        self.year = int(digest["effective"][:4]) if digest["effective"] else None

    @cached_property
    def places(self) -> dict[str, dict[str, Any]]:
        return {place["iri"]: place for place in self.digest["places"]}

    @cached_property
    def classes(self) -> dict[str, dict[str, Any]]:
        return {engine["iri"]: engine for engine in self.digest["classes"]}

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(f"{self.digest['words']} {self.digest['names']}".split())

    @cached_property
    def sections(self) -> dict[str, dict[str, Any]]:
        return {section["key"]: section for section in self.digest["sections"]}

    @cached_property
    def class_phrases(self) -> Phrases[str]:
        """Each way of writing a class, meaning its IRI."""
        labelled = [(name, iri) for iri, each in self.classes.items() for name in (each["label"], *each["names"])]
        names = [(other, iri) for name, iri in labelled for other in (name, *other_names(name))]
        services = ((str(dict(each["figures"]).get("service", "")), iri) for iri, each in self.classes.items())
        names += [(service, iri) for service, iri in services if " " in service]
        by_key = {key(name): iri for name, iri in labelled}
        for nickname, labels in nicknames(self.digest["railroad"]).items():
            meant = [by_key[key(label)] for label in labels if key(label) in by_key]
            names += [(other, iri) for iri in meant for other in (nickname, *other_names(nickname))]
        return Phrases(dict.fromkeys((form, iri) for name, iri in names for form in _class_forms(name)))

    def lines_within(self, lines: Iterable[str]) -> set[str]:
        """Lines together with the branches that are part of them."""
        named = set(lines)
        parts = (iri for iri, place in self.places.items() if place["kind"] != "station" and named & {*place["lines"]})
        return named | set(parts)


class Names:
    def __init__(self, digests: Iterable[Digest]) -> None:
        self.books = [BookNames(digest) for digest in in_date_order(digests)]
        self._by_iri = {book.iri: book for book in self.books}
        self._by_id = {book.id: book for book in self.books}

    def book_of(self, iri: str) -> BookNames:
        """The book that a resource belongs to."""
        while iri not in self._by_iri:
            if "/" not in iri:
                raise KeyError(iri)
            iri = iri.rpartition("/")[0]
        return self._by_iri[iri]

    def by_id(self, book_id: str) -> BookNames:
        return self._by_id[book_id]

    def matching(self, wanted: str) -> list[BookNames]:
        """The books that a user means: by id or file name, else by words of the label such as a division or year."""
        exact = [book for book in self.books if wanted in (book.id, book.iri, book.digest["file"])]
        words = set(key(wanted))
        found = exact or [
            book for book in self.books if words and words <= {*key(f"{book.label} {book.digest['railroad'] or ''}")}
        ]
        found = found or [book for book in self.books if wanted and book.digest["file"].startswith(wanted)]
        if not found:
            raise LibraryError(f"No book matches {wanted!r}. `railkg books` lists the library's books.")
        return found

    def one(self, wanted: str) -> BookNames:
        found = self.matching(wanted)
        if len(found) > 1:
            raise LibraryError(f"{wanted!r} matches several books: {', '.join(book.id for book in found)}.")
        return found[0]

    @cached_property
    def places(self) -> Phrases[PlaceName]:
        return Phrases(
            (form, PlaceName(book, place["iri"], place["name"], place["kind"] != "station"))
            for book in self.books
            for place in book.digest["places"]
            for form in {form for name in (place["name"], *place["spellings"]) for form in _place_forms(name, place)}
        )

    @cached_property
    def railroads(self) -> Phrases[tuple[str, ...]]:
        """Each name of a railroad, known or in the library, meaning all of its names."""
        known = [tuple(names) for names in knowledge("railroad_names")["railroads"]]
        for book in self.books:
            name, mark = book.digest["railroad"], book.digest["railroad_mark"]
            if name and not any(key(name) in map(key, names) for names in known):
                known.append((name, mark) if mark else (name,))
        dotted = ((" ".join(name), names) for names in known for name in names if name.isupper())
        spelled = [(name, names) for names in known for name in names]
        return Phrases((key(name), names) for name, names in (*spelled, *dotted))

    @cached_property
    def common_words(self) -> frozenset[str]:
        """The words that the books print in lower case."""
        return frozenset(" ".join(book.digest["words"] for book in self.books).split())

    @cached_property
    def all_words(self) -> frozenset[str]:
        return frozenset().union(*(book.words for book in self.books))

    @cached_property
    def words_by_initial(self) -> dict[str, list[str]]:
        words: dict[str, list[str]] = {}
        for word in self.all_words:
            words.setdefault(word[0], []).append(word)
        return words


def _place_forms(name: str, place: dict[str, Any]) -> Iterator[Key]:
    words = key(name)
    spelled = {words, tuple(_SAME_WORDS.get(word, word) for word in words)}
    if place["kind"] == "station":
        yield from spelled
        yield ("".join(words),)
        if len(words) > 2 and words[-1] == "city":
            yield words[:-1]
        return
    for each in spelled:
        stem = tuple(word for word in each if word not in word_list("line_words"))
        stems = [stem]
        if stem and stem[0] in _ORDINALS:
            number = _ORDINALS.index(stem[0]) + 1
            stems.append((str(number), {1: "st", 2: "nd", 3: "rd"}.get(number, "th"), *stem[1:]))
        yield from ((*stem, word) for stem in stems if stem for word in word_list("line_words"))


def _class_forms(name: str) -> Iterator[Key]:
    words = key(name)
    if len(words) > 1 and words[-1] in ("class", "type", "engine", "engines"):
        words = words[:-1]
    # A bare number is read as an engine number, and a batch's label is not something that anyone types.
    if words and "(" not in name and not (len(words) == 1 and words[0].isdecimal()):
        yield words
        if len(words[-1]) > 2 and words[-1].isalpha():
            yield (*words[:-1], words[-1] + "s")
