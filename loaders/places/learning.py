"""Learning which names in a book are those of stations."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from loaders.places import cues
from loaders.places.compounds import split_compounds, without_fragments
from loaders.places.finding import find_stations
from loaders.places.gazetteer import Gazetteer
from loaders.places.lines import find_lines
from loaders.places.names import key, vocabulary, words_of
from loaders.places.passages import Passage, passages
from loaders.places.spellings import Sightings, misspellings
from loaders.records import Cell, Outline, Table

_LOWER_CASE_WORD = re.compile(r"\b[a-z]{2,}\b")
_LISTS_STATIONS = re.compile(r"following (?:stations?|points?|locations?)|\bat\W*$|yard limits", re.I)
_NOT_STATIONS = re.compile(r"\b(?:branch|branches|line)\b|location of", re.I)
_OF_THE_RAILROAD = re.compile(
    r"\b(?:track|spur|switch|crossing|train|\w+ward|highway|yard|trestle|bridge|M\.? ?P)s?\b", re.I
)
_ROUTE = re.compile(r"\b([A-Z][a-z]{1,30}) (?:Line\b|No\. \d)")
_SIDES = ("east", "west", "north", "south")
_ROUNDS = 2  # of learning names from their known neighbours

Shapes = Mapping[str, cues.Reduced]


def learn_gazetteer(outline: Outline, tables: tuple[Table, ...]) -> Gazetteer:
    """Learn a book's stations from the settings in which it names them."""
    blocks = {block.key: block for block in outline.blocks}
    found = list(passages(outline, tables))
    found += [Passage(f"{table.key}/columns", blocks[table.block], table.columns) for table in tables]
    ordinary = frozenset(word for block in outline.blocks for word in _LOWER_CASE_WORD.findall(block.text))
    shapes = {text: cues.Reduced(text) for text in dict.fromkeys(text for passage in found for text in passage.texts)}

    names = _from_settings(outline, tables, found, shapes, ordinary)
    names |= {name for text in _location_cells(tables) for name in cues.in_location(shapes[text])}
    for _ in range(_ROUNDS):
        names |= _from_neighbours(tables, shapes, {key(name) for name in names})
    names |= _on_routes(shapes)
    names -= _fixtures(names, shapes)
    names = split_compounds(names, {name for shape in shapes.values() for name in cues.fused(shape)})

    seen = without_fragments(_sightings(found, {key(name) for name in names}, ordinary))
    return Gazetteer(outline, tables, _spellings(seen), ordinary)


def _on_routes(shapes: Shapes) -> set[str]:
    """The "Alkali" of "via Alkali", unless the book has an Alkali Line or an Alkali No. 2."""
    routes = {name for text in shapes for name in _ROUTE.findall(text)}
    return {name for shape in shapes.values() for name in cues.on_route(shape) if name.split()[-1] not in routes}


def _fixtures(names: set[str], shapes: Shapes) -> set[str]:
    """ "Bridge, M.P. 4.2" is no station, but "between Bridge and Alkali" shows one."""
    fixtures = {name for name in names if name.lower() in vocabulary("fixtures")}
    return fixtures - {name for shape in shapes.values() for name in cues.between(shape)} if fixtures else set()


def _under_track(table: Table, cell: Cell) -> bool:
    return "".join(table.columns[cell.column : cell.column + 1]).lower() == "track"


def _from_settings(
    outline: Outline, tables: tuple[Table, ...], found: list[Passage], shapes: Shapes, ordinary: frozenset[str]
) -> set[str]:
    """Everyday words seen once are a caption ("Helper Service:"), unless the book names a line after them."""
    lines = {key(line.rsplit(" ", 1)[0]) for block in outline.blocks for line in find_lines(block.text)}
    cells = {text for passage in found if passage.block.kind != "paragraph" for text in passage.texts}
    cells -= {cell.text for table in tables for row in table.rows for cell in row.cells if _under_track(table, cell)}
    counts = Counter(
        name for text, shape in shapes.items() for name in (*cues.in_prose(shape), *cues.in_capitals(text))
    )
    counts.update(name for text in cells for name in 2 * cues.in_cell(shapes[text]))
    return {
        name
        for name, count in counts.items()
        if count > 1 or key(name) in lines or not ordinary.issuperset(words_of(name))
    }


def _location_cells(tables: tuple[Table, ...]) -> Iterator[str]:
    """Cells under a header such as "Location", in a list of stations, or leading a row about some track."""
    for table in tables:
        headed = {index for index, header in enumerate(table.columns) if _heads_locations(header)}
        headed -= {index for index in headed if index - 1 in headed and table.columns[index].lower() == "location"}
        listed = bool(_LISTS_STATIONS.search(table.caption)) and not headed
        for row in table.rows:
            first, *rest = row.cells
            about_track = not any(table.columns) and any(_OF_THE_RAILROAD.search(cell.text) for cell in rest)
            for cell in row.cells:
                leads = cell is first and first.column == 0
                if cell.text and (
                    cell.column in headed or (listed and (leads or not about_track)) or (about_track and leads)
                ):
                    yield cell.text


def _heads_locations(header: str) -> bool:
    words = words_of(header)
    names_them = vocabulary("location_headers").intersection(words[:1]) or words[-2:] == ["received", "at"]
    return bool(names_them) and not _NOT_STATIONS.search(header)


def _from_neighbours(tables: tuple[Table, ...], shapes: Shapes, known: set[str]) -> set[str]:
    """Names in a series or a column of known stations, and "East Alkali" where Alkali is known."""
    names = {name for shape in shapes.values() for name in cues.beside_known(shape, known)}
    for name in (name for shape in shapes.values() for name in shape.all_names()):
        side, _, rest = name.partition(" ")
        if side.lower() in _SIDES and key(rest) in known:
            names.add(name)
    for table in tables:
        firsts = {row.cells[0].text for row in table.rows if row.cells[0].column == 0 and row.cells[0].text}
        column = [name for text in firsts for name in cues.in_location(shapes[text])]
        is_of_lines = any(_NOT_STATIONS.search(header) for header in table.columns[:1])
        if not is_of_lines and 2 * sum(key(name) in known for name in column) > len(firsts):
            names.update(column)
    return names


def _sightings(found: list[Passage], keys: set[str], ordinary: frozenset[str]) -> dict[str, Sightings]:
    seen: dict[str, Sightings] = defaultdict(Sightings)
    texts = {text for passage in found for text in passage.texts}
    stations = {text: list(find_stations(text, keys, ordinary)) for text in texts}
    for passage in found:
        for text in passage.texts:
            for station in stations[text]:
                printed = text[station.start : station.end]
                sightings = seen[station.key]
                sightings.printed[printed.title() if printed.isupper() else printed] += 1
                sightings.blocks.add(passage.block.key)
                sightings.sections.add(passage.block.section)
                sightings.passages.add(passage.key)
    return seen


def _spellings(seen: dict[str, Sightings]) -> list[list[str]]:
    """Each station's spellings: the commonest first, but never a misread or split one."""
    stations = {name: [printed for printed, _ in seen[name].printed.most_common()] for name in seen}
    for spellings in stations.values():
        spellings.sort(key=lambda printed: printed.endswith(("Jet.", "Jet", "Jct")) or "-" in printed)
    for slip, right in misspellings(seen).items():
        stations[right] += stations.pop(slip)
    return list(stations.values())
