"""The engines that a table's row or column is about: class, numbers and the figures packed in the label."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from itertools import groupby

from loaders.fact import Detail
from loaders.facts.engine_labels import Engines, read_engine_list, read_numbers
from loaders.knowledge import load
from loaders.records import Row, Table
from loaders.tables.lookup import column_headed, text_at, whole_number

_CLASS_HEADER = re.compile(r"\bclass(?:es|ification)?\b|^type\b|^(?:engine|locomotive)s?(?: type)?$", re.I)
_NUMBERS_HEADER = re.compile(r"\bnumbers?\b(?! of)|\bno'?s\b", re.I)
_HORSEPOWER_HEADER = re.compile(r"\bH\.? ?P\b|horsepower", re.I)
_UNITS_HEADER = re.compile(r"\bunits\b", re.I)
_LENGTH_HEADER = re.compile(r"\blength\b", re.I)
_WEIGHT_HEADER = re.compile(r"weight.{0,12}drivers", re.I)

# Type, diameter of drivers, cylinders and thousands of pounds on drivers: "MK 63 26/28 214".
_PACKED = re.compile(r"(?P<type>[A-Z][A-Za-z-]{0,4}|\d(?:-\d{1,2}){2,3})(?P<drivers> [4-8]\d\b)?(?P<rest> .*\b\d{3}.*)")
_DRIVERS = re.compile(r"\b[4-8]\d\b")
_WEIGHT = re.compile(r"(?<![\d-])\d{3}(?![\d-])")

_BORE_AND_STROKE = re.compile(r"(\d\d(?: ?\d/\d)?(?:-\d\d)?) ?[/x] ?(\d\d)\b")
_SERIES_ALONE = re.compile(r"^(\d{2,4})(?=$| \()")
_UNITS_IN_LABEL = re.compile(r"\b(\d) units?\b")
_NUMBER_RUN = re.compile(r"\d+ ?(?:-|to) ?\d+(?:,? \d+ ?(?:-|to) ?\d+)*")


@dataclass(frozen=True, slots=True)
class RosterEntry:
    engines: Engines
    details: dict[str, Detail] = field(default_factory=dict)


def class_column(table: Table) -> int | None:
    """The column that names engine classes, when the rows are about engines."""
    column = column_headed(table, _CLASS_HEADER)
    if column is None or column > 1 or (column and not _UNITS_HEADER.search(table.columns[0])):
        return None
    return column


def row_entries(table: Table) -> dict[str, RosterEntry]:
    """The engines of each row, by its key."""
    column = class_column(table)
    if column is None:
        return {}
    powers = _shared_texts(table, column_headed(table, _HORSEPOWER_HEADER))
    units = _shared_texts(table, column_headed(table, _UNITS_HEADER))
    numbers, length, weight = (
        column_headed(table, header) for header in (_NUMBERS_HEADER, _LENGTH_HEADER, _WEIGHT_HEADER)
    )
    entries = {}
    for row in table.rows:
        label = " ".join(cell.text for cell in row.cells if table.columns[cell.column] == table.columns[column])
        if "class" in table.columns[column].lower():
            label = _SERIES_ALONE.sub(r"\1 class", label)
        units[row.key] = units[row.key] or "".join(_UNITS_IN_LABEL.findall(label)[:1])
        entry = _entry(label, text_at(row, numbers), powers[row.key])
        figures = {
            "units": whole_number(units[row.key]),
            "length_feet": whole_number(text_at(row, length)),
            "weight_on_drivers_pounds": whole_number(text_at(row, weight), "lbs?|pounds"),
        }
        if entry.engines and (entry.engines.labels or text_at(row, column)):
            entries[row.key] = replace(entry, details=entry.details | {k: v for k, v in figures.items() if v})
    return entries


def column_entry(header: str) -> RosterEntry:
    """The engines of a column whose tiers give type, then numbers, then horsepower."""
    tiers = header.split(" / ")
    at = next((n for n, tier in enumerate(tiers) if _NUMBER_RUN.fullmatch(tier)), len(tiers))
    return _entry(" ".join(tiers[:at]), " ".join(tiers[at : at + 1]), " ".join(tiers[at + 1 :]))


def _shared_texts(table: Table, column: int | None) -> dict[str, str]:
    """A cell set midway beside several rows reaches the scanner in pieces: "", "Yard SW", "1000", ""."""
    power = column_headed(table, _HORSEPOWER_HEADER)
    texts = {row.key: text_at(row, column) for row in table.rows}

    def is_piece(row: Row) -> bool:
        return power is not None and not re.search(r"[A-Za-z].*\d", text_at(row, power))

    for in_pieces, run in groupby(table.rows, is_piece):
        keys = [row.key for row in run]
        pieces = [texts[key] for key in keys if texts[key]]
        if in_pieces and sum(any(map(str.isdigit, piece)) for piece in pieces) == 1:
            texts |= dict.fromkeys(keys, " ".join(pieces))
    return texts


def _entry(label: str, numbers: str, power: str) -> RosterEntry:
    engines, details = _read_label(label)
    ranges = read_numbers(numbers) or engines.numbers
    builder = details.get("builder")
    if builder and not engines.labels:
        # A builder's name alone would make one class of all its models.
        engines = Engines((f"{label} {numbers}".strip(),), bound="listed")
    if power and (service := _service(power)):
        details["service"] = service
    if horsepower := re.search(r"\b\d{3,4}\b", power):
        details["horsepower"] = int(horsepower[0])
    if engines.owner:
        details["owner"] = engines.owner
    return RosterEntry(replace(engines, numbers=ranges, bound=engines.bound or ("listed" if ranges else None)), details)


def _read_label(label: str) -> tuple[Engines, dict[str, Detail]]:
    first, _, rest = label.partition(" ")
    builders = {name.lower(): usual for name, usual in load("engines")["builders"].items()}
    if first.lower() in builders:
        return read_engine_list(rest), {"builder": builders[first.lower()]}
    packed = _PACKED.fullmatch(label)
    if packed and (packed["drivers"] or packed["type"][0].isdigit()) and "," not in label:
        return Engines((packed["type"] + (packed["drivers"] or ""),), bound="listed"), _unpack(packed)
    return read_engine_list(label), {}


def _unpack(packed: re.Match[str]) -> dict[str, Detail]:
    details: dict[str, Detail] = {}
    rest = unicodedata.normalize("NFKC", packed["rest"]).replace("⁄", "/")
    if drivers := _DRIVERS.search(packed["drivers"] or rest):
        details["drivers_inches"] = int(drivers[0])
    if cylinders := _BORE_AND_STROKE.search(rest):
        details["cylinders"] = f"{cylinders[1]} x {cylinders[2]}"
    weights = [1000 * int(weight) for weight in _WEIGHT.findall(rest)]
    if weights:
        details["weight_on_drivers_pounds"] = weights[0]
        if max(weights) > weights[0]:
            details["greatest_weight_on_drivers_pounds"] = max(weights)
    return details


def _service(power: str) -> str | None:
    services: dict[str, list[str]] = load("engines")["services"]
    return next(
        (name for name, forms in services.items() if any(f" {f}".lower() in f" {power}".lower() for f in forms)), None
    )
