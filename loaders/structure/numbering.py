"""Rule numbers, compared whatever their spelling."""

import re

_LABEL = re.compile(r"^\W*+(?:(?:rules?|items?|sections?|sec|article|gcor|no)(?![a-z])\W*+)*+")
_PART = re.compile(r"[0-9]++(?:\.[0-9]++)*+|[a-z]++")


def normalise(number: str) -> str:
    """One spelling for a rule number, safe in an IRI: "10 (J)", "10j" and "Rule 10-J" all give "10-j".

    Decimal points stay, so that 6.27.1 is not 62.71.
    """
    return "-".join(_PART.findall(_LABEL.sub("", number.lower())))


def ordinal(number: str) -> int | None:
    """The figure that places a rule in its book: 71 for "S-71 (A)", and None for a rule that has only a letter."""
    figure = re.search(r"\d{1,9}", number)
    return int(figure[0]) if figure else None
