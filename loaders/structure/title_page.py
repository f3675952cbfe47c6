"""The title page: where it is, and what it says."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from string import digits

from loaders.knowledge import load
from loaders.records import Officer, Overrides, Span, TitlePage
from loaders.structure import shapes
from loaders.structure.dates import has_date, read_date
from loaders.structure.headers import read_header
from loaders.structure.passages import Passage, Role
from loaders.structure.railroads import mark_of, split_railroad
from loaders.structure.styles import openings

_LONGEST_NOTICE = 120  # passages
_LONGEST_PAGE = 45
_NEAR = 6
_LONGEST_LINE = 160  # characters

_NAME = r"(?:[^\W\d_][\w.'&-]*+ ){1,4}?"
_DIVISION = re.compile(
    rf"(?:^|(?<=[,—–] )|(?<=[—–])|(?<=District )|(?<=DISTRICT ))(?:the )?({_NAME})divisions?\b", re.I
)
_DISTRICT = re.compile(rf"(?:^|(?<=[,—–] )|(?<=[—–]))({_NAME})district\b", re.IGNORECASE)
_NUMBER = r"(?:no\.?|number|#) ?(\d{1,4}(?:-?[A-Z]\b)?)"
_SUPERSEDES = re.compile(rf"\b(?:supersed|superced|cancel|replac)\w++.{{0,80}}?{_NUMBER}", re.IGNORECASE)
_EFFECTIVE = re.compile(r"\b(?:effective|in effect|takes? effect|taking effect)\b", re.IGNORECASE)
_OFFICER = re.compile(r"((?:[A-Z]\. ?){1,3}[A-Z][A-Za-z'-]++(?:,? (?:Jr|JR|Sr|SR)\.)?)(?:[,;]? *+(.*))")
_OFFICE = re.compile(r"\b(?:manager|superintendent|supt|president|trainmaster|dispatcher|officer|director)s?\b", re.I)
_IMPRINT = re.compile(r"serial n|notes?\b|at \d|.*\bstandard time\b", re.IGNORECASE)


@cache
def _title() -> re.Pattern[str]:
    return re.compile(rf"\b({shapes.any_of(load('headings')['titles'])})(?:,? {_NUMBER})?(?=[.,]?$|,? effective)", re.I)


def read_title_page(passages: Sequence[Passage], overrides: Overrides) -> tuple[TitlePage, list[str]]:
    """The title page, with notes on what it lacks. Marks its passages, and any notice above it as furniture."""
    front = _front_matter(passages)
    start = _start(front)
    page = _extent(front[start:]) if start is not None else []
    for passage in front[:start] if page else ():
        passage.role = Role.FURNITURE
    for passage in page:
        passage.role = Role.TITLE
    _mark_running_titles(passages, page)
    lines = [passage.text for passage in page if len(passage.text) <= _LONGEST_LINE]
    found, doubt = _read(lines)
    if page:
        found = replace(found, span=Span(page[0].lines[0].number, page[-1].lines[-1].number))
    if not found.title and not found.railroad:
        found = replace(found, title=_first_heading(front))
    title_page = _overridden(found, overrides)
    return title_page, _notes(title_page, doubt)


def _mark_running_titles(passages: Sequence[Passage], page: Sequence[Passage]) -> None:
    """The lines of the title page that name the book come again at the head or foot of its pages."""
    names = {passage.text.casefold() for passage in page if _names_book(passage.text)}
    for above, passage in pairwise(passages):
        is_repeat = passage.role is Role.TEXT and passage.text.casefold() in names
        if is_repeat and not shapes.leads_in(above.text) and not shapes.series_headed(passage.text):
            passage.role = Role.FURNITURE


def _front_matter(passages: Sequence[Passage]) -> list[Passage]:
    """The passages above the first rule or page header."""
    front = []
    for passage in passages[:_LONGEST_NOTICE]:
        if passage.role is Role.FURNITURE:
            continue
        header = read_header(passage.text)
        if (header and header.titled) or any(opening.style.trust != "sequence" for opening in openings(passage.text)):
            break
        front.append(passage)
    return front


def _start(front: Sequence[Passage]) -> int | None:
    """A notice can name the railroad and the book too, but within sentences and labelled fields."""
    naming = [index for index, passage in enumerate(front) if _names_book(passage.text)]
    railroads = [index for index in naming if _railroad(front[index].text)]
    if not railroads:
        return naming[0] if naming and naming[0] < _NEAR else None
    others = sorted(set(naming) - set(railroads))
    # Of a scanning company and the railroad, the railroad stands nearer to the title.
    start = min(railroads, key=lambda index: min((abs(other - index) for other in others), default=0))
    # Deep in a text with no title page, a railroad's name alone must not turn all above it into a notice.
    if start >= _NEAR and not any(abs(other - start) < _NEAR for other in others):
        return None
    while start - 1 in others:
        start -= 1
    return start


def _railroad(text: str) -> str | None:
    split = split_railroad(text)
    return split[0] if split and (not split[1] or _DISTRICT.match(split[1]) or _DIVISION.match(split[1])) else None


def _names_book(text: str) -> bool:
    if len(text) > _LONGEST_LINE or ":" in text or shapes.has_verb(text):
        return False
    is_display = text.isupper() or shapes.in_title_case(text)
    return bool(_railroad(text) or (is_display and (_DIVISION.search(text) or _title().search(text))))


def _extent(front: Sequence[Passage]) -> list[Passage]:
    """The passages down to the last that only a title page would have."""
    last = 0
    for index, passage in enumerate(front[:_LONGEST_PAGE]):
        text = passage.text
        if len(text) > 2 * _LONGEST_LINE or index - last > _NEAR or openings(text) or _heads_rules(front, index):
            break
        if _is_title_matter(text) or (index == last + 1 and passage.tight):
            last = index
    return list(front[: last + 1])


def _heads_rules(front: Sequence[Passage], index: int) -> bool:
    """A line such as "Operating Rules" can be the book's title, or the heading over its first rule."""
    return index + 1 < len(front) and bool(shapes.series_headed(front[index].text) and openings(front[index + 1].text))


