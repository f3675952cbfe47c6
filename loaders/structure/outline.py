"""The steps of reading, in order, and the records that they end in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from loaders.cleaning import words_of
from loaders.records import Block, Outline, Overrides, Rule, Section, Source, Span
from loaders.structure import shapes
from loaders.structure.headers import Header
from loaders.structure.lead_ins import find_lead_ins
from loaders.structure.lines import read_lines
from loaders.structure.marking import mark_furniture, mark_headers, mark_openings
from loaders.structure.mending import mend
from loaders.structure.numbering import normalise
from loaders.structure.passages import Role, read_passages
from loaders.structure.roles import mark_roles
from loaders.structure.rules import caption_of, flag_misread_numbers, series_of
from loaders.structure.runs import Run, gather_runs
from loaders.structure.sections import UNNAMED, Start, find_starts
from loaders.structure.styles import Opening, cited_numbers
from loaders.structure.title_page import read_title_page


def build_outline(source: Source, overrides: Overrides) -> Outline:
    lines = read_lines(source.lines)
    known_words = words_of(" ".join(line.text for line in lines))
    passages = read_passages(lines, known_words)
    mark_furniture(passages)
    title_page, notes = read_title_page(passages, overrides)
    mark_headers(passages)
    mark_openings(passages)
    starts = find_starts(passages)
    passages = mend(passages, known_words)
    mark_roles(passages)
    runs = gather_runs(passages)

    general = Header("All Subdivisions" if title_page.division else "General", "general")
    sections = _sections(_from_first_line(starts, runs, general), max(len(source.lines), 1))
    rules, blocks = _Filing(sections).file(runs)
    if not rules:
        notes.append("No rule numbers were recognised, so the text is kept as paragraphs and cited by line.")
    notes += [
        f"Rule numbers begin again at line {start.line}, but no heading names the section."
        for start in starts
        if start.header is UNNAMED
    ]
    return Outline(title_page, sections, flag_misread_numbers(rules), blocks, tuple(notes))


def _from_first_line(starts: Sequence[Start], runs: Sequence[Run], general: Header) -> list[Start]:
    """What stands above the first header is general, the title page included."""
    if starts and (starts[0].header.kind == "general" or starts[0].line <= runs[0].lines[0]):
        return [Start(1, starts[0].header), *starts[1:]]
    return [Start(1, general), *starts]


def _sections(starts: Sequence[Start], last_line: int) -> tuple[Section, ...]:
    keys = _Keys()
    ends = [start.line - 1 for start in starts[1:]] + [last_line]
    return tuple(
        Section(keys.unique(_slug(header.name)), header.name, header.kind, Span(start.line, end), header.lines)
        for start, end in zip(starts, ends, strict=True)
        for header in [start.header]
    )


def _slug(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", plain.lower())) or "section"


class _Keys:
    """Gives a repeated key its count after an underscore, which no slug or normalised number has."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def unique(self, key: str) -> str:
        self._uses[key] += 1
        return key if self._uses[key] == 1 else f"{key}_{self._uses[key]}"


@dataclass(slots=True)
class _Filing:
    """Walks down the book, filing each run under the section, rule and topic then in force."""

    sections: Sequence[Section]
    section_index: int = 0
    rule: Rule | None = None
    rule_is_inset: bool = False  # it is quoted amid commentary, which goes back to the margin
    topic: str | None = None  # over the rules that follow
    subtopic: str | None = None  # within one rule or table
    rules: dict[str, tuple[Rule, list[Block]]] = field(default_factory=dict)
    keys: _Keys = field(default_factory=_Keys)

    def file(self, runs: Sequence[Run]) -> tuple[list[Rule], tuple[Block, ...]]:
        lead_ins = find_lead_ins(runs)
        body = [run for run in runs if run.kind not in ("furniture", "title")]
        neighbours = {
            run.lines[0]: (body[index - 1] if index else None, body[index + 1 : index + 3])
            for index, run in enumerate(body)
        }
        blocks = []
        for run in runs:
            lines = run.lines
            section = self._section_at(lines[0])
            if lines[0] in neighbours:
                self._advance(run, section, *neighbours[lines[0]])
                blocks.append(self._filed(run, section, lead_ins.get(lines[0])))
            else:
                blocks.append(Block(str(lines[0]), run.kind, lines, run.text, section))
        return [_completed(rule, own) for rule, own in self.rules.values()], tuple(blocks)

    def _filed(self, run: Run, section: str, lead_in: int | None) -> Block:
        block = Block(
            str(run.first_line),
            run.kind,
            run.lines,
            run.text,
            section,
            rule=self.rule.key if self.rule else None,
            topic=self.subtopic or self.topic,
            lead_in=str(lead_in) if lead_in else None,
            unclear=run.unclear,
        )
        if block.rule:
            self.rules[block.rule][1].append(block)
        return block

    def _section_at(self, line: int) -> str:
        while line > self.sections[self.section_index].span.last:
            self.section_index += 1
            self.rule = self.topic = self.subtopic = None
        return self.sections[self.section_index].key

    def _advance(self, run: Run, section: str, above: Run | None, below: Sequence[Run]) -> None:
        if run.first.opening:
            self._open_rule(run, run.first.opening, section)
        elif run.first.role is Role.SECTION_HEADER:
            self.rule = None
        elif run.kind == "heading":
            self._take_heading(run, above, below)
        elif run.own_heading and not _is_introduced(run, above):
            self.rule, self.topic, self.subtopic = None, None, run.own_heading
        elif self.rule_is_inset and not run.first.lines[0].text.startswith(" "):
            self.rule = None

    def _open_rule(self, run: Run, opening: Opening, section: str) -> None:
        series = series_of(run.first, opening)
        key = self.keys.unique(f"{section}/{series.replace('_', '-')}/{normalise(opening.numbers[0]) or 'rule'}")
        span = Span(run.lines[0], run.lines[-1])
        self.rule = Rule(key, opening.numbers, series, section, span, caption_of(run.first, opening), self.topic)
        self.rules[key] = (self.rule, [])
        self.subtopic = None
        self.rule_is_inset = _is_indented(run)

    def _take_heading(self, run: Run, above: Run | None, below: Sequence[Run]) -> None:
        heading = run.text.rstrip(".:")
        if shapes.series_headed(run.text) or _heads_rules(below):
            self.rule, self.topic, self.subtopic = None, heading, None
        elif shapes.major_heading(run.text):
            self.rule, self.topic, self.subtopic = None, None, heading
        elif not (above and above.kind == "heading" and self.subtopic):
            self.subtopic = heading


def _heads_rules(below: Sequence[Run]) -> bool:
    """Whether a rule comes next, with at most one more heading between."""
    following = next((run for run in below if run.kind != "heading"), None)
    return following is not None and following.first.opening is not None


def _is_introduced(run: Run, above: Run | None) -> bool:
    if run.kind != "tabular" or above is None:
        return False
    return above.kind == "heading" or shapes.leads_in(above.text) or above.first.opening is not None


def _is_indented(run: Run) -> bool:
    return all(line.text.startswith("  ") for line in run.first.lines)


def _completed(rule: Rule, blocks: Sequence[Block]) -> Rule:
    cites = cited_numbers("\n".join(block.text for block in blocks), own=rule.numbers)
    return replace(rule, span=Span(rule.span.first, max(block.span.last for block in blocks)), cites=cites)
