"""Section rows, which head the rows below them, alone on a line or fused into the first row."""

import re

from loaders.cleaning import abridged
from loaders.tables.cells import names_direction, opens_territory
from loaders.tables.grid import Grid, Line

_LINE_WORD = r"(?:Branch|Subdivision|District|BRANCH|SUBDIVISION|DISTRICT)"
_FUSED = re.compile(
    r"(?P<heading>[A-Z][A-Z ,.&()'-]{2,80} TO [A-Z][A-Z ,.&()'-]{2,60}):(?: |$)"
    rf"|(?P<line>[A-Z][A-Za-z .'-]{{2,40}}?{_LINE_WORD})[.:](?: |$)"
    r"|(?P<capitals>[A-Z][A-Z (-]{4,60} LINE\)?) (?=[A-Z][a-z])"
)
_NAMES_LINE = re.compile(rf"{_LINE_WORD}\.?$")
_MILEPOST_WORDS = re.compile(r"(?:^| )M\.?P\.?(?: M\.?P\.?)?$")
_SENTENCE = re.compile(r"\b(?:must|will|may|shall)\b")


def take_sections(grid: Grid) -> list[int]:
    """Give each row its group and take the section rows out. Returns their lines."""
    of_figures = 2 * sum(bool(line.figures) for line in grid.body) > len(grid.body)
    rows: list[Line] = []
    taken: list[int] = []
    group: str | None = None
    unfinished = False
    for line in grid.body:
        heading = _heading(line, grid, of_figures)
        if heading is None:
            group = _take_fused(line) or group if len(line.cells) > 1 else group
            line.group = group = group and abridged(group)
            rows.append(line)
            unfinished = False
            continue
        if heading:
            group = f"{group} {heading}".rstrip(":") if unfinished else heading.rstrip(":")
            unfinished = heading.isupper() and names_direction(heading) and " " in heading and ":" not in heading
            unfinished = unfinished and " TO " not in heading
        taken += line.numbers
    if not rows:  # a list of headings is a list
        return []
    grid.body = rows
    return taken


def _heading(line: Line, grid: Grid, of_figures: bool) -> str | None:
    """What a section row says: "" for one that only repeats "MP", None for any other row."""
    if not line.used:
        return ""
    text = _MILEPOST_WORDS.sub("", line.text(line.used[0]))
    if of_figures and line.used == [0, 1] and not line.figures and re.match(r"[a-z]{2}", line.text(1)):
        return f"{text} {line.text(1)}"  # one phrase, cut by a column's edge
    if len(line.used) > 1:
        return text.rstrip(".") if _is_garbled_section(line, grid) else None
    if len(line.cells) == 1 or line.used[0] > 1 or line.figures:
        return None
    if (
        not text
        or text.endswith(":")
        or opens_territory(text)
        or (text.isupper() and len(text) > 7 and not re.search(r"\d", text))
    ):
        return text
    if line.used[0] or _SENTENCE.search(text) or not text[0].isupper():
        return None
    named = any(grid.columns) and (_NAMES_LINE.search(text) or (names_direction(text) and " " not in text))
    return text.rstrip(".") if named or (of_figures and (":" in text or text.startswith("Between "))) else None


def _is_garbled_section(line: Line, grid: Grid) -> bool:
    """Scanners invent words for the blank cells beside a heading in capitals."""
    if not (line.text(0).isupper() and _NAMES_LINE.search(line.text(0))) or line.figures:
        return False
    others = [other for other in grid.body[:200] if other is not line]
    return not any(line.text(column) == other.text(column) for column in line.used[1:] for other in others)


def _take_fused(line: Line) -> str | None:
    """Take the heading off the front of a row. A row with no other label keeps it as its label too."""
    for column in line.used[:2]:
        text = line.text(column)
        fused = _FUSED.match(text)
        if not fused or (column and not fused["capitals"]):
            continue
        heading = fused["heading"] or fused["line"] or fused["capitals"]
        rest = text[fused.end() :]
        if fused["line"] and rest[:1] in ("", "(") and not heading.isupper():
            return None
        line.cells[column] = (line.cells[column].partition(fused[0].strip())[2].strip() or rest) if rest else heading
        return heading
    return None