def _is_title_matter(text: str) -> bool:
    if len(text) > _LONGEST_LINE:
        return False
    if _EFFECTIVE.match(text) or _SUPERSEDES.match(text) or _IMPRINT.match(text) or re.fullmatch(_NUMBER, text, re.I):
        return True
    is_signature = _OFFICER.match(text) or _OFFICE.search(text) or has_date(text)
    return (_names_book(text) and not shapes.series_headed(text)) or bool(is_signature and not shapes.has_verb(text))


def _read(lines: Sequence[str]) -> tuple[TitlePage, str | None]:
    railroad = next(filter(None, map(_railroad, lines)), None)
    current = [line for line in lines if not _SUPERSEDES.match(line)]
    names = [split[1] if (split := split_railroad(line)) else line for line in current if not shapes.has_verb(line)]
    names = [name for name in names if not _OFFICE.search(name)]
    title = next(filter(None, map(_title().search, names)), None)
    alone = next((match[1] for line in current if (match := re.match(_NUMBER, line, re.IGNORECASE))), None)
    supersedes = _SUPERSEDES.search(" ".join(lines))
    dated = " ".join(current)
    effective, doubt = read_date(dated[found.start() :] if (found := _EFFECTIVE.search(dated)) else dated)
    page = TitlePage(
        railroad=railroad,
        district=_named(_DISTRICT, names),
        division=_named(_DIVISION, names),
        title=shapes.title_case(title[1]) if title else None,
        number=title[2] if title and title[2] else alone,
        effective=effective,
        supersedes=supersedes[1] if supersedes else None,
        officers=_officers(lines),
    )
    return page, doubt


def _named(pattern: re.Pattern[str], lines: Sequence[str]) -> str | None:
    match = next(filter(None, map(pattern.search, lines)), None)
    if match is None:
        return None
    # "Desert District Alkali Division" names both on one line.
    return shapes.title_case(re.split(r"(?i)\bdistrict ", match[1])[-1].strip()) or None


def _officers(lines: Sequence[str]) -> tuple[Officer, ...]:
    """Names stand above or beside their office, which several can share and which can run over two lines."""
    signed: list[tuple[list[str], list[str]]] = []
    for line in lines:
        if (officer := _OFFICER.fullmatch(line)) and not shapes.has_verb(line):
            if not signed or signed[-1][1]:
                signed.append(([], []))
            signed[-1][0].append(officer[1])
            signed[-1][1].extend(filter(None, [officer[2].strip(" .")]))
        elif signed and (shapes.breaks_off(signed[-1][1][-1]) if signed[-1][1] else _OFFICE.search(line)):
            signed[-1][1].append(line)
    return tuple(
        Officer(shapes.title_case(name.upper()), _office(office, shared=len(names) > 1))
        for names, office in signed
        for name in names
    )


def _office(lines: Sequence[str], shared: bool) -> str:
    printed = " ".join(lines).rstrip(".,")
    return printed.removesuffix("s") if shared else printed


def _first_heading(front: Sequence[Passage]) -> str | None:
    """What a text that is no railroad's book calls itself."""
    for passage in front[:_LONGEST_PAGE]:
        text = passage.text
        is_display = shapes.in_capitals(text) or (
            passage is front[0] and shapes.in_title_case(text.lstrip(digits + " "))
        )
        if is_display and len(text) <= 100 and not shapes.is_closed(text) and not passage.is_row and ":" not in text:
            return shapes.title_case(text)
    return None


def _overridden(page: TitlePage, overrides: Overrides) -> TitlePage:
    railroad = _railroad(overrides.railroad or "") or overrides.railroad or page.railroad
    division = re.sub(r"(?i) division$", "", (overrides.division or "").strip()) or page.division
    return replace(
        page,
        railroad=railroad,
        railroad_mark=mark_of(railroad) if railroad else None,
        division=division,
        title=overrides.title or page.title,
        effective=overrides.effective or page.effective,
    )


def _notes(page: TitlePage, doubt: str | None) -> list[str]:
    wanted = [
        (page.railroad, "No railroad was recognised on the title page", "--railroad"),
        (page.division or page.district, "No division was recognised on the title page", "--division"),
        (page.title, "No title was recognised on the title page", "--title"),
        (page.effective, doubt or "No effective date was recognised on the title page", "--date"),
    ]
    return [f"{lack}; give it with {option}." for value, lack, option in wanted if not value]
