"""Gathers passages into runs, each of which becomes one block."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from loaders.records import BlockKind
from loaders.structure import shapes
from loaders.structure.lines import Line
from loaders.structure.passages import Passage, Role

# Items that are mostly longer than this are prose, and each is a paragraph.
_LONGEST_ENUMERATED = 72
_LONGEST_UNLABELLED = 125
_ENDS_IN_HYPHEN = re.compile(r"\w-")
_KINDS: dict[Role, BlockKind] = {
    Role.TEXT: "paragraph",
    Role.TITLE: "title",
    Role.FURNITURE: "furniture",
    Role.SECTION_HEADER: "heading",
    Role.HEADING: "heading",
    Role.ITEM: "tabular",
}


@dataclass(slots=True)
class Run:
    kind: BlockKind
    passages: list[Passage]

    @property
    def first(self) -> Passage:
        return self.passages[0]

    @property
    def first_line(self) -> int:
        return self.first.lines[0].number

    @property
    def own_heading(self) -> str | None:
        """A major heading printed as the first words of a paragraph, or as the first cell of a table."""
        if self.kind == "tabular":
            major = shapes.major_heading(shapes.cells(self.first.lines[0].text)[0])
            return major if major and " " in major else None
        major = shapes.major_heading(self.first.text)
        return major if major and self.first.text[len(major) :].startswith((":", "—")) else None

    @property
    def lines(self) -> tuple[int, ...]:
        return tuple(line.number for passage in self.passages for line in passage.lines)

    @property
    def unclear(self) -> tuple[int, ...]:
        return tuple(line.number for passage in self.passages for line in passage.lines if line.unclear)

    @property
    def text(self) -> str:
        if self.kind == "tabular":
            return "\n".join(text for passage in self.passages for text in _unwrapped(passage.lines))
        return ("\n" if self.kind == "title" else " ").join(passage.text for passage in self.passages)


def _unwrapped(lines: Sequence[Line]) -> list[str]:
    """An item's text whole on the line where it begins, and nothing on those that it was wrapped onto."""
    pieces: list[list[str]] = [[] for _ in lines]
    first = 0
    for index, line in enumerate(lines):
        if line.wrapped:
            pieces[first] += ["" if _ENDS_IN_HYPHEN.search(lines[index - 1].text[-2:]) else " ", line.text.lstrip()]
        else:
            first = index
            pieces[first].append(line.text)
    return ["".join(texts) for texts in pieces]


def gather_runs(passages: Sequence[Passage]) -> list[Run]:
    """The runs in the order of their first lines."""
    runs: list[Run] = []
    current: Run | None = None
    continued = False
    for index, passage in enumerate(passages):
        if passage.role in (Role.FURNITURE, Role.SECTION_HEADER):
            runs.append(Run(_KINDS[passage.role], [passage]))
            continued = passage.role is Role.FURNITURE
            current = current if continued else None
            continue
        if current and _belongs(current, passages[index : index + 2], continued):
            current.passages.append(passage)
        else:
            current = Run(_KINDS[passage.role], [passage])
            runs.append(current)
        continued = False
    return sorted((part for run in runs for part in _prose_apart(run)), key=lambda run: run.first_line)


def _belongs(run: Run, ahead: Sequence[Passage], over_page: bool) -> bool:
    passage = ahead[0]
    if passage.role is not run.first.role or passage.role is Role.TEXT:
        return False
    if passage.role is Role.HEADING:
        return passage.tight
    return passage.role is Role.TITLE or passage.tight or _same_table(run, ahead, over_page)


def _same_table(run: Run, ahead: Sequence[Passage], over_page: bool) -> bool:
    """Whether the rows after a gap go on with the table or list before it."""
    passage, last = ahead[0], run.passages[-1]
    if not passage.is_grid_row:
        goes_on_counting = not last.is_row and (over_page or shapes.is_enumerated(last.text))
        return goes_on_counting or not shapes.is_enumerated(passage.text)
    if passage.lines[0].number == last.lines[-1].number + 1:
        return last.is_row or not shapes.is_enumerated(last.text)
    if not all(row.is_grid_row for row in ahead):
        return True
    cells, header = shapes.cells(passage.lines[0].text), shapes.cells(run.first.lines[0].text)
    if cells[0] and cells[0].rstrip(".") == header[0].rstrip("."):
        return True
    if over_page:
        return not shapes.major_heading(cells[0])
    if not last.is_grid_row:
        return run.first.is_grid_row or (last.is_row and _has_figure(passage))
    if _has_figure(passage) or shapes.has_leader(passage.text):
        return True
    is_new_header = _has_figure(last) and not _has_figure(run.first)
    return len(cells) == len(shapes.cells(last.lines[0].text)) and not is_new_header


def _has_figure(passage: Passage) -> bool:
    return bool(re.search(r"\d", passage.text))


def _prose_apart(run: Run) -> Iterator[Run]:
    if run.kind == "tabular" and _is_prose(run.passages):
        yield from (Run("paragraph", [passage]) for passage in run.passages)
    else:
        yield run


def _is_prose(items: Sequence[Passage]) -> bool:
    if any(item.is_row for item in items):
        return False
    length = median(len(item.text) for item in items)
    if sum(shapes.is_enumerated(item.text) for item in items) * 3 >= len(items):
        return length > _LONGEST_ENUMERATED or len(items) == 1
    return length > _LONGEST_UNLABELLED and not any(shapes.is_labelled(item.text) for item in items)
