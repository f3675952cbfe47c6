"""Tells headings, rows and list items from paragraphs, by their shape and their neighbours."""

import re
from collections.abc import Sequence

from loaders.structure import shapes
from loaders.structure.passages import Passage, Role

_SHORT_ITEM = 70
_LONGEST_ITEM = 260
_MILEPOST = re.compile(r"\bM\.?P\.?[ -]?\d")
_CURT_ORDER = re.compile(r"\bnot permitted\b|\bprohibited\b|\bto read\b")
_LISTS_PLACES = re.compile(r"(?:YARD LIMITS|STATIONS)\.?$")
_NEW_WORDING = re.compile(r"\b(?:reads?|reading|revised|changed|modified|amended)(?: as follows)?:$")


def introduces_wording(text: str) -> bool:
    """Whether it leads in to a rule's new wording, which is prose however short."""
    return bool(_NEW_WORDING.search(text[-40:]))


def mark_roles(passages: Sequence[Passage]) -> None:
    body = [passage for passage in passages if passage.role in (Role.TEXT, Role.HEADING)]
    rows = [passage.is_row and not passage.opening for passage in body]
    row_follows = _row_follows(body, rows)
    rule_number = None
    in_list = under_header = False
    for index, passage in enumerate(body):
        above = body[index - 1] if index else None
        below = body[index + 1] if index + 1 < len(body) else None
        under_header = under_header if passage.tight else _is_bare_header(body[index : index + 3])
        if passage.opening:
            rule_number = passage.opening.ordinal
        elif passage.role is Role.HEADING:
            pass
        elif (
            rows[index] or under_header or (passage.tight and row_follows[index] and above and above.role is Role.ITEM)
        ):
            passage.role = Role.ITEM
        elif _is_heading(body[index : index + 5], above, in_list, rule_number):
            passage.role = Role.HEADING
        elif _is_item(passage, above, below, in_list):
            passage.role = Role.ITEM
        in_list = _list_is_open(passage)


def _row_follows(body: Sequence[Passage], rows: Sequence[bool]) -> list[bool]:
    """For each passage, whether a row or bullet comes before the next blank line."""
    follows = [False] * len(body)
    for index in reversed(range(len(body) - 1)):
        below = body[index + 1]
        is_marked = rows[index + 1] or shapes.has_bullet(below.lines[0].text)
        follows[index] = below.tight and not below.opening and (is_marked or follows[index + 1])
    return follows


def _is_bare_header(ahead: Sequence[Passage]) -> bool:
    """Whether it tops a table whose tabs have become single spaces, so that a long row reads like a sentence."""
    words = ahead[0].text.split()
    if len(ahead) < 3 or not all(row.tight and not row.opening for row in ahead[1:]) or ahead[0].opening:
        return False
    return len(words) > 4 and shapes.in_title_case(" ".join(words[:3])) and not shapes.is_closed(ahead[0].text)


def _list_is_open(passage: Passage) -> bool:
    """Whether an item with no mark of its own may come next."""
    if passage.role is Role.ITEM:
        return not passage.is_grid_row
    if passage.opening and shapes.in_capitals(passage.text) and _LISTS_PLACES.search(passage.text):
        return True
    return shapes.leads_in(passage.text) and not introduces_wording(passage.text)


def _is_heading(ahead: Sequence[Passage], above: Passage | None, in_list: bool, rule_number: int | None) -> bool:
    """`ahead` is the passage in question and the next few."""
    passage, text = ahead[0], ahead[0].text
    if len(text) > shapes.LONGEST_HEADING or shapes.has_bullet(passage.lines[0].text):
        return False
    if passage.tight:
        return bool(above and above.role is Role.HEADING and _heads_columns(ahead))
    if text.endswith((":", ";", ",")) or text.startswith(('"', "(")):
        return False
    if passage.marked_as_heading or _is_heading_in_capitals(text, in_list):
        return True
    if len(ahead) == 1 or not _is_display_line(text):
        return False
    # An item that ends in a full stop closes its list.
    could_be_item = in_list and not (above and above.text.endswith("."))
    return _heads_next(ahead, in_list, could_be_item, rule_number)


def _is_display_line(text: str) -> bool:
    is_open = not text.endswith(".") and not _MILEPOST.search(text)
    return is_open and shapes.in_title_case(text) and not shapes.has_verb(text)


