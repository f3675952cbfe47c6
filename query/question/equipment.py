"""The engine that a question names: by number, class, type or nickname."""

import re

from query.engines import Batch, Engine, members, narrowest, numbered
from query.names import BookNames
from query.question.slots import Question
from query.question.words import Found, Wording, key, word_list

_CLASS_WORDS = ("class", "classes", "series", "type")
_ENGINE_WORDS = ("engine", "engines", "loco", "locos", "locomotive", "locomotives", "units", "unit")
# Letters run into digits, as in the name of a model.
_MODEL = re.compile(r"\b(?!MP|MPH)[A-Z]{1,3}-?\d{1,3}(?:-\d|[A-Z]{1,2})?\b(?!\.\d)", re.I)


def read_engine(question: Question) -> None:
    wording = question.wording
    if _read_visitor(question):
        return
    numbers, named = _numbers(wording), {book: _class_names(wording, book) for book in question.books}
    taken = {index for each in named.values() for found in each for index in range(found.start, found.end)}
    numbers = [found for found in numbers if found.start not in taken]
    spans: set[tuple[int, int]] = set()
    batches: list[Batch] = []
    number = None
    for book in question.books:
        clues = [((found.start, found.end), members(book, found.meaning)) for found in named[book]]
        if found := next((each for each in numbers if _by_number(book, *each.meaning)), None):
            clues.insert(0, ((found.start, found.end), _by_number(book, *found.meaning)))
            if found.meaning[0] == found.meaning[1] and wording.at(found.end) not in _CLASS_WORDS:
                number = found.meaning[0]
        batches += _agree([*(each for _, each in clues), *_by_power(question, book, bool(clues))])
        spans.update(span for span, _ in clues)
    if not batches:
        question.unknown_engine = _unknown(wording, numbers)
        return
    for start, end in spans:
        introduced = wording.at(start - 1) in word_list("before_engine_number")
        wording.claim(start - introduced, end + (wording.at(end) in (*_CLASS_WORDS, "s")), "engine")
    label = " ".join(dict.fromkeys(wording.printed(start, end) for start, end in sorted(spans)))
    question.engine = Engine(label or "that engine", number, tuple(_of_its_kind(wording, batches)))


def _by_power(question: Question, book: BookNames, is_named: bool) -> list[list[Batch]]:
    """The classes of the horsepower that the question gives, if it is speaking of an engine."""
    powers = [["horsepower", value] for value, unit in question.quantities if unit == "hp"]
    if not (powers and (is_named or {*_ENGINE_WORDS, "switcher", "diesel"}.intersection(question.wording.plain))):
        return []
    return [members(book, [iri for iri, each in book.classes.items() if powers[0] in each["figures"]])]


def _of_its_kind(wording: Wording, batches: list[Batch]) -> list[Batch]:
    """Two eras can use one number. "Diesel" or "steam" chooses, since only a diesel's horsepower is given."""
    if ("diesel" in wording.plain) == ("steam" in wording.plain):
        return batches
    is_diesel = {b: "horsepower" in dict(b.book.classes[b.iri]["figures"]) for b in batches}
    return [batch for batch in batches if is_diesel[batch] == ("diesel" in wording.plain)] or batches


def _read_visitor(question: Question) -> bool:
    """Another railroad's engine: its name, then a number or class that a book lists under that railroad's mark."""
    wording = question.wording
    start = max((index + 1 for index, role in wording.roles.items() if role == "other railroad"), default=0)
    start += wording.at(start) in word_list("before_engine_number")
    marks = ["".join(key(alias)).replace("and", "") for aliases in question.other_railroads for alias in aliases]
    for book in question.books if marks else ():
        for owner in book.digest["owners"]:
            if not "".join(key(owner)).replace("and", "").startswith(tuple(marks)):
                continue
            phrase = next(book.class_phrases.find([*key(owner), *wording.free()[start : start + 3]]), None)
            is_class = phrase is not None and phrase.start == 0 and phrase.end > len(key(owner))
            end = start + (phrase.end - len(key(owner)) if phrase and is_class else wording.at(start).isdecimal())
            if end > start:
                label = f"{owner} {wording.printed(start, end)}"
                batches = (
                    members(book, phrase.meaning) if phrase and is_class else [Batch(book, "", label, frozenset(), ())]
                )
                question.engine = Engine(label, None if is_class else int(wording.at(start)), tuple(batches), owner)
                question.other_railroads.clear()
                wording.claim(start, end + (wording.at(end) in _CLASS_WORDS), "engine")
                return True
    return False


