"""The date on a title page, in the spellings that books use."""

import re
from datetime import date

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = (
    r"(?P<month>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|d)?"
_YEAR = r"(?P<year>(?:18|19|20)\d\d)"
_GAP = r"[ ,./-]{1,3}"
_SPELLINGS = [
    re.compile(rf"\b{spelling}\b", re.IGNORECASE)
    for spelling in (
        rf"{_MONTH}[ -]?{_DAY}{_GAP}{_YEAR}",
        rf"{_DAY}(?: day)?(?: of)?[ ./-]{{0,2}}{_MONTH}{_GAP}{_YEAR}",
        rf"{_YEAR}[./-](?P<month>\d\d?)[./-](?P<day>\d\d?)",
        rf"(?P<first>\d\d?)[./-](?P<second>\d\d?)[./-]{_YEAR}",
    )
]
_SHORT_YEAR = re.compile(r"\b\d\d?[/-]\d\d?[/-]\d\d\b")


def has_date(text: str) -> bool:
    return any(spelling.search(text) for spelling in (*_SPELLINGS, _SHORT_YEAR))


def read_date(text: str) -> tuple[date | None, str | None]:
    """The first date in the text, or else why what looks like one cannot be read."""
    found = [match for spelling in _SPELLINGS if (match := spelling.search(text))]
    if not found:
        short = _SHORT_YEAR.search(text)
        return None, f"The date {short[0]} is ambiguous: it does not give the century" if short else None
    match = min(found, key=re.Match.start)
    if "first" in match.groupdict():
        first, second = int(match["first"]), int(match["second"])
        if first != second and max(first, second) <= len(_MONTHS):
            return None, f"The date {match[0]} is ambiguous: either the day or the month may come first"
        month, day = sorted((first, second))
    else:
        month, day = _month_number(match["month"]), int(match["day"])
    try:
        return date(int(match["year"]), month, day), None
    except ValueError:
        return None, f"The date {match[0]} is not in the calendar"


def _month_number(printed: str) -> int:
    return int(printed) if printed.isdecimal() else _MONTHS.index(printed[:3].casefold()) + 1
