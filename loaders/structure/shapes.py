"""What a line looks like, taken alone: a row, an item, a heading or a sentence."""

import re
from functools import cache, lru_cache

from loaders.knowledge import load
from loaders.records import Series

LONGEST_HEADING = 200

_BULLET = re.compile(r"\s*+(?:[-*+] |[•·▪◦●]) *+")
_ENUMERATOR = re.compile(r"(?:\((?:[A-Za-z]|\d{1,2}|[ivx]{2,5})\)|(?:\d{1,2}|[a-z])[.)]|[A-H]\.(?! ?[A-Z]\.| Ry))\s")
_LEADER = re.compile(r"\.{3}|\. \. \.|…|(?<=\w)\.\. |(?<=\))\.\. ")
# Typists put two spaces after a sentence, so a gap after punctuation needs three.
_COLUMN_GAP = re.compile(r"(?<=\S) {3,}+(?=\S)|(?<=[^\s.:;?!\"')]) {2}(?=[^\sa-z])")
_NAME_THEN_DASH = re.compile(r"[A-Z\"][^—–:;]{0,60}?(?:[—–]| -|(?<=[a-z])--)")
_VERB = re.compile(
    r"\b(?:must|will|shall|may(?! \d)|should|can|cannot|is|are|was|were|has|have|do|does|need|means"
    r"|appl(?:y|ies)|governs?|extends?|indicates?|includes|requires?|refer|see)\b",
    re.IGNORECASE,
)
_REMARK = re.compile(r"\(?(?:note|exception|example)s?\b", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\(?[*#†‡@♦◆①-⑳]|x[A-Z]")
_ABBREVIATION = re.compile(r"\b(?:[A-Z]|Nos?|Figs?|MP|St|Sec|sec)\.$")
_SMALL_WORD = re.compile(
    "a|an|and|as|at|between|by|for|from|in|into|near|not|of|on|or|over|per|than|the|through|to|under|via|when|with"
)


def any_of(patterns: list[str]) -> str:
    return "(?:" + "|".join(patterns) + ")"


@cache
def _vocabulary(name: str, template: str = "{}") -> re.Pattern[str]:
    entry = load("headings")
    for key in name.split("."):
        entry = entry[key]
    return re.compile(template.format(any_of(list(entry))), re.IGNORECASE)


def without_bullet(text: str) -> str:
    bullet = _BULLET.match(text)
    return text[bullet.end() :] if bullet else text.lstrip()


def has_bullet(text: str) -> bool:
    return bool(_BULLET.match(text))


def is_enumerated(text: str) -> bool:
    """Whether it starts "(a)", "(1)", "1." or the like."""
    return bool(_ENUMERATOR.match(without_bullet(text)))


def cells(text: str) -> list[str]:
    """The cells of a row that pipes, tabs or runs of spaces divide. Other text is one cell."""
    row = without_bullet(text)
    if row.count("|") > 1:
        return [cell.strip() for cell in row.strip().strip("|").split("|")]
    if "\t" in row:
        return [cell.strip() for cell in text.split("\t")]
    return _COLUMN_GAP.split(row) if "  " in row else [row]


def has_cell_marks(text: str) -> bool:
    """Whether pipes or tabs divide it. A tab that only indents, or that follows an item's number, does not."""
    if "\t" not in text and "|" not in text:
        return False
    body = without_bullet(text)
    if enumerator := _ENUMERATOR.match(body):
        body = body[enumerator.end() :]
    return "\t" in body or body.count("|") > 1


def is_grid_row(text: str) -> bool:
    if has_cell_marks(text):
        return True
    return "\t" not in text and len(parts := cells(text)) > 1 and not is_enumerated(parts[0] + " ")


def has_leader(text: str) -> bool:
    """Whether dots lead from a label to a value. Those deep in a long sentence are blanks in a form."""
    leader = _LEADER.search(text) if ".." in text or ". ." in text or "…" in text else None
    return leader is not None and (leader.start() < 80 or len(text) - leader.end() < 60)


def is_row(text: str) -> bool:
    return is_grid_row(text) or has_leader(text)


def is_labelled(text: str) -> bool:
    """Whether it reads "Alkali —Wye track", or "—Wye track" under such an item."""
    body = without_bullet(text)
    if body.startswith(("-", "—", "–")):
        return True
    label = _NAME_THEN_DASH.match(body)
    return label is not None and not has_verb(label[0]) and not is_remark(body)


def is_remark(text: str) -> bool:
    return bool(_REMARK.match(text))


def is_footnote(text: str) -> bool:
    return bool(_FOOTNOTE.match(text))


@lru_cache(maxsize=4096)
def has_verb(text: str) -> bool:
    return bool(_VERB.search(text))


def is_closed(text: str) -> bool:
    """Whether it ends as a sentence, lead-in or item does, and not in an abbreviation such as "No."."""
    end = text.rstrip("\"')]* ")[-8:]
    return end.endswith((".", ":", ";", "?", "!")) and not _ABBREVIATION.search(end)


def leads_in(text: str) -> bool:
    return text.endswith((":", "—", ":-", "--")) and not text.endswith((" —", " --"))


def breaks_off(text: str) -> bool:
    """Whether it ends where no sentence can: in a comma, a hyphen or a word such as "the"."""
    return text.endswith((",", "-")) or bool(_SMALL_WORD.fullmatch(text.rpartition(" ")[2]))


def in_capitals(text: str) -> bool:
    capitals = sum(map(str.isupper, text))
    return capitals >= 4 and sum(map(str.islower, text)) * 8 <= capitals


def in_title_case(text: str) -> bool:
    words = [word for word in text.split() if word[0].isalpha() and not _SMALL_WORD.fullmatch(word)]
    return text[:1].isupper() and all(word[0].isupper() for word in words)


def is_furniture(text: str) -> bool:
    return len(text) <= 90 and bool(_vocabulary("furniture").fullmatch(text))


def major_heading(text: str) -> str | None:
    """The words in capitals that begin the text, if they head matter of their own such as a table of speeds."""
    capitals = re.match(r"[A-Z][A-Z\d ,&'-]*(?![A-Za-z])", text[:LONGEST_HEADING])
    return capitals[0].strip(" ,-") if capitals and _vocabulary("major", r"\b{}\b").search(capitals[0]) else None


def series_headed(text: str) -> Series | None:
    """The series of rules that this line is the heading of."""
    every: tuple[Series, ...] = ("operating", "air_brake", "miscellaneous")
    return next((series for series in every if _vocabulary(f"series.{series}", "{}[.:]?").fullmatch(text)), None)


def title_case(name: str) -> str:
    """A name printed all in capitals or all in lower case, as it is written in a sentence."""
    if not (name.isupper() or name.islower()):
        return name
    titled = re.sub(r"[^\W_]+(?:'[^\W_]+)?", lambda word: word[0].capitalize(), name)
    titled = re.sub(r"\bMc([a-z])", lambda prefix: "Mc" + prefix[1].upper(), titled)
    return re.sub(r"(?<= )(?:And|Of|The)(?= )", lambda word: word[0].lower(), titled)
