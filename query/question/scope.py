"""Which books a question is about: the railroad, division and year that it names."""

import re
from collections.abc import Iterator

from query.names import BookNames, Names, PlaceName
from query.question.slots import Question
from query.question.words import Found, Phrases, Wording, key, word_list

_INITIALS = re.compile(r"(?<![\w.])(?:[A-Z]\. ?(?:& ?)?){3,6}")
_TITLE_WORDS = ("special", "rule", "rules", "book", "instructions")
_YEARS = range(1830, 2100)
_BEFORE_YEAR = frozenset(
    {"in", "the", "of", "during", "since", "year", "circa", "around", "per", "by", "between", "and"}
)
_AFTER_NUMBER = frozenset({"class", "series", "tons", "ton", "hp", "horsepower", "feet", "ft", "lbs", "pounds", "ms"})


def read_railroads(question: Question, names: Names) -> None:
    wording, own = question.wording, set()
    places = {found.start: found.end for found in names.places.find(wording.free())}
    for found in names.railroads.find(wording.free()):
        # A junction can be named for a railroad.
        if not _is_railroad(wording, found) or places.get(found.start, 0) > found.end:
            continue
        aliases = found.meaning[0]
        keys = set(map(key, aliases))
        books = {book for book in names.books if key(book.digest["railroad"] or "") in keys}
        if books:
            own |= books
            wording.claim(found.start, found.end + (wording.at(found.end) in ("railroad", "rr")), "railroad")
        else:
            question.other_railroads.append(aliases)
            wording.claim(found.start, found.end, "other railroad")
    for start, end in _initials(wording):
        question.other_railroads.append((wording.printed(start, end),))
        wording.claim(start, end, "other railroad")
    if own:
        _narrow(question, own, "that railroad")


def _initials(wording: Wording) -> Iterator[tuple[int, int]]:
    """Runs such as "D. L. & N.", which are nearly always a railroad."""
    for match in _INITIALS.finditer(wording.text):
        inside = [index for index, word in enumerate(wording.words) if match.start() <= word.start < match.end()]
        if not wording.roles.keys() & inside:
            yield inside[0], inside[-1] + 1


def _is_railroad(wording: Wording, found: Found[list[tuple[str, ...]]]) -> bool:
    word = wording.words[found.start]
    if found.end - found.start > 1 or len(word.text) > 2:
        return True
    after = wording.at(found.end)
    if after.isdecimal() and len(after) <= 2 and wording.gap_before(found.end) in ("", "-"):
        return False  # "SP-2" is a class
    if word.text not in word_list("filler"):
        return True
    # The mark "UP" is also a word: "up the hill", "pick up 3 cars".
    if not wording.text.isupper() and word.printed.isupper():
        return True
    before = wording.at(found.start - 1)
    return before in ("", "the", "on", "a", "could", "can", "did", "for") and (after.isdecimal() or before == "the")


def read_divisions(question: Question, names: Names) -> None:
    """A division is named by "X Division", or by X alone where that is no station."""
    wording = question.wording
    divisions = Phrases((key(book.digest["division"] or ""), book) for book in names.books)
    stations = {at: found for found in names.places.find(wording.free()) for at in range(found.start, found.end)}
    named: set[BookNames] = set()
    for found in divisions.find(wording.free()):
        spelled_out = wording.at(found.end) in word_list("division_words")
        possessive = wording.words[found.end - 1].printed.lower().endswith(("'s", "’s"))
        is_more = possessive or _starts_longer_name(wording, found.end)
        if spelled_out or not (is_more or _is_station(question, found, stations.get(found.start))):
            named.update(found.meaning)
            question.divisions.append(found.meaning[0].digest["division"])
            wording.claim(found.start, found.end + spelled_out, "division")
    for index, word in enumerate(wording.free()):
        if word in word_list("division_words") and wording.at(index + 1) not in ("street", "st", "avenue", "point"):
            _read_other_division(question, names, index)
    if named:
        _narrow(question, named, "that division")


def _is_station(question: Question, found: Found[list[BookNames]], station: Found[list[PlaceName]] | None) -> bool:
    """Whether a division's name, standing alone, is meant as the station that shares it."""
    wording = question.wording
    if station is None or station[:2] != found[:2]:
        return station is not None and station.end - station.start > found.end - found.start
    if wording.at(found.end) in _TITLE_WORDS:
        return False
    in_other_books = any(place.book in question.books and place.book not in found.meaning for place in station.meaning)
    is_placed = wording.at(found.start - 1) in ("at", "to", "from", "near", "between") or wording.at(found.end) == "to"
    return in_other_books or is_placed


def _starts_longer_name(wording: Wording, index: int) -> bool:
    followed = index < len(wording.words) and wording.gap_before(index) == " " and wording.is_capitalised(index)
    return followed and wording.at(index) not in _TITLE_WORDS


def _read_other_division(question: Question, names: Names, end: int) -> None:
    wording, start = question.wording, end
    while start > max(0, end - 3) and start - 1 not in wording.roles and wording.gap_before(start) in (" ", "-"):
        word = wording.at(start - 1)
        is_name = wording.is_capitalised(start - 1) or (start == end and word not in names.common_words)
        if not is_name or not word.isalpha() or word in word_list("filler"):
            break
        start -= 1
    if start < end:
        question.other_divisions.append(f"{wording.printed(start, end)} Division")
        wording.claim(start, end + 1, "other division")


def read_years(question: Question, names: Names) -> None:
    wording, years, named = question.wording, {book.year for book in names.books}, set()
    for index, word in enumerate(wording.free()):
        if not (word.isdecimal() and int(word) in _YEARS and _is_year(question, index, int(word) in years)):
            continue
        year, decade = int(word), wording.at(index + 1) == "s" and int(word) % 10 == 0
        question.years.append(year)
        named |= {book for book in names.books if book.year in range(year, year + (10 if decade else 1))}
        wording.claim(index - (wording.at(index - 1) == "in"), index + 1 + decade, "year")
    if question.years:
        _narrow(question, named, " or ".join(map(str, question.years)))


def _is_year(question: Question, index: int, is_a_books_year: bool) -> bool:
    wording = question.wording
    before, after = "" if "," in wording.gap_before(index) else wording.at(index - 1), wording.at(index + 1)
    if before in word_list("before_engine_number") | word_list("before_other_number") or after in _AFTER_NUMBER:
        return False
    if is_a_books_year or (after == "s" and before == "the"):
        return True
    in_a_run = any(wording.gap_before(at) == "-" and wording.at(at + step).isdecimal() for at, step in _sides(index))
    if in_a_run or after in ("units", "engines") or "#" in wording.gap_before(index):
        return False
    number = int(wording.at(index))
    is_engine = any(
        first <= number <= last
        for book in question.books
        for engine in book.digest["classes"]
        for first, last in engine["numbers"]
    )
    return before in _BEFORE_YEAR - {"the"} or after in ("rules", "book", "instructions", "edition") or not is_engine


def _sides(index: int) -> tuple[tuple[int, int], ...]:
    return (index, -1), (index + 1, 0)


def _narrow(question: Question, books: set[BookNames], what: str) -> None:
    kept = [book for book in question.books if book in books]
    if kept:
        question.books = kept
    elif question.lacking is None:
        nearest = "; ".join(book.label for book in question.books[:5])
        question.lacking = f"No book here is for {what}. The nearest: {nearest}."
