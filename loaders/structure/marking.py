"""Marks the passages that give a book its frame: page furniture, section headers and the openings of rules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from loaders.records import Series
from loaders.structure import shapes
from loaders.structure.headers import read_header
from loaders.structure.passages import Passage, Role
from loaders.structure.styles import Opening, openings, styles

# A style is usual in a book when it opens at least one rule for every so many of the commonest style.
_USUAL_ONE_IN = 6


def mark_furniture(passages: Sequence[Passage]) -> None:
    for passage, below in zip(passages, [*passages[1:], None], strict=False):
        alone = not passage.tight and not (below and below.tight)
        is_page_number = alone and passage.text.isdecimal() and len(passage.text) <= 3
        is_worded = shapes.is_furniture(passage.text) or shapes.is_furniture(passage.lines[0].printed.strip())
        if not passage.text or is_page_number or (is_worded and not passage.is_grid_row):
            passage.role = Role.FURNITURE


def mark_headers(passages: Sequence[Passage]) -> None:
    """A bare "Borax Branch" can head a section, except in a book whose headers repeat its title."""
    text = [passage for passage in passages if passage.role is Role.TEXT]
    found = [(index, header) for index, passage in enumerate(text) if (header := read_header(passage.text))]
    any_titled = any(header.titled and header.kind != "general" for _, header in found)
    for index, header in found:
        if header.titled or (not any_titled and _stands_as_header(text, index)):
            text[index].role = Role.SECTION_HEADER


def _stands_as_header(text: Sequence[Passage], index: int) -> bool:
    """A line's name is also printed alone as an item of a list, and as a section row of a table."""
    passage, above, below = text[index], text[max(index - 1, 0)], text[min(index + 1, len(text) - 1)]
    if passage.tight or passage.is_row or shapes.leads_in(above.text) or above.text.endswith((";", ",")):
        return False
    if passage.marked_as_heading:
        return True
    if passage.text.isupper():
        return not (above.is_row and below.is_row)
    return not below.is_row and not passage.text.endswith(".")


@dataclass(slots=True)
class _Count:
    """Where the numbering stands, to tell rule 3 from the third item of a list within a rule."""

    rule: int = 0
    listed: int = 0

    def takes(self, opening: Opening, tight: bool, rules_are_bare: bool) -> bool:
        number = opening.ordinal
        is_next_item = number == self.listed + 1 and (self.rule > 0 or not rules_are_bare)
        is_next_rule = number == self.rule + 1 and (rules_are_bare or self.listed == 0) and not tight
        if number == 0:
            return self.rule == 0
        if is_next_item and not is_next_rule:
            self.listed = number
            return False
        return number > self.rule or (number == self.rule and not opening.numbers[0].isdecimal())


def mark_openings(passages: Sequence[Passage]) -> None:
    """Find the first passage of each rule, in the styles that this book uses, and the series that it stands in."""
    candidates = [_candidates(passage) for passage in passages]
    usual = _usual_styles(candidates)
    # "Rule 6.2" within item 4 does not move the count of items.
    counted = {name for style in styles() if style.trust == "sequence" for name in (style.name, *style.beside)}
    series: Series = "operating"
    count = _Count()
    section = None
    restarted = header_is_late = False
    for passage, found in zip(passages, candidates, strict=True):
        if passage.role is Role.SECTION_HEADER and (header := read_header(passage.text)):
            if not (section and header.repeats(section)) and not header_is_late:
                series, count = "operating", _Count()
            section, restarted, header_is_late = header, False, False
        elif passage.role is Role.TEXT and not passage.tight and (headed := shapes.series_headed(passage.text)):
            passage.role = Role.HEADING
            series, count = headed, _Count()
            # A series that began after the numbers did runs on past the header that names its section at last.
            header_is_late = restarted
        elif opening := _believed(found, passage, usual, series, count):
            passage.opening = opening
            restarted |= series == "miscellaneous" and opening.style.trust == "always" and not opening.style.series
            if opening.style.name in counted:
                count = _Count(opening.ordinal)
        passage.series = series


def _candidates(passage: Passage) -> list[Opening]:
    if passage.role is not Role.TEXT:
        return []
    return [opening for opening in openings(passage.text) if not _heads_row(passage, opening)]


def _heads_row(passage: Passage, opening: Opening) -> bool:
    """A tab may part a rule's number from its text, but an index or a table has further columns, or only figures."""
    if passage.is_grid_row and not any(map(str.isalpha, passage.text[opening.length :])):
        return True
    if passage.tight and opening.style.name == "decimal" and shapes.has_cell_marks(passage.lines[0].text):
        return True  # a milepost under a header
    rest = shapes.without_bullet(passage.lines[0].text)[opening.length :].lstrip()
    if "\t" not in rest and shapes.leads_in(shapes.cells(rest)[0]) and not any(map(str.isdigit, rest)):
        return False  # "1. Speeds—", with the header of its table set beside it
    return shapes.has_cell_marks(rest) or (len(passage.text) < 100 and shapes.is_row(rest))


def _usual_styles(candidates: Sequence[Sequence[Opening]]) -> set[str]:
    counts = Counter(found[0].style.name for found in candidates if found and found[-1].style.trust != "sequence")
    most = max(counts.values(), default=0)
    bare = sum(len(found) == 1 and found[0].style.trust == "sequence" for found in candidates)
    # One stray "Rule 9." does not make a style in a book of hundreds of bare numbers.
    return {name for name, count in counts.items() if count * _USUAL_ONE_IN >= most and count * 20 >= bare}


def _believed(
    found: Sequence[Opening], passage: Passage, usual: set[str], series: Series, count: _Count
) -> Opening | None:
    for opening in found:
        style = opening.style
        if style.trust == "always" or style.name in usual:
            return opening
        rules_are_bare = series == "miscellaneous" or not usual
        may_be_bare = style.trust == "sequence" and (rules_are_bare or not usual.isdisjoint(style.beside))
        if may_be_bare and count.takes(opening, passage.tight, rules_are_bare):
            return opening
    return None
