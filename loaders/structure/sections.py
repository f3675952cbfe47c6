"""Where each section begins, even when its header is late or lost."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from loaders.structure import shapes
from loaders.structure.headers import Header, read_header
from loaders.structure.passages import Passage, Role

UNNAMED = Header("Unnamed Section", "part")
# Fewer rules than this, out of order, are a footnote or an afterthought and not a section.
_FEWEST_RULES = 3


@dataclass(frozen=True, slots=True)
class Start:
    line: int
    header: Header


def find_starts(passages: Sequence[Passage]) -> list[Start]:
    """The start of each section. Headers that begin none become furniture."""
    starts: list[Start] = []
    page: list[Passage] = []  # the passages since the last start, or only the rules if its header came late
    for index, passage in enumerate(passages):
        header = read_header(passage.text) if passage.role is Role.SECTION_HEADER else None
        if header and starts and header.repeats(starts[-1].header):
            passage.role, header = Role.FURNITURE, None
        if header is None:
            page.append(passage)
            continue
        lost = _restarts(page)
        starts += _unnamed_starts(page, lost)
        if lost and _heads_same_rules(page[lost[-1] :], passages[index + 1 : index + 5]):
            passage.role = Role.FURNITURE
            starts[-1] = Start(starts[-1].line, header)
            page = [passage for passage in page[lost[-1] :] if passage.opening]
        else:
            starts.append(Start(passage.lines[0].number, header))
            page = []
    return starts + _unnamed_starts(page, _restarts(page))


def _restarts(page: Sequence[Passage]) -> list[int]:
    """The indexes at which rule numbers begin again with no heading to say so."""
    rules = [
        (index, passage) for index, passage in enumerate(page) if passage.opening and not passage.opening.style.series
    ]
    found = []
    for position in range(1, len(rules) - _FEWEST_RULES + 1):
        before = [passage for _, passage in rules[max(position - 2, 0) : position]]
        after = [passage for _, passage in rules[position : position + _FEWEST_RULES]]
        if _begins_again(before, after):
            found.append(rules[position][0])
    return found


def _begins_again(before: Sequence[Passage], after: Sequence[Passage]) -> bool:
    last, first = before[-1], after[0]
    if last.series != first.series:
        return False
    if _is_item(last):
        return not any(map(_is_item, after[:2]))
    # Two rules on each side, so that one misread number is not taken for a new start.
    lowest_before = min(map(_ordinal, before))
    return len(before) > 1 and _ordinal(first) * 2 < lowest_before and _ordinal(after[1]) < lowest_before


def _ordinal(rule: Passage) -> int:
    return rule.opening.ordinal if rule.opening else 0


def _is_item(rule: Passage) -> bool:
    return rule.series == "miscellaneous" and rule.opening is not None and rule.opening.style.trust != "always"


def _heads_same_rules(since_restart: Sequence[Passage], after_header: Sequence[Passage]) -> bool:
    """Whether a header only tops a later page of the rules above it, rather than beginning rules of its own."""
    if any(passage.role is Role.FURNITURE and read_header(passage.text) for passage in since_restart):
        return False
    first = next(passage for passage in since_restart if passage.opening)
    last = next(passage for passage in reversed(since_restart) if passage.opening)
    following = next((passage for passage in after_header if passage.opening), None)
    if following is None or following.series != "operating":
        return True
    return last.series == first.series and _ordinal(following) >= _ordinal(last)


def _unnamed_starts(page: Sequence[Passage], restarts: Sequence[int]) -> list[Start]:
    for restart, end in pairwise([*restarts, len(page)]):
        # Until a heading says otherwise, a section's rules are operating rules.
        for passage in takewhile(lambda passage: passage.role is not Role.HEADING, page[restart:end]):
            passage.series = "operating"
    return [Start(_first_line(page[restart - 1], page[restart]), UNNAMED) for restart in restarts]


def _first_line(above: Passage, rule: Passage) -> int:
    """A section begins with the topic heading over its first rule, if there is one."""
    is_topic = above.role is Role.TEXT and not above.opening and not above.is_row and above.text[-1:].isalpha()
    return (above if is_topic and shapes.in_title_case(above.text) else rule).lines[0].number
