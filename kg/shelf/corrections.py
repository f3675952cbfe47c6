"""The corrections file: for each misread line, the book, the line as printed and the text to read instead."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from kg.errors import LibraryError

CORRECTIONS = "corrections.toml"
PREAMBLE = """\
# Lines to read in place of misread ones. After editing this file, run `railkg rebuild`.
# A [[correction]] has `book` (its id), `line` and `text`. railkg adds `printed`, and uses the correction only
# while the line reads so. It marks `stale` one whose line it cannot find again in a changed file.
"""
FIELDS = {"book": str, "line": int, "text": str, "printed": str, "stale": bool}
REQUIRED = {"book", "line", "text"}


class Correction(NamedTuple):
    book: str
    line: int
    text: str
    printed: str | None = None
    stale: bool = False


class Fitted(NamedTuple):
    """A book's corrections, held against its lines."""

    corrections: list[Correction]  # all of them, in the file's order, as they should now be kept
    used: dict[int, str]
    notes: list[str]


class CorrectionsFile:
    """Edited in place, so that the user's comments and order survive."""

    def __init__(self, library: Path) -> None:
        self._path = library / CORRECTIONS
        self._as_read = self._read()
        try:
            self._document = tomlkit.parse(self._as_read)
        except TOMLKitError as error:
            raise LibraryError(f"Cannot read {self._path}: {error}.") from error
        self._check()

    def book_ids(self) -> set[str]:
        return {str(table["book"]) for table in self._tables()}

    def of(self, book_id: str) -> list[Correction]:
        return [Correction(**table.unwrap()) for table in self._tables() if table["book"] == book_id]

    def revise(self, book_id: str, corrections: Sequence[Correction]) -> None:
        """Put `corrections` in the places of those that `of` gives."""
        tables = [table for table in self._tables() if table["book"] == book_id]
        for table, correction in zip(tables, corrections, strict=True):
            table.update({name: value for name, value in _fields(correction).items() if table.get(name) != value})

    def append(self, correction: Correction) -> None:
        if not self._tables():
            self._document["correction"] = tomlkit.aot()
        self._tables().append(tomlkit.item(_fields(correction)))

    def drop(self, book_id: str, line: int | None = None) -> None:
        tables = self._tables()
        for place in reversed(range(len(tables))):
            if tables[place]["book"] == book_id and line in (None, tables[place]["line"]):
                del tables[place]

    def write_if_changed(self, folder: Path) -> None:
        text = self._document.as_string()
        if text == self._as_read:
            return
        if self._read() != self._as_read:
            raise LibraryError(f"{self._path} was edited meanwhile. Nothing was changed: try again.")
        (folder / CORRECTIONS).write_bytes(text.encode())

    def _tables(self) -> Any:
        return self._document.get("correction", [])

    def _read(self) -> str:
        try:
            return self._path.read_bytes().decode("utf-8-sig")
        except FileNotFoundError:
            return PREAMBLE
        except UnicodeError as error:
            raise LibraryError(f"Cannot read {self._path}: save it as UTF-8.") from error

    def _check(self) -> None:
        contents = self._document.unwrap()
        entries = contents.pop("correction", [])
        if contents or not isinstance(entries, list):
            raise LibraryError(f"{self._path} may hold only [[correction]] entries.")
        for number, entry in enumerate(entries, 1):
            if fault := _fault_in(entry):
                raise LibraryError(f"Correction {number} in {self._path} {fault}.")


def fit(corrections: Sequence[Correction], lines: Sequence[str], earlier_lines: Sequence[str]) -> Fitted:
    """Hold corrections made on `earlier_lines` against `lines`, following each to where its line now stands."""
    fitted = Fitted([], {}, [])
    for correction in corrections:
        if correction.printed is None:
            correction = correction._replace(printed=_line(earlier_lines, correction.line))
        if lines != earlier_lines and not correction.stale:
            correction = _follow(correction, lines, earlier_lines)
        fitted.corrections.append(correction)
        if correction.printed is None:
            fitted.notes.append(f"The correction of line {correction.line} is not used: there is no such line.")
        elif correction.stale or _line(lines, correction.line) != correction.printed:
            fitted.notes.append(f"The correction of line {correction.line} is not used: the printed line has changed.")
        else:
            fitted.used[correction.line] = correction.text
    return fitted


def is_one_line(text: str) -> bool:
    return "\n" not in text and "\r" not in text


def _follow(correction: Correction, lines: Sequence[str], earlier_lines: Sequence[str]) -> Correction:
    """A line that is printed more than once is known by as many of its neighbours as it takes to tell it apart."""
    if _line(earlier_lines, correction.line) != correction.printed or correction.printed is None:
        return correction._replace(stale=True)
    twins = [number for number, line in enumerate(earlier_lines, 1) if line == correction.printed]
    places = [number for number, line in enumerate(lines, 1) if line == correction.printed]
    for offset in (-1, 1, -2, 2, -3, 3, -4, 4):
        if len(twins) == 1 and len(places) <= 1:
            break
        neighbour = _line(earlier_lines, correction.line + offset)
        twins = [number for number in twins if _line(earlier_lines, number + offset) == neighbour]
        places = [number for number in places if _line(lines, number + offset) == neighbour]
    if len(twins) == len(places) == 1:
        return correction._replace(line=places[0])
    return correction._replace(stale=True)


def _line(lines: Sequence[str], number: int) -> str | None:
    return lines[number - 1] if 1 <= number <= len(lines) else None


def _fields(correction: Correction) -> dict[str, Any]:
    return {name: value for name, value in correction._asdict().items() if value is not None and value is not False}


def _fault_in(entry: object) -> str | None:
    if not isinstance(entry, dict) or not entry.keys() >= REQUIRED:
        return "needs `book`, `line` and `text`"
    for name, value in entry.items():
        if type(value) is not FIELDS.get(name):
            return f"has a wrong or unknown `{name}`"
    return None if is_one_line(entry["text"]) else "has more than one line of `text`"
