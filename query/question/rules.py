"""The rule that a question names by number, in any spelling, and the book that it names by issue number."""

import re

from query.question.slots import Question
from query.question.words import Wording, word_list

_LETTER = r"\s*\(\w{1,3}\)|-?[A-Z]\b|(?-i: [B-HJ-Z]\b)| [b-hj-z]\b(?=\W*$)"  # "a" and "I" after a number are words
_AFTER_A_WORD = re.compile(
    r"(?:\b(?P<word>rules?|items?|sections?|sec\.|gcor|(?:\d{1,2} )?cfr)(?![a-z])|§)[\s§]*(?:no\.?\s*|number\s+|#\s*)?"
    rf"(?P<number>(?:[A-Z]{{1,2}}-?)?\d+(?:\.\d+)*(?:{_LETTER}){{0,4}}|(?-i:[A-Z])\b|[b-hj-z]\b)(?!\w)",
    re.I,
)
_BRACKETED = re.compile(r"(?<![\w.-])(?P<number>(?:[DS]-)?\d{1,4}(?:\.\d+)*\s?\(\w\)(?:\s?\(\w{1,3}\)){0,3})", re.I)
_LETTERED = re.compile(r"(?<![\w.-])(?!\d{3}0s)(?P<number>(?:[DS]-)?\d{1,4}-?[A-Z]\b)", re.I)
# No milepost has two points, and no figure "says" anything.
_DECIMAL = re.compile(r"(?<![\w.-])(?P<number>\d{1,4}(?:\.\d{1,3}){2,4}|\d{1,4}\.\d{1,3}(?= says?\b))(?!\w)")
_ALONE = re.compile(r"\W*(?P<number>(?:[DS]-)?\d{1,4}(?:\.\d+)*(?: [A-Z])?)\W*", re.I)
_ISSUE = re.compile(
    r"\b(?:special (?:rules|instructions)|timetable|book|edition) (?:no\.?|number|#) ?(?P<number>\d+)\b", re.I
)
_FEW_WORDS = 3  # in a question this short, "17R" is a rule


def read_issue(question: Question) -> None:
    match = _ISSUE.search(question.wording.text)
    books = [book for book in question.books if match and book.digest["number"] == match["number"]]
    if match and books:
        question.books = books
        _claim(question.wording, match, "division")


def read_rule(question: Question) -> None:
    wording = question.wording
    claimed = {word.start for index, word in enumerate(wording.words) if index in wording.roles}
    is_short = sum(1 for word in wording.free() if word and word not in word_list("filler")) <= _FEW_WORDS
    matches = [
        *_AFTER_A_WORD.finditer(wording.text),
        _ALONE.fullmatch(wording.text),
        *_BRACKETED.finditer(wording.text),
        *_DECIMAL.finditer(wording.text),
    ]
    matches += _LETTERED.finditer(wording.text) if is_short else ()
    match = next((each for each in matches if each and each.start("number") not in claimed), None)
    if match is None:
        return
    question.rule = match["number"]
    start = _claim(wording, match, "rule")
    if "brake" in wording.plain[max(0, start - 2) : start] or wording.at(start - 1) == "airbrake":
        question.series = "air_brake"
        wording.claim(start - 1 - (wording.at(start - 2) == "air"), start, "rule")
    elif (match.groupdict().get("word") or "").lower().startswith("item"):
        question.series = "miscellaneous"


def _claim(wording: Wording, match: re.Match[str], role: str) -> int:
    """Claim the words that a match covers, and give the index of the first."""
    inside = [
        index for index, word in enumerate(wording.words) if match.start() < word.end and word.start < match.end()
    ]
    wording.claim(inside[0], inside[-1] + 1, role)
    return inside[0]
