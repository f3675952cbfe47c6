"""Replies, rules, briefs, comparisons and checks, laid out for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from railkg.cli.terminal import harmless, say, say_whole

if TYPE_CHECKING:
    from query.brief import Brief
    from query.checking import Check
    from query.history.books import BookComparison
    from query.history.topic import TopicComparison
    from query.reply import Citation, Reply
    from query.rules import RuleText

_QUOTED_LINES = 12
_EXCERPT = 150  # characters of each citation after the first


def reply(found: Reply, *, explain: bool) -> None:
    if found.answer is None:
        say(f"Not found. {found.reason}", "yellow")
    else:
        first, *rest = found.answer.text.split("\n")
        say(first, "bold" if found.answer.value is not None or found.status == "ambiguous" else None)
        for line in rest:
            say(line, "yellow" if line.startswith("Warning: ") else None)
    if found.citations and found.answer is None:
        say("\nThe nearest passages, which do not answer it:")
    for position, citation in enumerate(found.citations, 1):
        say()
        say(f"[{position}] {citation.label}", "cyan", hanging="    ")
        say(f"{citation.file}, {citation.place}", "dim", indent="    ")
        if position == 1 and found.answer:
            _quote(citation)
        else:
            say(_excerpt(citation.text), indent="    ")
    if explain:
        say("\nHow this was reached", "bold")
        for step in found.explanation:
            say(f"- {step}")
        if found.answer and found.answer.sparql:
            say_whole(f"\n{found.answer.sparql}")


def reply_in_a_line(found: Reply) -> None:
    source = "".join(f" [{each.label}, {each.place}]" for each in found.citations[:1])
    text = f"{found.answer.text}{source}" if found.answer else f"Not found. {found.reason}"
    print(" ".join(harmless(text).split()), flush=True)


def _quote(citation: Citation) -> None:
    lines = [
        (number, line) for number, line in enumerate(citation.quote.split("\n"), citation.line_start) if line.strip()
    ]
    for number, line in lines[:_QUOTED_LINES]:
        say(" ".join(line.replace("\t", " | ").split()), indent=f"{number:>7}  ", hanging=" " * 9)
    if len(lines) > _QUOTED_LINES:
        say(f"... and {len(lines) - _QUOTED_LINES} more lines", "dim", indent=" " * 9)


def _excerpt(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _EXCERPT else f"{text[:_EXCERPT].rpartition(' ')[0]} ..."


def _heading(citation: Citation) -> None:
    say(citation.label, "bold", hanging="  ")
    say(f"{citation.file}, {citation.place}" + ", read with a correction" * citation.corrected, "dim")


def rules(found: Sequence[RuleText]) -> None:
    for position, rule in enumerate(found):
        if position:
            say()
        _heading(rule.citation)
        say(rule.citation.text, indent="  ", hanging="    ")
        for change in rule.changes:
            say(f"It {change}.", "cyan", hanging="  ")
        if rule.cites:
            say(f"It cites {', '.join(rule.cites)}.", "cyan", hanging="  ")
        for citing in rule.cited_by:
            say(f"Cited by {citing.label}, {citing.place}.", "cyan", hanging="  ")


def brief(found: Brief) -> None:
    say(found.title, "bold")
    for chapter in found.chapters:
        say(f"\n== {chapter.book} ==", "bold")
        for note in chapter.notes:
            say(note, "yellow")
        for part in chapter.parts:
            say(f"\n{part.heading}", "cyan")
            for item in part.items:
                say(f"- {' '.join(item.text.split())} [{item.citation.place}]")
                if item.warning:
                    say(f"Warning: {item.warning}", "yellow", indent="  ")


def topic_comparison(found: TopicComparison) -> None:
    from query.history.wording import differs, marked

    if not any(version.citations for version in found.versions):
        say("Not found. None of the books has a rule on that.", "yellow")
        return
    for version in found.versions:
        for citation in version.citations:
            _heading(citation)
        if not version.citations:
            say(version.book, "bold")
            say("Nothing found on it.", indent="  ")
        else:
            same = version.changes and not differs(version.changes)
            say("The same words." if same else marked(version.changes) or version.text, indent="  ")
        say()
    say("\n".join(["[-dropped-] and {+added+} words are marked.", *found.notes]), "dim")


def book_comparison(found: BookComparison) -> None:
    from query.history.wording import marked

    say(f"From {found.earlier}\nto {found.later}", "bold")
    for note in found.notes:
        say(note, "yellow")
    for name, differences, same in (
        ("Rules", found.rules, found.unchanged_rules),
        ("Facts", found.facts, found.unchanged_facts),
    ):
        for outcome in ("changed", "added", "dropped"):
            listed = [each for each in differences if each.outcome == outcome]
            say(f"\n{name} {outcome}: {len(listed)}", "cyan")
            for each in listed:
                places = " -> ".join(citation.place for citation in (each.before, each.after) if citation)
                whole = " ".join(change.text for change in each.changes)
                say(f"- {each.subject} [{places}]: {marked(each.changes) if outcome == 'changed' else _excerpt(whole)}")
        say(f"\n{name} unchanged: {same}", "cyan")


def check(found: Check, *, validated: bool) -> None:
    for book in found.books:
        say(book.book, "bold")
        say(f"{book.typed_rows:,} of {book.rows:,} table rows yield a typed fact.", indent="  ")
        for note in book.notes:
            say(note, indent="  ")
        for title, findings in (("Suspect", book.suspects), ("Tables that no reader understood", book.unread_tables)):
            say(f"{title}: {len(findings)}", "cyan", indent="  ")
            for finding in findings:
                say(f"{finding.citation.place}: {finding.problem}", indent="    ", hanging="      ")
        say()
    if validated:
        say(f"SHACL violations: {len(found.violations or ())}", "bold")
        for violation in found.violations or ():
            say(f"- {violation}")
        verdicts = {True: "consistent", False: "INCONSISTENT", None: "not run, as Java is not installed"}
        say(f"HermiT: {verdicts[found.consistent]}", "bold")
