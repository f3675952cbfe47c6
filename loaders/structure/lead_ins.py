"""Which paragraph or heading introduces each table, list, item and quotation."""

from collections.abc import Sequence
from itertools import takewhile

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
    of_items: Run | None = None  # the lead-in of the last item, which later enumerated items share
    quoting = False
    for index, run in enumerate(body):
        above = body[index - 1]
        if run.kind == "heading" or run.first.opening or index == 0:
            introducing = of_items = None
        elif run.kind == "tabular":
            introducing = _of_table(run, body[max(index - _FARTHEST, 0) : index], introducing)
        elif above.kind == "paragraph" and shapes.leads_in(above.text):
            introducing = above
        elif shapes.is_enumerated(run.text):
            introducing = of_items
        elif not (quoting or _is_parallel(above, run)):
            introducing = None
        if introducing:
            found[run.first_line] = introducing.first_line
        if run.kind == "paragraph" and (run.first.role is Role.ITEM or shapes.is_enumerated(run.text)):
            of_items = introducing
        quoting = introducing is not None and _leaves_quote_open(run.text, quoting)
    return found


def _is_parallel(above: Run, run: Run) -> bool:
    """Whether two paragraphs are items of one list: both set as items, or both beginning with the same words."""
    if above.kind != "paragraph" or shapes.leads_in(run.text):
        return False
    return above.first.role is run.first.role is Role.ITEM or above.text.split()[:2] == run.text.split()[:2]


def _leaves_quote_open(text: str, was_open: bool) -> bool:
    """A quotation of several paragraphs may or may not repeat its mark at the head of each."""
    if text.startswith('"'):
        return text.count('"') % 2 == 1
    return was_open and text.count('"') % 2 == 0


def _of_table(table: Run, above: Sequence[Run], of_last: Run | None) -> Run | None:
    nearest = above[-1]
    if nearest.kind == "heading" or (nearest.kind == "paragraph" and shapes.leads_in(nearest.text)):
        return nearest
    if table.own_heading and not nearest.first.opening:
        return None
    if nearest.kind == "tabular":
        return of_last if nearest.first.is_grid_row or not table.first.is_grid_row else None
    paragraphs = list(takewhile(lambda run: run.kind != "tabular", reversed(above)))
    for run in paragraphs:
        announces = shapes.leads_in(run.text) and not shapes.is_remark(run.text)
        if announces or run.kind == "heading" or run.own_heading:
            return run
        if run.first.opening:
            break
    return next((run for run in paragraphs if not shapes.is_footnote(run.text)), None)
