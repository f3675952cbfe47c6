"""What books and rules are called in citations, and a book's identifier."""

from pathlib import PurePath

from kg.iris import slug
from loaders.records import Rule, TitlePage

_SERIES_WORDS = {"operating": "Rule", "air_brake": "Air Brake Rule", "miscellaneous": "Item"}


def book_id(page: TitlePage, file_name: str) -> str:
    """Railroad, division and year, as in "br-alkali-1946"; failing those, the title or the file's name."""
    year = str(page.effective.year) if page.effective else page.number
    named = [(page.railroad_mark or "").replace("&", "") or page.railroad, page.division or page.district or page.title]
    return slug(" ".join(filter(None, [*named, year])) if any(named) else PurePath(file_name).stem)


def book_label(page: TitlePage, file_name: str) -> str:
    words = [page.railroad_mark or page.railroad, page.division and f"{page.division} Division", page.title]
    label = " ".join(filter(None, words)) or file_name
    if page.number:
        label += f" No. {page.number}"
    return f"{label} ({page.effective.year})" if page.effective else label


def rule_label(rule: Rule) -> str:
    word = _SERIES_WORDS[rule.series]
    return f"{word}{'s' if len(rule.numbers) > 1 else ''} {', '.join(rule.numbers)}"
