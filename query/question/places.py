"""The stations, lines and mileposts that a question names."""

from collections import defaultdict
from collections.abc import Iterator

from query.names import BookNames, Names, PlaceName
from query.question.slots import Named, Question
from query.question.words import Found, Wording, cues, word_list
from query.terms import glossary_words

_AT = frozenset({"at", "from", "between", "near", "through", "over", "on", "up"})
_AFTER_A_PLACE = frozenset({"branch", "subdivision", "sub", "tunnel", "pass", "grade", "hill", "yard"})
_STREET_WORDS = frozenset({"street", "st", "avenue", "ave", "boulevard", "blvd", "streets"})


def read_places(question: Question, names: Names) -> None:
    """The books kept are those that know most of the places named. A name from any other is left as a plain word."""
    wording = question.wording
    mentions = [found for found in _mentions(wording, names) if _is_place(wording, names, found)]
    votes: dict[BookNames, float] = defaultdict(float)
    for found in mentions:
        for book in {place.book for place in found.meaning}:
            votes[book] += _assurance(wording, found)
    most = max((votes[book] for book in question.books), default=0.0)
    searched, question.books = question.books, [book for book in question.books if votes[book] == most]
    stations: list[tuple[int, Named]] = []
    for found in mentions:
        if known := _meant(wording, found, question.books):
            named = Named(known[0].name, frozenset(each.iri for each in known))
            wording.claim(found.start, found.end, "line" if known[0].is_line else "station")
            if known[0].is_line:
                question.lines.append(named)
            elif all(named != other for _, other in stations):
                stations.append((found.start, named))
        elif not any(wording.at(found.start) in book.words for book in searched):
            question.strange_places.append(found.meaning[0].name)
    # "to Borax from Alkali" is the stretch from Alkali to Borax.
    if len(stations) == 2 and wording.at(stations[1][0] - 1) == "from":
        stations.reverse()
    question.stations = [named for _, named in stations]


def _mentions(wording: Wording, names: Names) -> Iterator[Found[list[PlaceName]]]:
    for found in names.places.find(wording.free()):
        # "Alkali and Juniper Subdivisions" names two lines.
        before = (wording.at(found.start - 2), "line")
        if found.meaning[0].is_line and wording.at(found.start - 1) == "and" and before in names.places.meanings:
            yield Found(found.start - 2, found.start - 1, names.places.meanings[before])
        yield found


def _assurance(wording: Wording, found: Found[list[PlaceName]]) -> float:
    """How surely a name means the place. In "the Borax mill track at Alkali", Alkali is the place."""
    is_placed = wording.at(found.start - 1) in word_list("before_place") or wording.at(found.end) == "to"
    return 1.0 if found.meaning[0].is_line or is_placed else 0.6


def _meant(wording: Wording, found: Found[list[PlaceName]], books: list[BookNames]) -> list[PlaceName]:
    known = [place for place in found.meaning if place.book in books]
    # One book can have both a Borax Subdivision and a Borax Branch.
    said = wording.at(found.end - 1)[:3] if found.meaning[0].is_line else ""
    return [place for place in known if place.name.lower().rpartition(" ")[2].startswith(said)] or known


def read_strange_places(question: Question, names: Names) -> None:
    """Words that no book has, standing where a station would: "at Nowhere", "Nowhere to Alkali"."""
    wording = question.wording

    def is_strange(index: int) -> bool:
        word = wording.at(index)
        known = word in names.all_words or word in word_list("filler") or word in glossary_words()
        return word.isalpha() and len(word) > 2 and index not in wording.roles and not known

    for index in filter(is_strange, range(len(wording.words))):
        ends = [index + 2 * step for step in (-1, 1) if wording.at(index + step) == "to"]
        in_a_stretch = any(wording.roles.get(end) == "station" or is_strange(end) for end in ends)
        placed = wording.at(index - 1) in _AT or wording.at(index + 1) in _AFTER_A_PLACE or ends
        if (wording.is_capitalised(index) and placed) or (in_a_stretch and not wording.cased):
            question.strange_places.append(wording.words[index].printed)


def _is_place(wording: Wording, names: Names, found: Found[list[PlaceName]]) -> bool:
    """A name that is also a plain word, like Mirage or Juniper, needs a capital or a word such as "at" before it."""
    words = wording.plain[found.start : found.end]
    if found.meaning[0].is_line:
        return True
    is_street = wording.at(found.end) in _STREET_WORDS and (
        wording.is_capitalised(found.end) or not wording.at(found.end + 1).startswith("crossing")
    )
    if is_street or (wording.at(found.end)[:1].isdecimal() and words == ["bridge"]):
        return False
    if not all(word in names.common_words or word in word_list("filler") for word in words):
        return True
    if wording.cased and wording.words[found.start].printed[0].isupper():
        return wording.is_capitalised(found.start) or wording.at(found.end) == "to"
    placed = wording.at(found.start - 1) in word_list("before_place") or wording.at(found.end) == "to"
    return not wording.cased and (placed or len(words) > 1)


def read_mileposts(question: Question) -> None:
    """Numbers after "MP" or "milepost", and any decimals joined to them by "to" or "and"."""
    wording = question.wording
    for found in cues("milepost").find(wording.free()):
        index = found.end
        while index < len(wording.words) and (number := wording.words[index].number) is not None:
            question.mileposts.append(number)
            wording.claim(found.start, index + 1, "milepost")
            if wording.at(index + 1) in ("to", "and", "through"):
                index += 2
            elif wording.gap_before(index + 1).strip() in ("-", "–"):
                index += 1
            else:
                break
