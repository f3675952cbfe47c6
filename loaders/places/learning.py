"""Learning which names in a book are stations."""

import re

from loaders.places.gazetteer import Gazetteer
from loaders.records import Outline, Table

_NAME = r"[A-Z][a-z]+(?: [A-Z][a-z]+){0,2}"
_CUE = re.compile(rf"\b[Bb]etween ({_NAME}) and ({_NAME})|\b[Aa]t ({_NAME})|^({_NAME}) (?:to|and) ({_NAME})")


def learn_gazetteer(outline: Outline, tables: tuple[Table, ...]) -> Gazetteer:
    texts = [block.text for block in outline.blocks if block.kind == "paragraph"]
    texts += [text for table in tables for text in (*table.columns, *(row.label for row in table.rows))]
    names = {name for text in texts for match in _CUE.finditer(text) for name in match.groups() if name}
    return Gazetteer({name: name for name in names})
