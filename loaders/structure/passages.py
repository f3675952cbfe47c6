"""Source lines to passages: what the printer set as one paragraph, row, item or heading, however it was wrapped."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from loaders.cleaning import clean_line, join_lines, plain_characters
from loaders.records import Series
from loaders.structure import shapes
from loaders.structure.styles import Opening, openings

_WIDEST_WRAP = 140
_MARKDOWN_HEADING = re.compile(r" {0,3}#{1,6} ")
_BOLD = re.compile(r"\*\*([^*]++)\*\*|<b>([^<]++)</b>")


class Role(Enum):
    TEXT = auto()
    TITLE = auto()
    FURNITURE = auto()
    SECTION_HEADER = auto()
    HEADING = auto()
    ITEM = auto()  # a row of a table, or an item of a list


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    printed: str  # with plain characters, but with its Markdown
    text: str


@dataclass(slots=True)
class Passage:
    """The steps of reading fill in `role`, `opening` and `series`, in that order."""

    lines: list[Line]
    text: str
    tight: bool  # no blank line stands above it, in a book that parts its paragraphs with them
    role: Role = Role.TEXT
    opening: Opening | None = None
    series: Series = "operating"

    @property
    def is_row(self) -> bool:
        return self.is_grid_row or shapes.has_leader(self.text)

    @property
    def is_grid_row(self) -> bool:
        return (len(self.lines) == 1 and shapes.is_grid_row(self.lines[0].text)) or "\t" in self.lines[0].text.strip()

    @property
    def bold(self) -> str:
        """Its first words in bold."""
        found = _BOLD.search(" ".join(line.printed.strip() for line in self.lines[:3]))
        return clean_line(found[1] or found[2]).strip() if found else ""

    @property
    def marked_as_heading(self) -> bool:
        return bool(_MARKDOWN_HEADING.match(self.lines[0].printed)) or self.bold == self.text


def read_lines(printed: Sequence[str]) -> list[Line]:
    """The lines that have content."""
    lines = (Line(number, plain_characters(line).rstrip(), clean_line(line)) for number, line in enumerate(printed, 1))
    return [line for line in lines if line.printed]


def read_passages(lines: Sequence[Line], known_words: frozenset[str]) -> list[Passage]:
    margin = _margin(lines)
    groups: list[list[Line]] = []
    for line in lines:
        if groups and margin and _wraps(groups[-1][-1], line, margin):
            groups[-1].append(line)
        else:
            groups.append([line])
    texts = [shapes.without_bullet(join_lines([line.text for line in group], known_words)) for group in groups]
    touching = [False, *(above[-1].number + 1 == below[0].number for above, below in pairwise(groups))]
    spaced = _is_spaced(texts, touching)
    return [
        Passage(group, text, touches and spaced) for group, text, touches in zip(groups, texts, touching, strict=False)
    ]


def _is_spaced(texts: Sequence[str], touching: Sequence[bool]) -> bool:
    """Whether blank lines part the paragraphs. Where they do not, it means nothing that two lines touch."""
    prose = [
        touches
        for text, touches in zip(texts[1:], touching[1:], strict=False)
        if text.endswith(".") and shapes.has_verb(text) and not shapes.is_enumerated(text)
    ]
    return sum(prose) * 2 <= len(prose) or len(prose) < 3


def _reach(line: Line, following: Line) -> int:
    """How long the line would be with the next word on it."""
    return len(line.printed) + 1 + len(following.printed.split()[0])


def _margin(lines: Sequence[Line]) -> int | None:
    """The reach at which this book's lines wrap, learnt from those that stop in mid-sentence. None if they do not."""
    prose = [line for line in lines if not shapes.has_cell_marks(line.text)]
    reaches = sorted(
        _reach(line, following)
        for line, following in pairwise(prose)
        if following.number == line.number + 1 and following.text.lstrip()[:1].islower() and len(line.printed) >= 25
    )
    too_long = sum(len(line.printed) > _WIDEST_WRAP for line in prose)
    if len(reaches) <= too_long or len(reaches) * 25 < len(prose):
        return None
    # The shortest few are items that run over, not wrapped prose.
    return reaches[len(reaches) // 25]


def _wraps(line: Line, following: Line, margin: int) -> bool:
    if following.number != line.number + 1 or _reach(line, following) < margin:
        return False
    if shapes.has_cell_marks(line.text) or shapes.has_cell_marks(following.text):
        return False
    below = following.text.strip()
    if below[:1].islower() and not shapes.is_enumerated(below):
        return True
    if shapes.has_bullet(below) or shapes.is_furniture(line.text.strip()) or shapes.is_furniture(below):
        return False
    if shapes.is_row(line.text) and (shapes.is_row(below) or line.text[-1].isdigit()):
        return False
    if shapes.is_closed(line.text) or line.text.endswith(("; and", "; or")):
        return not (shapes.is_enumerated(below) or openings(below) or _ends_item(line.text, below))
    return not any(opening.style.trust == "always" and opening.length < len(below) for opening in openings(below))


def _ends_item(text: str, below: str) -> bool:
    """Within a sentence a small letter follows a semicolon, so a capital there begins the next item."""
    return text.endswith(";") or (text.endswith(":") and shapes.is_labelled(below))
