"""Rejoins the sentences that a page break, a column break or a stray blank line has split."""

from collections.abc import Sequence

from loaders.cleaning import join_lines
from loaders.structure import shapes
from loaders.structure.passages import Passage, Role

_SHORTEST_PROSE = 60


def mend(passages: Sequence[Passage], known_words: frozenset[str]) -> list[Passage]:
    """The passages with each broken one made whole. Furniture that stood within a passage now follows it."""
    mended: list[Passage] = []
    pieces: list[list[Passage]] = []
    over_page = False
    for passage in passages:
        if passage.role in (Role.FURNITURE, Role.SECTION_HEADER):
            over_page = True
            mended.append(passage)
            continue
        if pieces and _carries_on(pieces[-1], passage, over_page):
            pieces[-1].append(passage)
        else:
            pieces.append([passage])
            mended.append(passage)
        over_page = False
    for first, *rest in pieces:
        if rest:
            first.text = join_lines([first.text, *(piece.text for piece in rest)], known_words)
            first.lines += [line for piece in rest for line in piece.lines]
    return mended


def _carries_on(pieces: Sequence[Passage], below: Passage, over_page: bool) -> bool:
    first, above = pieces[0], pieces[-1]
    if first.role is not Role.TEXT or below.role is not Role.TEXT or below.opening:
        return False
    if first.is_grid_row or below.is_row or shapes.has_bullet(below.lines[0].text) or shapes.is_enumerated(below.text):
        return False
    if _starts_mid_sentence(below.text):
        return not above.text.endswith(":") and not (shapes.is_closed(above.text) and first.is_row)
    if shapes.is_closed(above.text) or shapes.leads_in(above.text) or first.is_row or below.tight:
        return False
    is_prose = len(above.text) >= _SHORTEST_PROSE and not shapes.in_capitals(above.text)
    if not is_prose or "...." in above.text or shapes.in_title_case(above.text) or shapes.is_labelled(below.text):
        return False
    is_heading = below.marked_as_heading or shapes.in_capitals(below.text)
    return not is_heading and (shapes.breaks_off(above.text) or (over_page and not above.text.endswith(".")))


def _starts_mid_sentence(text: str) -> bool:
    """A small letter before a capital is a footnote's mark, as in "xNorth side"."""
    return text[:1].islower() and not text[1:2].isupper() and not text[1:2].isdigit()
