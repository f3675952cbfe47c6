"""Mistyped words, read as the library's nearest."""

from query.names import Names
from query.question.slots import Question
from query.question.words import word_list
from query.terms import glossary_words, stem

_SHORTEST = 5  # shorter words have too many neighbours to guess between
_TWO_SLIPS_FROM = 10


def correct_typos(question: Question, names: Names) -> None:
    wording = question.wording
    for index, word in enumerate(wording.plain):
        if len(word) < _SHORTEST - 1 or not word.isalpha() or _is_known(word, names):
            continue
        before, after, places = wording.at(index - 1), wording.at(index + 1), names.places.meanings
        # The other half of a two-word name makes even a short word, or a real one, a safe guess.
        pool = names.words_by_initial.get(word[0], [])
        read = _nearest(word, [each for each in pool if (before, each) in places or (each, after) in places], names)
        if read is None and len(word) >= _SHORTEST:
            read = _nearest(word, [*pool, *glossary_words()], names)
            read = None if read and _is_english(word) else read
        if read:
            wording.plain[index] = question.corrected[word] = read


def _is_known(word: str, names: Names) -> bool:
    return (
        word in names.all_words
        or word in word_list("filler")
        or word.removesuffix("s") in glossary_words()
        or word in glossary_words()
    )


def _nearest(word: str, pool: list[str], names: Names) -> str | None:
    # A slip seldom falls on the first letter, and keeping it leaves few words to compare.
    slips = 2 if len(word) >= _TWO_SLIPS_FROM else 1
    near = [each for each in pool if each[0] == word[0] and abs(len(each) - len(word)) <= slips]
    near = [each for each in near if len(set(each) ^ set(word)) <= 2 * slips]
    if not near:
        return None
    from rapidfuzz.distance import OSA

    distance, best = min((OSA.distance(word, each, score_cutoff=slips), each) for each in near)
    # Stemming joins two forms of a word, but a place is looked up by its exact name.
    return best if distance <= slips and (stem(best) != stem(word) or best not in names.common_words) else None


def _is_english(word: str) -> bool:
    from kg.models.vocabulary import is_word

    return is_word(word)
