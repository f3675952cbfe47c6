"""Which paragraph or heading introduces each table, list, item and quotation."""

from collections.abc import Sequence

from loaders.structure import shapes
from loaders.structure.passages import Role
from loaders.structure.runs import Run

# Notes and definitions can stand between a lead-in and its table, but not whole pages of rules.
_FARTHEST = 10


def find_lead_ins(runs: Sequence[Run]) -> dict[int, int]:
    """The first line of each introduced run, with the first line of the run that introduces it."""
    body = [run for run in runs if run.kind not in ("furniture", "title")]
    found: dict[int, int] = {}
    introducing: Run | None = None  # the lead-in whose items or wording are still going on
    of_items: Run | None = None  # the lead-in of the last enumerated item, which later items share
    quoting = False
    for index, run in enumerate(body):
        above = body[index - 1] if index else None
        if run.kind == "heading" or run.first.opening:
            introducing = of_items = None
        elif run.kind == "tabular":
            introducing = _of_table(body[max(index - _FARTHEST, 0) : index], introducing)
        elif above and above.kind == "paragraph" and shapes.leads_in(above.text):
            introducing = above
        elif shapes.is_enumerated(run.text):
            introducing = of_items
        elif not (quoting or (run.first.role is Role.ITEM and above and above.first.role is Role.ITEM)):
            introducing = None
        if introducing:
            found[run.lines[0]] = introducing.lines[0]
        if run.kind == "paragraph":
            of_items = introducing if shapes.is_enumerated(run.text) else of_items
            quoting = introducing is not None and _leaves_quote_open(run.text, quoting)
    return found


def _leaves_quote_open(text: str, was_open: bool) -> bool:
    """A quotation of several paragraphs may or may not repeat its mark at the head of each."""
    if text.startswith('"'):
        return text.count('"') % 2 == 1
    return was_open and text.count('"') % 2 == 0


def _of_table(above: Sequence[Run], of_last: Run | None) -> Run | None:
    if not above:
        return None
    if above[-1].kind == "tabular":
        return of_last
    if above[-1].kind == "heading" or shapes.leads_in(above[-1].text):
        return above[-1]
    for run in reversed(above):
        if run.kind == "tabular":
            break
        announces = shapes.leads_in(run.text) and not shapes.is_remark(run.text)
        if announces or run.kind == "heading" or shapes.major_heading(run.text):
            return run
        if run.first.opening:
            break
    return above[-1]
