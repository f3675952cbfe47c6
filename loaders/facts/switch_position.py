"""The normal positions of switches worked by hand."""

import re
from collections.abc import Iterator
from dataclasses import replace

from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.statements import Statement, condition_in, exceptions_in, tidy

_LEAD_IN = re.compile(
    r"normal positions? of (?:rigid |\w+ track )?switch|switches (?:will|must) be (?:set|lined) normally", re.I
)
_FOR = re.compile(r"(?:^|,? )\b[Ff]or (?:the )?(?=\S)")
_IN_SENTENCE = re.compile(
    r"(?:must be (?:left|kept) lined|(?:is|are) normally (?:lined|set)|will be (?:set|lined) normally"
    r"|(?<=[ ,])will be(?= for movement))"
    r" for (?:the )?([^;]{3,120}?)(?= when| after| in order|;|\.?$)"
)
_NEXT_SWITCH = re.compile(r";[ ,]{0,3}(?=[A-Z])")
_SWITCH = re.compile(r"\bswitch", re.I)
_OPENING = re.compile(r"^(?:At|On) [^,]{3,40}, |^The normal position of ")


def read(context: Context) -> Iterator[Fact]:
    listed = context.listed_under(_LEAD_IN)
    for entry in listed:
        if not entry.parts and (run_on := _FOR.search(entry.location)):
            entry = replace(entry, location=entry.location[: run_on.start()], parts=(entry.location[run_on.start() :],))
        items = _NEXT_SWITCH.split(entry.body) if len(entry.body.split()) > 1 else []
        yield from (_in_list(entry, item) for item in items if len(items) == 1 or _FOR.search(item))
    sources = {entry.source for entry in listed}
    for sentence, words in context.saying(_IN_SENTENCE, "switch"):
        switch = sentence.text[: words.start()]
        if sentence.source not in sources and _SWITCH.search(switch):
            yield sentence.fact(
                "switch_position",
                line=context.line(sentence.block),
                structure=tidy(_OPENING.sub("", switch)),
                condition=condition_in(sentence.text[words.end() :]),
                details={"normal_position": tidy(words[1])},
            )


def _in_list(entry: Statement, item: str) -> Fact:
    switch, *position = _FOR.split(item, maxsplit=1)
    if not position and len(entry.parts) > 1:
        switch, position = ", ".join(entry.parts[:-1]), [entry.parts[-1]]
    elif not position and (set_in := re.search(r", in (\S+ position)", item)):
        switch, position = item[: set_in.start()], [set_in[1]]
    aside = entry.location
    for place in entry.places:
        aside = aside.replace(place, "", 1)
    return entry.on_line_named_in(entry.location, switch).fact(
        "switch_position",
        mileposts=entry.mileposts(),
        structure=tidy(", ".join(filter(None, (tidy(aside).strip("()"), tidy(switch))))),
        condition=condition_in(item),
        exceptions=exceptions_in(item),
        details={"normal_position": tidy(re.split(r" when ", position[0])[0]) if position else ""},
        suspect=None if position and entry.location else "the place or the position is missing",
    )
