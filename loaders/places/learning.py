"""Learning which names in a book are those of stations."""

import re
from collections import defaultdict
from collections.abc import Iterator

from loaders.places import cues
from loaders.places.finding import find_stations
from loaders.places.gazetteer import Gazetteer
from loaders.places.lines import find_lines
from loaders.places.names import key, vocabulary, words_of
from loaders.places.passages import Passage, passages
from loaders.places.spellings import Sightings, misspellings
from loaders.records import Outline, Table

_LOWER_CASE_WORD = re.compile(r"\b[a-z]{2,}\b")
_LISTS_STATIONS = re.compile(r"following (?:stations?|points?|locations?)|(?: at| as follows)\W*$|yard limits", re.I)
_NOT_STATIONS = re.compile(r"\b(?:branch|branches|line)\b|location of", re.I)
_ROUNDS = 2  # of learning names from their known neighbours


def learn_gazetteer(outline: Outline, tables: tuple[Table, ...]) -> Gazetteer:
    """Learn a book's stations from the settings in which it names them."""
    found = list(passages(outline, tables))
    blocks = {block.key: block for block in outline.blocks}
    found += [Passage(f"{table.key}/columns", blocks[table.block], table.columns) for table in tables]
    ordinary = frozenset(word for block in outline.blocks for word in _LOWER_CASE_WORD.findall(block.text))
    reduced = {text: cues.Reduced(text) for passage in found for text in passage.texts}
    line_names = {key(line.rsplit(" ", 1)[0]) for block in outline.blocks for line in find_lines(block.text)}

    names = [name for text, shape in reduced.items() for name in (*cues.in_prose(shape), *cues.in_capitals(text))]
    cells = {text for passage in found if passage.block.kind != "paragraph" for text in passage.texts}
    names += [name for text in cells for name in cues.in_cell(reduced[text])]
    located = [name for text in _location_cells(tables) for name in cues.in_location(reduced[text])]
    # Everyday words in capitals are a caption ("Helper Service:"), unless the book also names a line after them.
    keys = {key(name) for name in names if _has_proper_word(name, ordinary) or key(name) in line_names}
    keys |= {key(name) for name in located if len(words_of(name)) == 1 or _has_proper_word(name, ordinary)}
    keys |= {key(name) for name in names if names.count(name) + located.count(name) > 1}
    for _ in range(_ROUNDS):
        keys |= {key(name) for shape in reduced.values() for name in cues.beside_known(shape, keys)}

    seen = _sightings(found, _without_compounds(keys), ordinary)
    return Gazetteer(outline, tables, _spellings(seen), ordinary)


def _has_proper_word(name: str, ordinary: frozenset[str]) -> bool:
    return not ordinary.issuperset(words_of(name))


def _location_cells(tables: tuple[Table, ...]) -> Iterator[str]:
    for table in tables:
        headed = {index for index, header in enumerate(table.columns) if _heads_locations(header)}
        listed = bool(_LISTS_STATIONS.search(table.caption))
        for row in table.rows:
            for cell in row.cells:
                unheaded = not "".join(table.columns[cell.column : cell.column + 1])
                leads = cell is row.cells[0] and len(row.cells) > 1 and (unheaded or "MP" in table.columns[0])
                if cell.text and (cell.column in headed or (listed and (unheaded or leads))):
                    yield cell.text


def _heads_locations(header: str) -> bool:
    return bool(vocabulary("location_headers").intersection(words_of(header)[:1])) and not _NOT_STATIONS.search(header)


def _without_compounds(keys: set[str]) -> set[str]:
    """Drop "Alkali Union Station", and "Alkali Borax" where two columns ran together."""
    tails = keys | {"depot", "station", "unionstation", "uniondepot", "siding"}
    return {name for name in keys if not any(name[:cut] in keys and name[cut:] in tails for cut in range(3, len(name)))}


def _sightings(found: list[Passage], keys: set[str], ordinary: frozenset[str]) -> dict[str, Sightings]:
    seen: dict[str, Sightings] = defaultdict(Sightings)
    for passage in found:
        for text in passage.texts:
            for station in find_stations(text, keys, ordinary):
                printed = text[station.start : station.end]
                sightings = seen[station.key]
                sightings.printed[printed.title() if printed.isupper() else printed] += 1
                sightings.blocks.add(passage.block.key)
                sightings.sections.add(passage.block.section)
                sightings.passages.add(passage.key)
    return seen


def _spellings(seen: dict[str, Sightings]) -> list[list[str]]:
    """Each station's spellings, the commonest first."""
    wrong = misspellings(seen)
    stations = {name: [printed for printed, _ in seen[name].printed.most_common()] for name in seen}
    for spellings in stations.values():
        spellings.sort(key=lambda printed: "Jet" in printed.rstrip(".").split() or "-" in printed)
    for slip, right in wrong.items():
        stations[right] += stations.pop(slip)
    return list(stations.values())
