"""Example queries. Each file's first line is its title."""

from pathlib import Path
from typing import NamedTuple


class Example(NamedTuple):
    name: str
    title: str
    text: str


def examples() -> list[Example]:
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parent.glob("*.rq"))}
    return [Example(name, text.partition("\n")[0].lstrip("# "), text) for name, text in texts.items()]
