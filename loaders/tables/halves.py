"""Two tables printed side by side."""

from loaders.tables.cells import without_direction
from loaders.tables.grid import Grid, Line, usual_width


def split_halves(grid: Grid) -> list[Grid]:
    """The grid's independent halves, or the grid itself."""
    middle = _middle_by_header(grid.header) or _middle_by_shape(grid)
    if not middle:
        return [grid]
    if _is_stacked(grid.body, middle):
        return [Grid(_part(grid.header, 0, middle), [_pulled_left(line, middle) for line in grid.body])]
    return [Grid(_part(grid.header, *ends), _part(grid.body, *ends)) for ends in ((0, middle), (middle, 2 * middle))]


def _part(lines: list[Line], start: int, end: int) -> list[Line]:
    return [
        Line(list(line.numbers), _padded(line.cells, end)[start:end], line.ruled_off, unsure=line.unsure)
        for line in lines
    ]


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _middle_by_header(header: list[Line]) -> int:
    """Where the fullest tier of the header starts over again, directions apart."""
    if not any(tier.used for tier in header):
        return 0
    tier = max(header, key=lambda line: len(line.used))
    names = [without_direction(text).lower() for text in tier.texts]
    middle = next((column for column in range(1, len(names)) if _repeats_at(names, column)), 0)
    # "Eastward | Westward" under "Speed" or beside "Location" are two columns of one table.
    others = (line.used for line in header if line.used and line is not tier)
    return middle if names[0] and all(used[-1] >= middle - 1 for used in others) else 0


def _repeats_at(names: list[str], middle: int) -> bool:
    return names[middle] == names[0] and _padded(names[middle:], middle) == _padded(names[:middle], len(names) - middle)


def _middle_by_shape(grid: Grid) -> int:
    """With no header to go by: most rows are a label and its figures, twice over."""
    width = usual_width(grid.body)
    middle = width // 2
    figures = [column for column in range(width) if column % max(middle, 1)]
    twice = sum(line.figures == figures and len(line.used) == width for line in grid.body)
    named = any(len(tier.used) > 1 for tier in grid.header)
    return middle if not named and width % 2 == 0 and middle > 1 and 2 * twice > len(grid.body) else 0


def _is_stacked(body: list[Line], middle: int) -> bool:
    """The scanner kept the double header but put the right half's rows under the left's."""
    labelled_left = any(line.text(0) and 0 not in line.figures for line in body)
    spilled = any(middle in line.figures for line in body)
    return middle > 1 and labelled_left and spilled and all(line.used[-1] <= middle for line in body)


def _pulled_left(line: Line, middle: int) -> Line:
    cells = _padded(line.cells, middle + 1)
    return Line(line.numbers, [cells[0], *cells[2 : middle + 1]], unsure=line.unsure) if not line.text(1) else line
