"""A book in brief: the names that questions use, and what the catalogue needs to link it to other books."""

import re
from collections import Counter, defaultdict
from typing import Any

from kg.compiled import Digest
from kg.labels import book_label
from kg.roster import Roster
from kg.triples.scope import BookScope

_WORD = re.compile(r"[A-Za-z]{3,}")
_STREAMLINER = re.compile(r'[Ss]treamliner,? "([A-Z][A-Za-z ]{2,40})')


def digest(scope: BookScope, roster: Roster, passages: int) -> Digest:
    book, iris = scope.book, scope.iris
    page = book.outline.title_page
    text = "\n".join(block.text for block in scope.blocks.values())
    engine_facts = [fact for fact in book.facts if fact.scope == "engine"]
    words = set(_WORD.findall(text))
    common = {word for word in words if word.islower()}
    return {
        "id": iris.book_id,
        "iri": iris.book,
        "label": book_label(page, book.source.name),
        "file": book.source.name,
        "railroad": page.railroad,
        "railroad_mark": page.railroad_mark,
        "railroad_iri": iris.railroad,
        "district": page.district,
        "division": page.division,
        "division_iri": iris.division(page.division) if page.division else None,
        "title": page.title,
        "number": page.number,
        "supersedes": page.supersedes,
        "effective": page.effective.isoformat() if page.effective else None,
        "counts": {
            "sections": len(scope.sections),
            "rules": len(scope.rules),
            "tables": len(book.tables),
            "facts": len(book.facts),
        },
        "passages": passages,
        "engine_speeds": bool(engine_facts),
        "notes": list(book.outline.notes),
        "sections": [
            {
                "key": section.key,
                "name": section.name,
                "general": section.kind == "general",
                "lines": [line for name in section.lines if (line := scope.line(name))],
            }
            for section in scope.sections.values()
        ],
        "places": _places(scope),
        "classes": [
            {
                "iri": iris.of("class", engine.key),
                "label": engine.label,
                "names": list(engine.names),
                "numbers": [list(pair) for pair in engine.numbers],
                "families": [iris.of("class", family.key) for family in roster.families(engine)],
                "figures": [list(figure) for figure in engine.figures],
            }
            for engine in roster.classes
        ],
        "base_rules": {iri: list(rule) for iri, rule in sorted(scope.base_rules.items())},
        "owners": sorted({str(owner) for fact in engine_facts for name, owner in fact.details if name == "owner"}),
        "streamliners": sorted({name.strip().title() for name in _STREAMLINER.findall(text)}),
        "words": " ".join(sorted(common)),
        "names": " ".join(sorted({word.lower() for word in words} - common)),
    }


def _places(scope: BookScope) -> list[dict[str, Any]]:
    named_in = defaultdict(set)
    for key, name in scope.book.mentions:
        named_in[key].add(name)
    mentions = Counter(name for names in named_in.values() for name in names)
    neighbours: dict[str, set[str]] = defaultdict(set)
    for names in named_in.values():
        for name in names if len(names) <= 4 else ():
            neighbours[name] |= names - {name}
    return [
        {
            "iri": scope.place_iri(place),
            "name": place.name,
            "kind": place.kind,
            "spellings": list(place.spellings),
            "lines": [line for name in place.lines if (line := scope.line(name))],
            "positions": sorted({(scope.line(at.line) or "", at.milepost) for at in place.positions}),
            "mentions": mentions[place.name],
            "neighbours": sorted(neighbours[place.name]),
        }
        for place in scope.book.places
    ]