def _class_names(wording: Wording, book: BookNames) -> list[Found[list[str]]]:
    return [found for found in book.class_phrases.find(wording.free()) if _is_class(wording, found)]


def _is_class(wording: Wording, found: Found[list[str]]) -> bool:
    """Bare letters are a class only in capitals or before "class". "K-40" is not class K, nor "a 4" class A-4."""
    word, after = wording.words[found.start], wording.at(found.end)
    if after.isdecimal() and len(after) < 4 and wording.gap_before(found.end) in ("", "-"):
        return False
    if found.end - found.start > 1:
        return word.text != "a" or wording.gap_before(found.start + 1) != " "
    if len(word.text) > 3:
        in_a_name = found.start and wording.is_capitalised(found.start - 1) and found.start - 1 not in wording.roles
        return not in_a_name or wording.at(found.start - 1) in word_list("filler")
    if after in _CLASS_WORDS or (after in _ENGINE_WORDS and word.text not in word_list("filler")):
        return True
    return len(word.text) > 1 and word.printed.isupper() and not wording.text.isupper()


def _numbers(wording: Wording) -> list[Found[tuple[int, int]]]:
    """Whole numbers that could be an engine's, a run of them, or a number series."""
    found: list[Found[tuple[int, int]]] = []
    free = wording.free()
    for index, word in enumerate(free):
        before = wording.at(index - 1 - (wording.at(index - 1) in ("no", "number")))
        if not word.isdecimal() or len(word) > 5 or before in word_list("before_other_number"):
            continue
        if (found and index < found[-1].end) or (index and wording.gap_before(index) == ""):
            continue
        marked = wording.at(index - 1) in word_list("before_engine_number") or wording.at(index + 1) in _CLASS_WORDS
        if len(word) < 3 and not marked:
            continue
        number, joined = int(word), 1 if wording.gap_before(index + 1) in ("-", "–") else 2
        other = wording.at(index + joined)
        if other.isdecimal() and len(other) == len(word) and (joined == 1 or wording.at(index + 1) == "to"):
            found.append(Found(index, index + joined + 1, (number, int(other))))
        elif number % 100 == 0 and wording.at(index + 1) in (*_CLASS_WORDS, "s"):
            found.append(Found(index, index + 1, (number, number + 99)))
        else:
            found.append(Found(index, index + 1, (number, number)))
    return found


def _by_number(book: BookNames, first: int, last: int) -> list[Batch]:
    """The rostered classes with these numbers, else the number series that the book names them by."""
    rostered = numbered(book, first, last)
    labels = (f"{first} class", f"{first // 100 * 100} class")
    series = [iri for iri, each in book.classes.items() if each["label"] in labels]
    return rostered or narrowest(book, series[:1])


def _agree(clues: list[list[Batch]]) -> list[Batch]:
    """What the first clue means, narrowed by each later one that does not contradict it."""
    agreed = clues[0] if clues else []
    for clue in clues[1:]:
        agreed = [batch for batch in agreed if batch in clue] or agreed
    return agreed


def _unknown(wording: Wording, numbers: list[Found[tuple[int, int]]]) -> str | None:
    """The words that name an engine which no book in question lists."""
    claimed = {word.start for index, word in enumerate(wording.words) if index in wording.roles}
    for match in _MODEL.finditer(wording.text):
        if match.start() not in claimed:
            return match[0]
    for found in numbers:
        if wording.at(found.start - 1) in word_list("before_engine_number") or wording.at(found.end) in _CLASS_WORDS:
            return wording.printed(found.start, found.end)
    return None
