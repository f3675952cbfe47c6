"""What a book's folder holds, besides its passages and vectors."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kg.compiled import Digest
    from loaders.records import Source

ORIGINAL, SOURCE, DIGEST, CORRECTED = "original", "source.json", "digest.json", "corrected.json"


def write_book(folder: Path, content: bytes, source: "Source", digest: "Digest", corrected: dict[int, str]) -> None:
    from dataclasses import fields

    folder.mkdir(parents=True)
    (folder / ORIGINAL).write_bytes(content)
    _write(folder / SOURCE, {field.name: getattr(source, field.name) for field in fields(source)})
    _write(folder / DIGEST, digest)
    _write(folder / CORRECTED, sorted(corrected.items()))


def read_original(folder: Path) -> bytes:
    return (folder / ORIGINAL).read_bytes()


def read_extracted(folder: Path) -> "Source":
    from loaders.records import Source

    stored: dict[str, Any] = _read(folder / SOURCE)
    fields: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
    }
    return Source(**fields)


def read_digest(folder: Path) -> "Digest":
    return dict(_read(folder / DIGEST))


def read_corrected(folder: Path) -> dict[int, str]:
    return dict(_read(folder / CORRECTED))


def _read(path: Path) -> Any:
    return json.loads(path.read_bytes())


def _write(path: Path, value: object) -> None:
    path.write_text(json.dumps(value, separators=(",", ":")), encoding="ascii")
