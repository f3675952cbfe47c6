"""What a book means by a term, an abbreviation or a group of engines."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from loaders.fact import Fact
from loaders.facts.context import Context
from loaders.facts.engine_labels import find_engines, read_engine_list
from loaders.facts.statements import Statement, searcher, tidy
from loaders.places.heads import without_number

_TERM = r"[\"“]?(?P<term>[\w][\w .-]{1,40}?)[\"”]?"
_IN_SENTENCE = tuple(
    re.compile(pattern)
    for pattern in (
        rf"\b[Tt]he (?:term|designation|word) {_TERM}(?:,? as (?:used|referred).{{3,120}}?,?| appears .{{3,90}}?)?"
        r" (?:it )?(?P<meaning>(?:will )?(?:also )?(?:appl(?:y|ies) to|includes|means) .+)",
        rf"\bDefinition: {_TERM}[-—] ?(?P<meaning>[A-Z].+)",
        r"^(?:In these rules, a|\(?\W?A)n? (?P<term>[a-z][a-z ]{2,30}?) is (?P<meaning>(?:one|any) .+)",
    )
)
_RUN_IN = re.compile(r"[\"“]?(?P<term>[A-Z][\w ]{2,30})(?:\.? ?— ?|\. )(?P<meaning>[A-Z].+)")
_redefines = searcher(r"\b[Dd]efinition (?:of|for) [\"“]?(?P<term>[A-Za-z ]{3,30}?)[\"”]? (?:is|on)\b")
_ENGINE_GROUP = re.compile(r"(?P<term>[A-Z][A-Z -]{3,40}(?:ENGINE|LOCOMOTIVE)S?)(?: ?[-—] ?| \| )(?P<meaning>.+)")
_heads_legend = searcher(r"\b(?:explanation|legend|key to)\b", re.I)
_LEGEND_ITEM = re.compile(
    r"(?<!\S)[\"“]?([A-Z][A-Za-z-]{0,4})[\"”]? ?(?:\.{2,}|—|\|) ?([A-Z\d][\w-]*(?: [A-Z][a-z]{2,}\b(?! ?[.|—]{1,}))?)"
)
_CODE_LEAD_IN = re.compile(r"classifications are descriptive|^List of holidays", re.I)
_RANKING = re.compile(r"[Tt]racks which may be used by (?P<meaning>.{5,80}) may be used by (?P<term>[^.)]{5,60})")


def read(context: Context) -> Iterator[Fact]:
    for sentence in context.prose:
        stated = next((found for pattern in _IN_SENTENCE if (found := pattern.search(sentence.text))), None)
        if stated:
            yield _definition(sentence, stated["term"], stated["meaning"])
        elif ranks := _RANKING.search(sentence.text):
            yield _definition(sentence, ranks["term"], f"may use tracks open to {ranks['meaning']}")
    paragraphs = list(_paragraphs(context))
    for paragraph in paragraphs:
        yield from _of_paragraph(context, paragraph)
    yield from _legends(paragraphs)
    for entry in context.listed_under(_CODE_LEAD_IN):
        term, meaning = [*re.split(r" \| |, ", entry.text, maxsplit=1), ""][:2]
        yield _definition(entry, term, meaning)


def _definition(statement: Statement, term: str, meaning: str) -> Fact:
    details = {"term": term.strip(' "“”'), "meaning": tidy(meaning.strip(' "“”()'))}
    return statement.fact("definition", places=(), line=None, details=details)


def _paragraphs(context: Context) -> Iterator[Statement]:
    """Whole paragraphs and rows. One that breaks off in mid-word takes in the next."""
    firsts = [next(sentences) for _, sentences in groupby(context.prose, key=lambda sentence: sentence.source)]
    whole = [replace(first, text=without_number(first.block.text)) for first in firsts]
    whole = sorted((*whole, *(entry for entry in context.entries if entry.cells)), key=lambda each: each.span)
    for this, after in zip(whole, [*whole[1:], None], strict=False):
        yield replace(this, text=this.text + after.text) if after and this.text.endswith("-") else this


def _of_paragraph(context: Context, paragraph: Statement) -> Iterator[Fact]:
    redefined = _redefines(paragraph.lead)
    run_in = _RUN_IN.match(paragraph.text)
    if group := _ENGINE_GROUP.match(paragraph.text):
        yield _engine_group(paragraph, group["term"], group["meaning"])
    elif run_in and (redefined or "definition" in context.topic(paragraph.block).lower()):
        yield _definition(paragraph, run_in["term"], run_in["meaning"])
    elif redefined and not paragraph.text.endswith(":"):
        yield _definition(paragraph, redefined["term"], paragraph.text)


def _engine_group(statement: Statement, term: str, meaning: str) -> Fact:
    fact = _definition(statement, term.title(), meaning)
    if not meaning.lower().startswith("includes"):
        return fact
    return replace(fact, engines=read_engine_list(meaning).labels, engine_numbers=find_engines(meaning).numbers)


def _legends(paragraphs: list[Statement]) -> Iterator[Fact]:
    for statement in paragraphs:
        if _heads_legend(f"{statement.setting} {statement.lead}") and _LEGEND_ITEM.match(statement.text):
            for term, meaning in _LEGEND_ITEM.findall(statement.text):
                yield _definition(statement, term, meaning)
