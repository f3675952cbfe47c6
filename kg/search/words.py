"""The BM25 index over every book's passages."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

from tantivy import (
    Document,
    Filter,
    Index,
    Occur,
    Query,
    Schema,
    SchemaBuilder,
    TextAnalyzer,
    TextAnalyzerBuilder,
    Tokenizer,
)

from kg.search.passage_file import PassageFile

ANALYZER = "rule_book"
# Letters part from digits, so "MP12.5" and "XK4" find "MP 12.5" and "XK-4". A decimal stays whole.
TOKEN = r"\p{Alphabetic}+|[0-9]+(?:\.[0-9]+)*"
THOUSANDS_COMMA = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")
LONGEST_TOKEN = 64
WRITER_MEMORY = 32_000_000
# The order in which a score is summed depends on the index's layout, and shows in its last digits.
SCORE_DIGITS = 4


class Hit(NamedTuple):
    book: str
    number: int  # of the passage in its book
    score: float


def best_first(hits: Iterable[Hit], limit: int) -> list[Hit]:
    """Ties fall in the order of book ids, then of the text."""
    return sorted(hits, key=lambda hit: (-hit.score, hit.book, hit.number))[:limit]


def index_books(folder: Path, book_folders: Mapping[str, Path]) -> None:
    """Add books to the index in `folder`, making it if there is none.

    There is no deleting: tantivy counts deleted passages in its statistics, so an index that loses a book is remade.
    """
    folder.mkdir(exist_ok=True)
    index = Index(_schema(), str(folder))
    index.config_reader("manual")
    index.register_tokenizer(ANALYZER, _analyzer())
    writer = index.writer(WRITER_MEMORY, num_threads=1)
    for book_id, book_folder in sorted(book_folders.items()):
        key = _book_key(book_id)
        for number, passage in enumerate(PassageFile(book_folder)):
            document = Document()
            document.add_integer("book", key)
            document.add_integer("number", number)
            document.add_text("text", _plain(passage.text))
            document.add_text("context", _plain(passage.context))
            writer.add_document(document)
    writer.commit()
    writer.wait_merging_threads()
    for description in folder.glob("*.json"):  # tantivy writes these for their owner alone, whatever the umask
        description.chmod(folder.stat().st_mode & 0o666)


class WordIndex:
    def __init__(self, folder: Path, book_ids: Iterable[str]) -> None:
        self._book_ids = {_book_key(book_id): book_id for book_id in book_ids}
        try:
            index = Index.open(str(folder))
        except ValueError:
            index = _open_through_links(folder)
        index.config_reader("manual")
        self._searcher = index.searcher()

    def search(
        self, words: Mapping[str, float], books: Collection[str] | None, limit: int, context_weight: float
    ) -> list[Hit]:
        clauses = [
            Query.boost_query(match, boost * weight)
            for word, boost in sorted(words.items())
            for field, weight in (("text", 1.0), ("context", context_weight))
            if boost * weight > 0 and (match := _match(field, word))
        ]
        if not clauses or limit <= 0:
            return []
        return best_first(self._through_ties(_within(_any_of(clauses), books), limit), limit)

    def frequency(self, word: str, books: Collection[str] | None) -> int:
        matches = [match for field in ("text", "context") if (match := _match(field, word))]
        if not matches:
            return 0
        return int(self._searcher.search(_within(_any_of(matches), books), 1).count)  # type: ignore[attr-defined]

    def _through_ties(self, query: Query, limit: int) -> list[Hit]:
        """The best `limit` hits and all that tie with the last of them."""
        depth = min(limit, self._searcher.num_docs) + 8
        while True:
            found = self._searcher.search(query, depth).hits
            scores = [round(score, SCORE_DIGITS) for score, _ in found]
            if len(found) < depth or scores[-1] < scores[limit - 1]:
                break
            depth *= 4
        addresses = [address for _, address in found]
        keys, numbers = (self._searcher.fast_field_values(field, addresses) for field in ("book", "number"))
        return [
            Hit(self._book_ids[int(key or 0)], int(number or 0), score)
            for key, number, score in zip(keys, numbers, scores, strict=True)
        ]


def _open_through_links(folder: Path) -> Index:
    """Even a reader makes a lock file beside the index, which it cannot do on read-only media."""
    import atexit
    import shutil
    import tempfile

    stand_in = Path(tempfile.mkdtemp(prefix="railkg-"))
    atexit.register(shutil.rmtree, stand_in, ignore_errors=True)
    for file in folder.iterdir():
        if file.suffix != ".lock":
            (stand_in / file.name).symlink_to(file.absolute())
    return Index.open(str(stand_in))


def stems(text: str) -> list[str]:
    """A text's words as the index holds them."""
    return _analyzer().analyze(_plain(text))


def _match(field: str, word: str) -> Query | None:
    """Built from terms and never parsed, so nothing in `word` is syntax."""
    terms = stems(word)
    if len(terms) > 1:
        return Query.phrase_query(_schema(), field, list(terms))
    return Query.term_query(_schema(), field, terms[0], index_option="freq") if terms else None


def _any_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def _within(query: Query, books: Collection[str] | None) -> Query:
    if books is None:
        return query
    wanted = Query.term_set_query(_schema(), "book", [_book_key(book_id) for book_id in books])
    return Query.boolean_query([(Occur.Must, query), (Occur.Must, Query.const_score_query(wanted, 0.0))])


def _plain(text: str) -> str:
    return THOUSANDS_COMMA.sub("", unicodedata.normalize("NFKC", text)).encode(errors="replace").decode()


def _book_key(book_id: str) -> int:
    return int.from_bytes(blake2b(book_id.encode(), digest_size=7).digest())


@cache
def _schema() -> Schema:
    builder = SchemaBuilder()
    builder.add_integer_field("book", indexed=True, fast=True)
    builder.add_integer_field("number", fast=True)
    builder.add_text_field("text", tokenizer_name=ANALYZER)
    builder.add_text_field("context", tokenizer_name=ANALYZER)
    return builder.build()


@cache
def _analyzer() -> TextAnalyzer:
    builder = TextAnalyzerBuilder(Tokenizer.regex(TOKEN))
    for step in (Filter.remove_long(LONGEST_TOKEN), Filter.lowercase(), Filter.ascii_fold(), Filter.stemmer("english")):
        builder = builder.filter(step)
    return builder.build()
