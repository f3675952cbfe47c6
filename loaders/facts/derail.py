"""Derails, and how each is set."""

import re
from collections.abc import Iterator

from loaders import phrases
from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import condition_in, exceptions_in, tidy

_LEAD_IN = re.compile(r"\bderaill?s\b(?: in main track| .{0,30}\blocated)|^derails\W*$", re.I)
_IN_SENTENCE = re.compile(
    r"\b(?:(?:spring|point|power[- ]operated) ){0,2}deraill?s?\b"
    r"(?= (?:is |are |has been )?(?:located|installed|placed)| (?:on|at) \w+ (?:track|end)| \d+ feet)"
    r"|(?<=equipped with )derail\b|(?<=governed by a )derail",
    re.I,
)
_POSITION = re.compile(
    r"\b(?:normally (?:be )?(?:set|lined)|(?:is|be) (?:lined|locked)) in ((?:non-)?derail(?:ing)?) position(?! only)"
)
_BRACKETS = re.compile(r"\(([^()]{3,80})\)")


def read(context: Context) -> Iterator[Fact]:
    for entry in context.listed_under(_LEAD_IN):
        spots = [aside for aside in _BRACKETS.findall(entry.location) if not phrases.mileposts(aside)]
        where = "; ".join(spots) or entry.body
        if not entry.location:
            where = entry.parts[0] if entry.parts else ""
        yield entry.on_line_named_in(entry.text).fact(
            "derail",
            mileposts=entry.mileposts(),
            track=tidy(where) if spots or not re.match(r"(?i)derail|MP", where) else "",
            condition=condition_in(entry.body),
            exceptions=exceptions_in(entry.body),
            details={"normal_position": _position(entry.body)},
        )
    for sentence, words in context.saying(_IN_SENTENCE, "derail"):
        mileposts = phrases.mileposts(sentence.text) or phrases.mileposts(sentence.block.text[:40])
        if sentence.places:
            details = {"normal_position": _position(sentence.text)}
            yield sentence.fact(
                "derail", places=sentence.places[:1], mileposts=mileposts[:1], structure=words[0], details=details
            )


def _position(text: str) -> str:
    position = _POSITION.search(text)
    return "" if not position else "non-derailing" if position[1].startswith("non") else "derailing"
