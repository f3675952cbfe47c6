"""What a rule does to a rule of the base book: changes it, cancels it, adds to it or suspends it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from loaders import phrases
from loaders.fact import Detail, Fact
from loaders.facts.context import Context
from loaders.records import Block, Span
from loaders.structure.styles import citations, cited_numbers, expand, numbers_in, openings

_MOST_LINES = 5
_LONGEST_SUBJECT = 300

_IS = r"(?:is|are|has been|have been) (?:hereby |further )?"
_VERB = re.compile(
    rf"\b(?:(?P<cancels>{_IS}(?:cancell?ed|annulled|deleted|revoked|rescinded|abolished|withdrawn|eliminated|void))"
    rf"|(?P<changes>{_IS}(?:changed|revised|amended|modified|superseded|replaced)|(?:changed|revised|amended) to read)"
    rf"|(?P<adds_to>{_IS}(?:added|supplemented)|will also apply)"
    rf"|(?P<suspends>{_IS}(?:suspended|not in effect)|(?:will|does|do|shall) not apply"
    r"|relieved(?=,? (?:of|from) complying)))\b",
    re.IGNORECASE,
)
# Orders to whoever keeps the book up to date: "Add: ...", "Delete second paragraph."
_ORDER = re.compile(
    r"(?:(?P<adds_to>add)|(?P<cancels>delete|cancel)|(?P<changes>change|revise|amend))"
    r"(?= ?:|\.$| (?:the )?(?:following|new|to read|as follows|to Rule|Rule|\w+ (?:paragraph|sentence)))",
    re.IGNORECASE,
)
_SUPPLEMENT = re.compile(r"(?:In addition to|Referring to) (?:[^,.:;]{0,90}? )?(?=Rules? )")
# "one mile instead of two" swaps a figure; "instead of the main track" only says which track to use.
_SUBSTITUTION = re.compile(r"\binstead of (?!the |on |an? )")
_REQUIRED_BY = re.compile(r"\b(?:required|prescribed) by (?=Rules? )")
_EXEMPTION = re.compile(
    r"\b(?:need not|not required to) [^,;:]{3,60}? (?:required by|provided by|per) (?:[A-Z]\w+ ){0,2}(?=Rules? )"
    r"|\bnot require application of (?=Rules? )|\brequired by (?=Rules? [^,;:]{1,20} need not\b)"
)
_EXTENDED = re.compile(r"^(?:[A-Z]\w+ ){0,2}(?=Rules? [^,;:]{1,20} (?:also applies|applies (?:also|to all))\b)")
_BASE_BOOK = re.compile(r"(?:of )?(?:the )?(?:[A-Z]\w+ (?:of )?){0,4}(?:Code|Rules|Book|Regulations)")
# No paragraph changes a rule without one of these; looking for them first is much faster than the patterns.
_CUE = re.compile(
    r"rule|§|gcor|item|paragraph|sentence|definition|following|(?:is|are|been) \w+ed\b|\badd|delete|cancel"
)
_LISTED_RULES = re.compile(r"\bfollowing (?:\w+ )?rules\b|\brules (?:listed|shown|named) below\b", re.IGNORECASE)

_NTH = r"(?:first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth|last|\d{1,2}(?:st|nd|rd|th))"
_PIECE = (
    rf"(?:{_NTH}(?:(?:,| and|, and) {_NTH}){{0,5}}(?: two| three)? (?:paragraph|sentence|bullet|line)s?"
    r"|paragraphs? \(?\w\)?(?!\w))"
)
_PART = re.compile(rf"\b{_PIECE}(?: (?:of|in) (?:the )?{_PIECE})?|^indication\b", re.IGNORECASE)
_PORTION = re.compile(r"\b(?:that|those|the) (?:part|portion)s? of\b|\breference is made in\b", re.IGNORECASE)
# In "orders issued under Rule 9 are annulled" it is not the rule that is annulled.
_MERELY_CITED = re.compile(r"\b(?:by|per|with|under) (?:[A-Z]\w* ){0,2}$")
# A rule narrowed in part: "That portion of Rule 9 about fusees applies only at night."
_NARROWED = re.compile(r"\bappl(?:y|ies) only\b")
_DEFINITION = re.compile(r"\bdefinition (?:of|for) \"?([A-Z][A-Za-z-]*(?: [A-Z][A-Za-z-]*){0,4})", re.IGNORECASE)
_RUN_IN_RULE = re.compile(r"(?:\(\w\) )?Rules? [^.]{1,20}\.")
_QUOTED = re.compile(r'"[^"]*+(?:"|$)')
_BARE_NUMBER = re.compile(expand(r"(?<![\w.])(?=[A-Z\d-]{0,3}\d){number}"))


@dataclass(frozen=True, slots=True)
class _Change:
    action: str
    numbers: tuple[str, ...]
    part: str | None = None
    extent: str = ""  # where and when a suspension holds


def read(context: Context) -> Iterator[Fact]:
    for block in context.paragraphs:
        yield from _stated(context, block)
    for block in context.outline.blocks:
        if block.kind == "tabular" and block.lead_in:
            yield from _listed(context, block)


def _stated(context: Context, block: Block) -> Iterator[Fact]:
    rule = context.rule(block)
    if not (_CUE.search(block.text.lower()) or _ORDER.match(block.text)):
        return
    opening = next(iter(openings(block.text)), None) if rule and rule.span.first == block.span.first else None
    body = block.text[opening.length :].strip() if opening else block.text
    own = rule.numbers if rule else ()
    # "RULE 12." speaks of the base book's rule 12. A special rule "12 (R)." has a number of its own.
    amends_own = opening is not None and block.text.upper().startswith("RULE")
    if body.startswith('"'):
        return
    offset, before = len(block.text) - len(body), ""
    for index, sentence in enumerate(phrases.sentences(body)):
        offset = max(block.text.find(sentence, offset), offset)
        # "(C) Rule 12. In addition, ..." is about that rule, whatever it stands under.
        headed = cited_numbers(before) if _RUN_IN_RULE.fullmatch(before) else ()
        before = sentence
        if change := _change_in(sentence, headed or own, bool(headed) or (amends_own and index == 0)):
            yield _fact(context, block, change, block.key, _span_at(block, offset))


def _change_in(sentence: str, own: tuple[str, ...], amends_own: bool) -> _Change | None:
    # Words in quotation marks are the old or new wording, and may cite other rules.
    text = _QUOTED.sub(lambda quoted: "_" * len(quoted[0]), sentence)
    if verb := _VERB.search(text):
        subject = slice(max(verb.start() - _LONGEST_SUBJECT, 0), verb.start())
        if change := _of_subject(text[subject].strip(), sentence[subject], str(verb.lastgroup), own):
            return replace(change, extent=sentence[verb.end() :].strip(" .:") if verb["suspends"] else "")
    if (narrowed := _NARROWED.search(text)) and _PORTION.match(text):
        return _of_subject(text[: narrowed.start()], sentence[: narrowed.start()], "changes", ())
    if (order := _ORDER.match(text)) and (numbers := cited_numbers(text.partition(":")[0]) or own):
        return _Change(str(order.lastgroup), numbers, _part(text.partition(":")[0]))
    if (supplement := _SUPPLEMENT.match(text)) and "Special" not in supplement[0]:
        return _of_first_cited("adds_to", text[supplement.end() :])
    if exemption := _EXEMPTION.search(text):
        change = _of_first_cited("suspends", text[exemption.end() :])
        return change and replace(change, extent=sentence.strip(" .:"))
    if extended := _EXTENDED.match(text):
        return _of_first_cited("adds_to", text[extended.end() :])
    if amends_own and text.startswith("In addition,"):
        return _Change("adds_to", own)
    if swap := _SUBSTITUTION.search(text):
        if required := _REQUIRED_BY.search(text, 0, swap.start()):
            return _of_first_cited("changes", text[required.end() :])
        return _Change("changes", own) if amends_own else None
    return None


def _of_first_cited(action: str, text: str) -> _Change | None:
    return next((_Change(action, numbers_in(citation)) for citation in citations(text)), None)


def _of_subject(subject: str, printed: str, action: str, own: tuple[str, ...]) -> _Change | None:
    """The change, if the subject of its verb is a rule, a part of one or a definition, and not a switch or a signal."""
    part = _part(subject)
    if cited := citations(subject):
        after = subject[cited[-1].end() :].strip(" ,")
        if portion := _PORTION.search(subject):
            words = printed[portion.start() :].strip(" ,")
            return _Change(action, cited_numbers(subject), part or (None if action == "adds_to" else _lowered(words)))
        is_aside = _PART.fullmatch(after) or _BASE_BOOK.fullmatch(after) or (after[:1], after[-1:]) == ("(", ")")
        is_last = not after or is_aside
        is_subject = is_last and not _MERELY_CITED.search(subject, 0, cited[0].start())
        return _Change(action, cited_numbers(subject), part) if is_subject else None
    if term := _DEFINITION.search(printed):
        name = re.split(r" (?=[a-z])", term[1])[0]
        return _Change(action, (), f"definition of {name.lower()}")
    rest = _PART.sub("", subject.rpartition("—")[2]).strip(" ,").lower()
    return (
        _Change(action, own, part) if own and rest in ("", "the", "this rule", "following", "the following") else None
    )


def _part(text: str) -> str | None:
    return part[0].lower() if (part := _PART.search(text)) else None


def _lowered(words: str) -> str:
    return words[:1].lower() + words[1:]


def _listed(context: Context, block: Block) -> Iterator[Fact]:
    """The rows under "These rules are changed:" name rules; those under "Rule 9 will not apply at:" name places."""
    lead_in = context.lead_in(block)
    verb = _VERB.search(lead_in)
    if not verb or not block.lead_in:
        return
    rows = [row for table in context.tables_in(block) for row in table.rows]
    if _LISTED_RULES.search(lead_in):
        keys = {row.span.first: row.key for row in reversed(rows)}
        for line, text in zip(block.lines, block.text.split("\n"), strict=True):
            if numbers := tuple(_BARE_NUMBER.findall(_PART.sub("", text))):
                change = _Change(str(verb.lastgroup), numbers, _part(text))
                yield _fact(context, block, change, keys.get(line, block.lead_in), Span(line, line))
    elif verb["suspends"] and (numbers := cited_numbers(lead_in[: verb.start()])):
        for row in rows:
            extent = " ".join(cell.text for cell in row.cells if cell.text).strip(" .;,")
            yield _fact(context, block, _Change("suspends", numbers, _part(lead_in), extent), row.key, row.span)


def _fact(context: Context, block: Block, change: _Change, source: str, span: Span) -> Fact:
    details: list[tuple[str, Detail]] = [("action", change.action)]
    if change.part:
        details.append(("part", change.part))
    fact = Fact("rule_change", source, span, changes=change.numbers, details=tuple(details))
    if not change.extent:
        return fact
    places = context.gazetteer.stations_in(change.extent)
    return replace(
        fact,
        places=places,
        stretch=context.gazetteer.stretches_in(change.extent) == (places,),
        line=context.line(block, change.extent, block.text),
        condition=change.extent,
    )


def _span_at(block: Block, offset: int) -> Span:
    """The few lines of a paragraph from about where a sentence starts, since a wrapped one can fill half a page."""
    if block.span.last - block.span.first < _MOST_LINES:
        return block.span
    first = block.lines[max(offset * len(block.lines) // len(block.text) - 1, 0)]
    return Span(first, max(line for line in block.lines if line < first + _MOST_LINES))
