"""Finding header lines, and resolving their tiers into one name a column."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from loaders.knowledge import load
from loaders.tables.cells import is_figure, names_direction, opens_territory
from loaders.tables.grid import Grid, Line

_COLUMN_WORD = re.compile(r"col(?:umn|\.):? ?", re.I)
_MILEPOST_WORD = re.compile(r"M\.? ?P\.?")
# Scanners read a word set sideways in look-alike Cyrillic letters.
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХаеорсух", "ABEKMHOPCTXaeopcyx")
_DEEPEST_HEADER = 5


@cache
def _vocabulary(name: str) -> frozenset[str]:
    return frozenset(load("tables")[name].split())


def _words(text: str) -> list[str]:
    return re.findall(r"[a-z]+|\d+", text.translate(_LOOK_ALIKES).lower())


@lru_cache(maxsize=4096)
def _is_header_cell(text: str) -> bool:
    words = _words(text)
    return bool(words) and 3 * sum(word in _vocabulary("header_words") for word in words) >= 2 * len(words)


def _is_telling(text: str) -> bool:
    telling = _vocabulary("header_words").intersection(_words(text)) - _vocabulary("weak_words")
    return bool(telling) and _is_header_cell(text) and not re.search(r"\d", text)


def _numbers_columns(line: Line) -> bool:
    """ "Column: A 1 2", or plain "1 2 3" under no label."""
    texts = [text for text in line.texts if text]
    counted = len(texts) > 1 and not line.text(0) and texts == [str(n) for n in range(1, len(texts) + 1)]
    return counted or any(_COLUMN_WORD.match(text) and len(text) < 12 for text in texts)


def _reads_as_header(line: Line) -> bool:
    texts = [text for text in line.texts if text]
    if opens_territory(line.text(0)):
        return False
    if len(texts) > 1 and all(names_direction(text) and len(text.split()) == 1 for text in texts):
        return True
    if len(texts) > 2 and all(text.isupper() and _is_header_cell(text) for text in texts):
        return True
    known = sum(map(_is_header_cell, texts))
    figures = [line.text(column) for column in line.figures if len(line.text(column)) > 1]
    enough = len(texts) > 1 or (len(line.cells) > 1 and not line.text(0))
    return enough and not figures and 3 * known >= 2 * len(texts) and any(map(_is_telling, texts))


def _stands_over_figures(line: Line, below: list[Line]) -> bool:
    """Whether it has only words where the rows below have figures."""
    columns = [column for column in line.used if column]
    rows = [row for row in below[:12] if row.figures]
    over = [column for column in columns if 2 * sum(column in row.figures for row in rows) > len(rows)]
    worded = all(re.search(r"[A-Za-z]", line.text(column)) for column in over)
    return bool(rows) and not line.figures and worded and bool(over) and 2 * len(over) >= len(columns)


def _header_depth(lines: list[Line]) -> int:
    depth = 0
    for index, line in enumerate(lines[:_DEEPEST_HEADER]):
        below = lines[index + 1 : index + 13]
        label = line.text(0)
        has_own_label = depth and label and not (_is_header_cell(label) and _is_header_cell(label.split()[0]))
        heads_figures = _numbers_columns(line) or (_reads_as_header(line) and _stands_over_figures(line, below))
        if has_own_label and not heads_figures:
            break  # "Alkali | North end | Main line" is a row, though most of its words could head columns
        if line.ruled_off or _numbers_columns(line) or _reads_as_header(line) or _is_tier(line, below, depth):
            depth = index + 1
        elif line.used and not (index == 0 and below and _reads_as_header(below[0]) and _is_header_cell(label)):
            break
    return depth


def _is_tier(line: Line, below: list[Line], depth: int) -> bool:
    """Whether a line with words of its own, such as station names, is part of the header all the same."""
    label = line.text(0)
    if ":" in label or opens_territory(label):
        return False
    sub_headers = depth and not label and len(line.used) > 1 and all(_is_header_cell(line.text(n)) for n in line.used)
    return bool(sub_headers) or _stands_over_figures(line, below)


def find_grids(lines: list[Line]) -> Iterator[Grid]:
    """Part a block's lines into headers and bodies. A repeated header continues a table; a new one starts another."""
    depth = _header_depth(lines)
    grid = Grid(lines[:depth], [])
    index = depth
    while index < len(lines):
        line = lines[index]
        if not line.used or any(_is_repeat(line, tier) for tier in grid.header[:_DEEPEST_HEADER]):
            grid.header.append(Line(line.numbers, []))
        elif grid.body and ((title := _title_depth(lines[index : index + 6], grid)) or _starts_table(line)):
            yield grid
            depth = title or max(1, _header_depth(lines[index : index + 20]))
            grid = Grid(lines[index : index + depth], [], title=line.text(0) if title else "")
            index += depth - 1
        else:
            grid.body.append(line)
        index += 1
    yield grid


