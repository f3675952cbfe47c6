"""A railroad's name and mark."""

import re
from functools import cache

from loaders.knowledge import load
from loaders.structure import shapes


@cache
def _corporate_name() -> re.Pattern[str]:
    suffix = shapes.any_of([re.escape(word) for word in load("railroads")["suffixes"]])
    return re.compile(
        rf"(?:the )?(?P<name>[^\W\d_][\w&.,' -]{{1,70}}?)(?:,? {suffix})++(?!\w)\.?(?P<rest>.*)", re.IGNORECASE
    )


def _spelling(name: str) -> str:
    return re.sub(r"[^a-z&]", "", name.lower().replace(" and ", "&"))


@cache
def _marks() -> dict[str, str]:
    return {_spelling(name): mark for name, mark in load("railroads")["marks"].items()}


def is_suffix(line: str) -> bool:
    """Whether the line is only "Railway Company" or the like, the name itself being on the line above."""
    suffixes = load("railroads")["suffixes"]
    words = line.lower().split()
    return bool(words) and all(word in suffixes or word.rstrip(".,") in suffixes for word in words)


def split_railroad(line: str) -> tuple[str, str] | None:
    """The railroad that a line begins with, without its corporate suffix, and the rest of the line."""
    if match := _corporate_name().match(line):
        name = match["name"]
        is_name = (name.isupper() or shapes.in_title_case(name)) and not shapes.has_verb(name) and not is_suffix(name)
        return (_as_written(name), match["rest"].strip(" ,—–-")) if is_name else None
    return (_as_written(line), "") if " " in line and _spelling(line) in _marks() else None


def _as_written(name: str) -> str:
    return name if _marks().get(_spelling(name)) == name and len(name) <= 4 else shapes.title_case(name)


def mark_of(railroad: str) -> str:
    """Its usual mark, which for most railroads is their initials: "B&R" for Basin & Range."""
    if known := _marks().get(_spelling(railroad)):
        return known
    words = re.findall(r"&|[^\W\d_]+", re.sub(r"(?i)\band\b", "&", railroad))
    initials = "".join(word[0] for word in words if word.lower() not in ("of", "the"))
    return (initials if len(words) > 1 else railroad[:4]).upper()
