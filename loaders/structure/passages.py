"""Source lines to passages: what the printer set as one paragraph, row, item or heading, however it was wrapped."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from loaders.cleaning import clean_line, join_lines
from loaders.records import Series
from loaders.structure import shapes
from loaders.structure.lines import Line, unwrap
from loaders.structure.railroads import is_suffix
from loaders.structure.styles import Opening

_MARKDOWN_HEADING = re.compile(r" {0,3}#{1,6} ")
_BOLD = re.compile(r"\*\*([^*]++)\*\*|<b>([^<]++)</b>")


class Role(Enum):
    TEXT = auto()
    TITLE = auto()
    FURNITURE = auto()
    SECTION_HEADER = auto()
    HEADING = auto()
    ITEM = auto()  # a row of a table, or an item of a list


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
        first = self.lines[0].text
        # Justified prose has runs of spaces too, but it fills more than one line.
        return shapes.has_cell_marks(first) or (len(self.lines) == 1 and shapes.is_grid_row(first))

    @property
    def bold(self) -> str:
        """Its first words in bold."""
        found = _BOLD.search(" ".join(line.printed.strip() for line in self.lines[:3]))
        return clean_line(found[1] or found[2]).strip() if found else ""

    @property
    def marked_as_heading(self) -> bool:
        return bool(_MARKDOWN_HEADING.match(self.lines[0].printed)) or self.bold == self.text


def read_passages(lines: Sequence[Line], known_words: frozenset[str]) -> list[Passage]:
    groups = _with_names_whole(unwrap(lines))
    texts = [shapes.without_bullet(join_lines([line.text for line in group], known_words)) for group in groups]
    touching = [False, *(above[-1].number + 1 == below[0].number for above, below in pairwise(groups))]
    spaced = _is_spaced(texts, touching)
    return [
        Passage(group, text, touches and spaced) for group, text, touches in zip(groups, texts, touching, strict=False)
    ]


def _with_names_whole(groups: Sequence[list[Line]]) -> list[list[Line]]:
    """A title page can set "Railway Company" on a line of its own, under the name that it ends."""
    whole: list[list[Line]] = []
    for group in groups:
        if whole and len(group) == 1 and is_suffix(group[0].text) and shapes.in_title_case(whole[-1][-1].text.strip()):
            whole[-1] += group
        else:
            whole.append(group)
    return whole


def _is_spaced(texts: Sequence[str], touching: Sequence[bool]) -> bool:
    """Whether blank lines part the paragraphs. Where they do not, it means nothing that two lines touch."""
    prose = [
        touches
        for text, touches in zip(texts[1:], touching[1:], strict=False)
        if text.endswith(".") and shapes.has_verb(text) and not shapes.is_enumerated(text)
    ]
    return sum(prose) * 2 <= len(prose) or len(prose) < 3
