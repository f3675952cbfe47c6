"""The headers that name a section, such as "SPECIAL RULES — ALKALI SUBDIVISION"."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

from loaders.knowledge import load
from loaders.records import SectionKind
from loaders.structure import shapes

_KINDS: tuple[SectionKind, ...] = ("subdivision", "branch", "district", "terminal")
_GENERAL = re.compile(r"(?:all|both) (?:sub-?divisions|(?:sub-?)?districts|divisions)(?: and branches)?|general", re.I)
_PART = re.compile(
    r"(?:PART|Part|SUBPART|Subpart|CHAPTER|Chapter) (?:\d{1,3}|[IVXL]{1,6}|[A-Z])(?:\.?$|[.: ]*[—–-]|[.:] )"
)
_NUMBERED = re.compile(r"(?:(?P<subdivision>sub-?division)|(?:sub-?)?district) (?:no\. ?)?\d{1,3}", re.IGNORECASE)
_FIGURE = re.compile(r"\b\d+")
_CONTINUED = re.compile(r"[ (—–-]{1,4}(?:continued|cont'?d)[.)]{0,2}$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Header:
    name: str
    kind: SectionKind
    lines: tuple[str, ...] = ()
    titled: bool = False  # it repeats the book's title, so it cannot be a caption within a rule

    def repeats(self, other: "Header") -> bool:
        """Whether both name one section, allowing OCR a letter or so in a long name."""
        if self.kind != other.kind or self.kind == "part":
            return self.name == other.name
        mine, theirs = (header.name.rpartition(" ")[0] for header in (self, other))
        same_figures = _FIGURE.findall(self.name) == _FIGURE.findall(other.name)
        return self.kind == "general" or (same_figures and SequenceMatcher(None, mine, theirs).ratio() > 0.85)


@cache
def _title_prefix() -> re.Pattern[str]:
    return re.compile(
        shapes.any_of(load("headings")["titles"]) + r"(?: no\. ?\w+)?(?: ?[—–:-]+ ?| for (?:the )?| )", re.I
    )


@cache
def _kind_word() -> re.Pattern[str]:
    words = load("headings")["sections"]
    return re.compile(
        r" (?:" + "|".join(f"(?P<{kind}>{shapes.any_of(words[kind])})" for kind in _KINDS) + r")(?![\w-])", re.I
    )


def read_header(text: str) -> Header | None:
    if len(text) > shapes.LONGEST_HEADING or text.startswith("|"):
        return None
    if _PART.match(text) and not shapes.has_verb(text):
        return Header(text.rstrip("."), "part")
    prefix = _title_prefix().match(text)
    name = _CONTINUED.sub("", text[prefix.end() if prefix else 0 :]).rstrip(".")
    if not (name.isupper() or shapes.in_title_case(name)) or shapes.has_verb(name):
        return None
    if _GENERAL.fullmatch(name) and (prefix or " " in name):
        return Header(shapes.title_case(name), "general", titled=bool(prefix))
    if numbered := _NUMBERED.fullmatch(name):
        line = shapes.title_case(name)
        return Header(line, "subdivision" if numbered["subdivision"] else "district", (line,), titled=bool(prefix))
    named = _named_lines(shapes.title_case(name))
    if not named:
        return None
    lines = tuple(line for line, kind in named if kind != "terminal")
    return Header(*named[0], lines, titled=bool(prefix))


def _named_lines(text: str) -> list[tuple[str, SectionKind]]:
    """Each line of "First Subdivision Alkali and Borax Branches", or none if anything else is in the text."""
    named: list[tuple[str, SectionKind]] = []
    start = 0
    for word in _kind_word().finditer(text):
        kind = next(kind for kind in _KINDS if word[kind])
        names = re.sub(r"^[ ,;—–-]*(?:(?:and|including) )?", "", text[start : word.start()], flags=re.IGNORECASE)
        is_plural = word[kind].lower().endswith("s")
        label = word[kind].title() if kind == "terminal" else kind.title()
        several = re.split(r",? (?:and|&) |, ", names) if is_plural else [names]
        named += [(f"{name.strip(' ,')} {label}", kind) for name in several if name]
        start = word.end()
    # Timetables often add a code, as in "Alkali Subdivision (0410)".
    return named if re.fullmatch(r"(?: \([^()]*\))?", text[start:]) else []
