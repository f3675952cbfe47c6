"""A rule's series and caption, and whether its number is misread."""

import re
from collections.abc import Sequence
from dataclasses import replace

from loaders.knowledge import load
from loaders.records import Rule, Series
from loaders.structure import shapes
from loaders.structure.numbering import ordinal
from loaders.structure.passages import Passage
from loaders.structure.styles import Opening

_LONGEST_CAPTION = 100
_RUN_IN_CAPITALS = re.compile(r"[A-Z][A-Z ,&'-]{5,100}(?=[.:](?: |$))")


def series_of(passage: Passage, opening: Opening) -> Series:
    style = opening.style
    if style.series:
        return style.series
    if passage.series == "miscellaneous" and style.trust == "always":
        return "operating"
    return "air_brake" if passage.series == "operating" and opening.ordinal in style.air_brake else passage.series


def caption_of(passage: Passage, opening: Opening) -> str | None:
    rest = passage.text[opening.length :].strip()
    is_short = len(rest) <= _LONGEST_CAPTION and not shapes.has_verb(rest)
    is_label = rest.endswith(":") and len(rest.split()) <= 5
    if is_short and (opening.style.captioned or is_label or shapes.in_capitals(rest) or shapes.in_title_case(rest)):
        caption = rest
    elif (capitals := _RUN_IN_CAPITALS.match(rest)) and not shapes.has_verb(capitals[0]):
        caption = capitals[0]
    elif passage.text.startswith(bold := passage.bold):
        caption = bold[opening.length :]
    else:
        caption = bold if rest.startswith(bold) else ""
    return caption.strip(" .:") or None


def flag_misread_numbers(rules: Sequence[Rule]) -> tuple[Rule, ...]:
    """Mark each rule that is out of order, but would be in order if OCR had mistaken one digit."""
    flagged = list(rules)
    for index in range(1, len(rules) - 1):
        before, rule, after = rules[index - 1 : index + 2]
        if len({(each.section, each.series) for each in (before, rule, after)}) > 1:
            continue
        if likely := _in_order(rule.numbers[0], ordinal(before.numbers[0]), ordinal(after.numbers[0])):
            place = f"stands between {before.numbers[0]} and {after.numbers[0]}"
            flagged[index] = replace(rule, suspect=f"{rule.numbers[0]} {place}, and may be a misreading of {likely}")
    return tuple(flagged)


def _in_order(number: str, low: int | None, high: int | None) -> str | None:
    figure = ordinal(number)
    if figure is None or low is None or high is None or low <= figure <= high:
        return None
    digits, misread_as = str(figure), load("numbering")["misread_as"]
    readings = (
        int(digits[:position] + other + digits[position + 1 :])
        for position, digit in enumerate(digits)
        for other in misread_as[digit]
    )
    # Across a wide gap some reading always fits, so it must share its number with a neighbour or lie close to both.
    fitting = [each for each in readings if low <= each <= high and (each in (low, high) or high - low <= 10)]
    return number.replace(digits, str(fitting[0]), 1) if fitting else None
