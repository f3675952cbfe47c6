"""Run-in heads: the "Alkali:" or "At Alkali," that opens a paragraph and governs those after it."""

import re
from collections.abc import Callable

from loaders.records import Block, Outline

RULE_NUMBER = re.compile(
    r"^\W{0,4}(?:(?i:rules?) [^.:]{1,30}[.:] +|[\w-]{1,6} ?\(\w{1,2}\)\.? +|\d{1,4}(?:-\w{1,3})?\. +|\(\w{1,2}\) +)?"
)
_STOP = r"(?<!\bJct)(?<!\bJet)(?<!\bSt)(?<!\b[A-Z])\.|(?<=Jct)\.(?= [A-Z][a-z]+ [a-z])"
_RUN_IN = re.compile(rf"(?P<head>[A-Z][^:]{{2,45}}?)(?::|{_STOP})(?= |$)")
_AT = re.compile(r"At (?P<head>[A-Z][^,:]{2,60})[,:]")
_ORDINARY_WORD = re.compile(r"\b(?!and\b|to\b|of\b)[a-z]{2,}")
_OPENS_A_LIST = re.compile(
    r"following (?:\w+ )?(?:locations?|crossings?|stations?|points?|streets?|branch)|\bat:$|^At all "
)


def without_number(text: str) -> str:
    return RULE_NUMBER.sub("", text, count=1)


def governing_heads(
    outline: Outline, stations_in: Callable[[str], tuple[str, ...]], lines_in: Callable[[str], tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    """The stations at which each block applies, for the blocks that stand under a head."""
    heads: dict[str, tuple[str, ...]] = {}
    current: tuple[str, ...] = ()
    firm = False  # a run-in head holds even where the text goes on to name other stations
    lasts = False
    opening: tuple[str, ...] = ()
    before: Block | None = None
    for block in outline.blocks:
        if block.kind == "furniture":
            continue
        text = without_number(block.text)
        moved_on = before is None or (block.rule, block.section) != (before.rule, before.section)
        if moved_on or not lasts or _OPENS_A_LIST.search(text) or (not firm and stations_in(text)):
            current = ()
        if block.kind != "tabular":
            head, firm_head = _head(text)
            if stations_in(head) or (firm_head and lines_in(head)):
                # Only a rule that opens "At Alkali," is all about Alkali; later on, those words govern one paragraph.
                lasts = firm_head or moved_on or stations_in(head) == opening
                current, firm = stations_in(head), firm_head
            elif block.kind == "heading" and not firm:
                current = ()
        opening = current if moved_on else opening
        if current:
            heads[block.key] = current
        before = block
    return heads


def _head(text: str) -> tuple[str, bool]:
    if at := _AT.match(text):
        return re.split(r" (?!and\b|or\b|of\b)[a-z]", at["head"])[0], False
    run_in = _RUN_IN.match(text)
    head = run_in["head"].split(", ")[0] if run_in else ""
    return ("", False) if _ORDINARY_WORD.search(head) else (head, True)