def _is_repeat(line: Line, tier: Line) -> bool:
    """Scanners spell a repeated header a little differently each time ("Psg.", "Psgr."), or cut it into tiers."""
    if line.figures or len(line.used) < 2:
        return False
    mine, theirs = ([text[:3].lower() for text in each.texts if text] for each in (line, tier))
    if mine == theirs and all(_is_header_cell(line.text(column)) for column in line.used):
        return True
    return all(len(line.text(column)) > 2 and line.text(column) in tier.text(column) for column in line.used)


def _title_depth(lines: list[Line], grid: Grid) -> int:
    """How many lone lines head a narrower table of speeds, run on from the one above."""
    depth = next((n for n, line in enumerate(lines) if line.used != [0] or not _is_header_cell(line.text(0))), 0)
    another_width = depth and lines[depth].figures and lines[depth].used[-1] < _last_figure_column(grid)
    return depth if another_width and re.search(r"\bspeeds?\b|\bMPH\b", lines[0].text(0), re.I) else 0


def _last_figure_column(grid: Grid) -> int:
    return max((column for line in grid.body[-12:] for column in line.figures), default=0)


def _starts_table(line: Line) -> bool:
    texts = [text for text in line.texts if text]
    plain = all(set(_words(text)) <= _vocabulary("header_words") for text in texts)
    return len(set(texts)) > 1 and plain and _reads_as_header(line)


def foot_header(body: list[Line]) -> list[Line]:
    """The lines at the foot that name the columns of a table printed sideways."""
    labels = load("tables")["foot_labels"]
    foot = [line for line in body[-8:] if any("".join(_words(line.text(0))).startswith(label) for label in labels)]
    has_figures = any(len(line.figures) > 2 for line in body[:3])
    return foot if has_figures and len(foot) > 1 else []


def resolve_columns(tiers: list[Line], width: int) -> list[str]:
    """Each column's headers from top to bottom. A header spreads right over the sub-headers that have none."""
    rows = [[tier.text(column) for column in range(width)] for tier in tiers if tier.used]
    rows = [_without_fillers(row, rows[0][0]) for row in rows]
    numbered = any(map(_numbers_columns, tiers))
    printed = [list(row) for row in rows]
    for depth, row in enumerate(rows):
        for column in range(1, width):
            below = printed[depth + 1 :]
            is_parent = any(lower[column - 1] for lower in below) and (column > 1 or names_direction(row[0]))
            starts_anew = any(upper[column] for upper in printed[: depth + 1])
            if is_parent and not starts_anew and any(lower[column] for lower in below):
                row[column] = row[column - 1]
    names = [dict.fromkeys(row[column] for row in rows if row[column]) for column in range(width)]
    return [" / ".join(f"Column {n}" if numbered and _is_column_name(n) else n for n in name) for name in names]


def _is_column_name(text: str) -> bool:
    return len(text) <= 2 and (is_figure(text) or (len(text) == 1 and text.isupper()))


def _without_fillers(row: list[str], corner: str) -> list[str]:
    """Drop the word "Column:", the second of "MP MP", and a corner header that has slid over other columns."""
    kept = [_COLUMN_WORD.sub("", text) if _COLUMN_WORD.match(text) and len(text) < 12 else text for text in row]
    if len(row) > 1 and _MILEPOST_WORD.fullmatch(row[0]) and row[1] == row[0] and corner != row[0]:
        kept[1] = ""
    if corner.isupper():
        kept[1:] = ["" if text == corner else text for text in kept[1:]]
    return kept


def split_fused_header(grid: Grid) -> None:
    """ "Location Track" over two columns, the second of which has no header."""
    for column, name in enumerate(grid.columns[:-1]):
        words = name.split()
        unnamed = not grid.columns[column + 1] and any(line.text(column + 1) for line in grid.body)
        if (
            unnamed
            and " / " not in "".join(grid.columns)
            and len(words) == 2
            and _is_telling(words[0])
            and _is_header_cell(words[1])
        ):
            grid.columns[column : column + 2] = words
