"""The stations, lines and mileposts that a question names."""

from query.names import Names, PlaceName
from query.question.slots import Named, Question
from query.question.words import Found, Wording, cues, key, word_list
from query.terms import glossary_words

_AT = frozenset({"at", "from", "between", "near", "through", "over", "on", "up"})
_AFTER_A_PLACE = frozenset({"branch", "subdivision", "sub", "tunnel", "pass", "grade", "hill", "yard"})
_STREET_WORDS = frozenset({"street", "st", "avenue", "ave", "boulevard", "blvd", "streets"})


def read_places(question: Question, names: Names) -> None:
    wording = question.wording
    stations: list[tuple[int, Named]] = []
    for found in names.places.find(wording.free()):
        if not _is_place(wording, names, found):
            continue
        known = [place for place in found.meaning if place.book in question.books]
        # One book can have both a Borax Subdivision and a Borax Branch.
        said = wording.at(found.end - 1)[:3] if found.meaning[0].is_line else ""
        known = [place for place in known if place.name.lower().rpartition(" ")[2].startswith(said)] or known
        place = (known or found.meaning)[0]
        named = Named(place.name, frozenset(each.iri for each in known))
        if known:
            question.books = [book for book in question.books if any(each.book is book for each in known)]
            wording.claim(found.start, found.end, "line" if place.is_line else "station")
            if place.is_line:
                question.lines.append(named)
            elif all(named != other for _, other in stations):
                stations.append((found.start, named))
        elif not any(key(place.name)[0] in book.digest["names"].split() for book in question.books):
            question.strange_places.append(place.name)
    # "to Borax from Alkali" is the stretch from Alkali to Borax.
    if len(stations) == 2 and wording.at(stations[1][0] - 1) == "from":
        stations.reverse()
    question.stations = [named for _, named in stations]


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
    """A name that is also a plain word, like Summit or Wells, needs a capital or a word such as "at" before it."""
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