def _heads_next(ahead: Sequence[Passage], in_list: bool, could_be_item: bool, rule_number: int | None) -> bool:
    """Whether a line of capitalised words heads what follows, rather than naming a place in a list."""
    text, below = ahead[0].text, ahead[1]
    if below.opening:
        # A heading brings a new subject; a last item stands between two rules of one number.
        return not (could_be_item and below.opening.ordinal == rule_number)
    if below.tight and not shapes.has_verb(below.text):
        return not in_list and _heads_columns(ahead)
    if below.is_grid_row or shapes.is_enumerated(below.text):
        return True
    if below.text.startswith(("-", "—")) or text[-1].isdigit():
        return False
    if in_list:
        return " " in text and len(below.text) > 2 * _SHORT_ITEM and _is_sentence(below.text)
    return not _is_display_line(below.text) or any(each.opening or each.is_row for each in ahead[2:3])


def _is_heading_in_capitals(text: str, in_list: bool) -> bool:
    if shapes.major_heading(text) and not text.endswith("."):
        return ":" not in text or len(text) < _SHORT_ITEM
    if not shapes.in_capitals(text) or (text.endswith(".") and shapes.has_verb(text)):
        return False
    # "XK 410, YK 412" is a list of classes.
    return bool(re.search(r"[A-Z]{4}", text)) and not (in_list and re.search(r"\d", text))


def _heads_columns(ahead: Sequence[Passage]) -> bool:
    """Whether these are a few words stacked over a table: "Not Over", "MPH", a blank line, and then rows."""
    for index, passage in enumerate(ahead):
        if index and not passage.tight:
            return passage.is_row
        if passage.is_row or not shapes.in_title_case(passage.text) or shapes.is_closed(passage.text):
            return False
    return False


def _is_sentence(text: str) -> bool:
    return bool(shapes.has_verb(text) or _CURT_ORDER.search(text)) and text.rstrip("\"')").endswith((".", ":"))


def _is_item(passage: Passage, above: Passage | None, below: Passage | None, in_list: bool) -> bool:
    text = passage.text
    touches = passage.tight or bool(below and below.tight and not below.opening)
    if shapes.has_bullet(passage.lines[0].text):
        return True
    if shapes.is_remark(text):
        return False
    if shapes.leads_in(text):
        # OCR reads the semicolon that ends an item as a colon.
        in_series = _ends_series(text, above) or (in_list and shapes.is_labelled(text))
        return in_series and not touches and not shapes.has_verb(text) and len(text) <= _SHORT_ITEM
    if shapes.is_enumerated(text):
        return in_list or touches
    if touches:
        return not _is_sentence(text) or shapes.is_labelled(text) or _ends_series(text, above)
    return _is_spaced_item(text, above) if in_list else _is_stray_item(text, above)


def _is_spaced_item(text: str, above: Passage | None) -> bool:
    """Whether a line between blank lines, in an open list, is one of its items."""
    if shapes.is_labelled(text):
        # "YARD ENGINE—Includes ..." is a definition.
        is_definition = text.split()[0].isupper() and shapes.has_verb(text)
        return not is_definition and (len(text) <= _LONGEST_ITEM or " -" in text[:_SHORT_ITEM])
    if text.startswith('"') or shapes.is_footnote(text):
        return False
    if text.endswith((";", ",")) or _ends_series(text, above):
        return True
    if len(text) <= _SHORT_ITEM // 2 and not shapes.is_closed(text):
        return True
    after_row = above is not None and above.role is Role.ITEM and above.is_row
    return not shapes.has_verb(text) and len(text) <= (_SHORT_ITEM // 2 if after_row else 2 * _SHORT_ITEM)


def _is_stray_item(text: str, above: Passage | None) -> bool:
    """A lone "Alkali —Eastward;" needs no lead-in, and a table's last row can lose its cell marks."""
    is_fragment = len(text) <= _SHORT_ITEM and not shapes.has_verb(text)
    if is_fragment and (text.endswith((",", ";")) or _MILEPOST.match(text)):
        return True
    if not shapes.is_labelled(text) or len(text) > _LONGEST_ITEM:
        return False
    after_row = above is not None and above.role is Role.ITEM and not shapes.has_verb(text)
    is_legend = len(text) <= _SHORT_ITEM // 2 and not shapes.is_closed(text)
    return after_row or is_legend or text.endswith(";") or text[0] in "-—"


def _ends_series(text: str, above: Passage | None) -> bool:
    """Whether it is the last of several items that semicolons part."""
    if above is None or above.role is not Role.ITEM or not above.text.endswith(";"):
        return False
    return not re.search(r"\b(?:must|will|shall)\b", text) or shapes.is_labelled(text)
