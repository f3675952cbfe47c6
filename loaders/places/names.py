"""The shape of a proper name, and the key under which its spellings meet."""

import re
from functools import cache, lru_cache

from loaders import knowledge

LONGEST_NAME = 5  # in words


@cache
def vocabulary(*names: str) -> frozenset[str]:
    """The words of one or more lists in places.toml."""
    return frozenset(word for name in names for word in knowledge.load("places")[name])


@cache
def word_pattern() -> re.Pattern[str]:
    """A word of a name: an abbreviation with its stop, an initial, or a word that a line's end may have split."""
    short = "|".join(map(re.escape, knowledge.load("places")["abbreviations"]))
    letters = r"[^\W\d_]{1,30}"
    return re.compile(
        rf"(?<![^\W_])(?:(?i:{short})\.|[A-Z]\.(?= ?[A-Z])|{letters}(?:-[a-z]{{2,12}}|['’][A-Za-z]{{1,12}})?)"
    )


@cache
def _capitalised_word() -> re.Pattern[str]:
    return re.compile(rf"(?=[^\W\d_a-z]|of\b)(?<![a-z]['’]){word_pattern().pattern}")


def plain(word: str) -> str:
    return word.lower().rstrip(".")


def words_of(name: str) -> list[str]:
    return [plain(word) for word in word_pattern().findall(name)]


@lru_cache(maxsize=8192)
def key(name: str) -> str:
    """The same for "Alkali Jct.", "ALKALI JUNCTION" and "Al-kali Jet."."""
    return "".join(map(word_key, word_pattern().findall(name)))


@lru_cache(maxsize=8192)
def word_key(word: str) -> str:
    word = plain(word)
    return str(knowledge.load("places")["abbreviations"].get(word, word)).replace("-", "")


@lru_cache(maxsize=8192)
def runs(text: str) -> list[list[re.Match[str]]]:
    """Each run of capitalised words with only a space between them. "Of" joins two: "Gate of Winds"."""
    found: list[list[re.Match[str]]] = []
    for word in _capitalised_word().finditer(text):
        joined = bool(found) and word.start() - found[-1][-1].end() < 2 and _touches(text, found[-1][-1], word)
        if word[0][0].isupper() or (joined and _joins(text, found[-1][-1], word)):
            if joined:
                found[-1].append(word)
            else:
                found.append([word])
    return found


def _touches(text: str, before: re.Match[str], word: re.Match[str]) -> bool:
    return text[before.end() : word.start()] in ("", " ")


def _joins(text: str, before: re.Match[str], word: re.Match[str]) -> bool:
    """The "of" in "East of Alkali" joins nothing."""
    is_ordinary = plain(before[0]) in vocabulary("modifiers", "terms", "openers")
    return word[0] == "of" and not is_ordinary and text[word.end() + 1 : word.end() + 2].isupper()


@lru_cache(maxsize=8192)
def could_be_station(name: str) -> bool:
    """Whether a run of capitalised words is free of all that marks a street, a firm or the books' own terms."""
    printed = word_pattern().findall(name)
    words = [plain(word) for word in printed]
    if not 0 < len(words) <= LONGEST_NAME or len(key(name)) < 3 or words[-1] == "of":
        return False
    proper = words[1:] if words[0] == "st" and len(words) > 1 else words
    if vocabulary("features").intersection(proper) or vocabulary("terms").intersection(_halves(words)):
        return False
    if _lettered(printed):
        return True
    if any(word[:2].isupper() or word.endswith(("'s", "’s")) for word in printed):
        return False
    if any(word in vocabulary("openers") for word in words if word != "of"):
        return False
    if (len(words) > 2 and words[-1] in ("bridge", "crossing")) or (len(words) > 1 and words[0].endswith("eenth")):
        return False
    ordinary = [word for word in words if word_key(word) in vocabulary("modifiers")]
    return len(ordinary) < len(words) or (len(words) == 2 and words[1] in ("river", "city", "yard"))


def _halves(words: list[str]) -> list[str]:
    return [half for word in words for half in word.split("-")]


def _lettered(printed: list[str]) -> bool:
    """Initials name a station only with its kind: "B. R. Jct.", "Tower C"."""
    if len(printed) == 2 and printed[0] == "Tower":
        return len(plain(printed[1])) == 1
    initials = printed[:-1]
    return (
        len(initials) > 1
        and all(len(word) == 2 and word.endswith(".") for word in initials)
        and word_key(printed[-1]) in ("junction", "crossing")
    )
