"""The lines that have content, and which of them only carry on the line above because the text is hard-wrapped."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from loaders.cleaning import clean_line, plain_characters
from loaders.structure import shapes
from loaders.structure.headers import read_header
from loaders.structure.styles import openings
from loaders.structure.tab_stops import restore_tabs

_NARROWEST_WRAP = 25
_WIDEST_WRAP = 140


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    printed: str  # with plain characters, but with its Markdown
    text: str
    unclear: bool = False  # where its cells part
    wrapped: bool = False  # it only carries on the line above


def read_lines(printed: Sequence[str]) -> list[Line]:
    lines = (
        Line(number, plain_characters(line).rstrip(), clean_line(line), unclear)
        for number, (line, unclear) in enumerate(restore_tabs([line.rstrip("\r") for line in printed]), 1)
    )
    return [line for line in lines if line.printed]


def unwrap(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines in groups, each of which would be one line on paper wide enough."""
    margin = _margin(lines)
    if margin is None:
        return [[line] for line in lines]
    spaced = sum(not _touch(*pair) for pair in pairwise(lines)) * 12 > len(lines)
    groups = [[lines[0]]]
    for index, (line, following) in enumerate(pairwise(lines)):
        is_full = _touch(line, following) and _reach(line, following) >= margin
        if is_full and _runs_on(groups[-1], following) and (spaced or not _begins_anew(*lines[index : index + 3])):
            groups[-1].append(replace(following, wrapped=True))
        else:
            groups.append([following])
    return groups


def _touch(line: Line, following: Line) -> bool:
    return following.number == line.number + 1


def _reach(line: Line, following: Line) -> int:
    """How long the line would be with the next word on it."""
    return len(line.printed) + 1 + len(following.printed.split()[0])


def _margin(lines: Sequence[Line]) -> int | None:
    """The reach at which the book's lines wrap, learnt from those that stop in mid-sentence. None if they do not."""
    prose = [line for line in lines if not shapes.has_cell_marks(line.text)]
    reaches = sorted(
        _reach(line, following)
        for line, following in pairwise(prose)
        if _touch(line, following) and following.text.lstrip()[:1].islower() and len(line.printed) >= _NARROWEST_WRAP
    )
    too_long = sum(len(line.printed) > _WIDEST_WRAP for line in prose)
    if len(reaches) <= too_long or len(reaches) * 25 < len(prose):
        return None
    # The shortest few are items that run over, not wrapped prose.
    return reaches[len(reaches) // 25]


def _runs_on(group: Sequence[Line], following: Line) -> bool:
    """Whether a full line is carried on by the next, which it is unless the next shows the start of something."""
    text, below = group[-1].text, following.text.strip()
    if shapes.has_cell_marks(text) or shapes.has_cell_marks(following.text):
        return False
    if below[:1].islower() and not shapes.is_enumerated(below):
        return True
    if shapes.has_bullet(below) or shapes.is_furniture(text.strip()) or shapes.is_furniture(below):
        return False
    if shapes.is_row(text) and (shapes.is_row(below) or text[-1].isdigit()):
        return False
    if text.endswith((";", "; and", "; or")):
        # Prose can list "(1) ...; (2) ..." within one sentence.
        is_item = shapes.is_enumerated(group[0].text) or not shapes.is_enumerated(below)
        return not is_item or not (text.endswith(";") or shapes.is_enumerated(below))
    if shapes.is_closed(text):
        is_first_item = text.endswith(":") and (shapes.is_labelled(below) or shapes.is_grid_row(below))
        return not (shapes.is_enumerated(below) or openings(below) or is_first_item)
    return not any(opening.style.trust == "always" and opening.length < len(below) for opening in openings(below))


def _begins_anew(line: Line, following: Line, after: Line | None = None) -> bool:
    """Signs of a new paragraph that are too weak to trust where blank lines would have shown it."""
    below = following.text.strip()
    if below[:1].islower():
        return False
    if shapes.series_headed(below) or ((header := read_header(below)) and header.titled):
        return True
    if shapes.leads_in(line.text):
        return True
    if not line.text.rstrip("\"')").endswith("."):
        return False
    if any(opening.style.trust != "sequence" for opening in openings(below)) or shapes.major_heading(below):
        return True
    is_display = shapes.in_title_case(below) and below[-1].isalpha() and not shapes.breaks_off(below)
    return is_display and after is not None and not after.text.lstrip()[:1].islower()
