"""Join printed lines into paragraphs."""

import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from loaders.formats.layout.galley import Line
from loaders.formats.layout.page import clusters
from loaders.formats.layout.spelling import Spelling
from loaders.formats.passages import Passage, Printed

# In ems.
_USUAL_LEADING = 1.2
_EXTRA_LEAD = 0.14
_INDENT = 0.7
_SPACE_AND_SLACK = 1.2

_BULLET = re.compile(r"[•·▪◦●\uf0b7] ?|- ")
_LEADER_ROW = re.compile(r"\.{4} ?[^.]{1,40}\.?$")
_SENTENCE_ENDS = (".", ":", "?", "!", '."', ".”", ".)")
_RULE_OPENING = re.compile(r"(?:RULE|Rule) \S{1,8}\.|\S{1,6} ?\(\w\)\.")


def usual_leading(lines: Iterable[Line]) -> float:
    """The distance between the lines of a paragraph, in ems."""
    pitches = [line.pitch for line in lines if line.pitch and len(line.cells) == 1 and line.whole.text[0].islower()]
    commonest = max(clusters(pitches, _EXTRA_LEAD), key=len, default=[_USUAL_LEADING])
    return median(commonest)


def read_paragraphs(lines: Sequence[Line], leading: float, spelling: Spelling) -> Iterator[Passage]:
    passage: Passage = []
    paragraph: list[Line] = []
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        paragraph.append(line)
        if following and _wraps(paragraph, following, leading):
            continue
        text = spelling.join(["\t".join(cell.text for cell in part.cells) for part in paragraph])
        bullet = _BULLET.match(text)
        passage.append(Printed(f"- {text[bullet.end() :]}" if bullet else text, paragraph[0].page))
        paragraph = []
        if not (following and _same_list(passage[-1].text, following, leading)):
            yield passage
            passage = []


def _is_set_close(line: Line, leading: float) -> bool:
    return line.pitch is not None and line.pitch < leading + _EXTRA_LEAD


def _wraps(paragraph: Sequence[Line], following: Line, leading: float) -> bool:
    """Whether the paragraph goes on. One that a page break splits stays in two, so that each half cites its page."""
    last = paragraph[-1]
    text, size = last.whole.text, last.whole.size
    opening = following.whole.text
    if following.page != last.page or (following.pitch is not None and not _is_set_close(following, leading)):
        return False
    if paragraph[0].is_piped:
        return not (text.endswith("|") and opening.startswith("|"))
    if _BULLET.match(opening) or following.is_piped or not _same_type(last, following):
        return False
    room = last.measure - last.whole.right
    if room > following.whole.words[0].right - following.whole.left + _SPACE_AND_SLACK * size:
        is_broken = text.endswith("-") and text[-2:-1].isalpha()
        return is_broken or (opening[0].islower() and not text.endswith(_SENTENCE_ENDS))
    if _LEADER_ROW.search(text[-50:]) and not opening[0].islower():
        return False
    if not text.endswith(_SENTENCE_ENDS):
        return True
    indented = following.whole.left - last.whole.left > _INDENT * size
    outdented = last.whole.left - following.whole.left > _INDENT * size
    return not (_RULE_OPENING.match(opening) or ((indented or outdented) and len(paragraph) > 1))


def _same_type(last: Line, following: Line) -> bool:
    is_heading = all(word.bold for word in last.whole.words) and not any(word.bold for word in following.whole.words)
    reads_on = following.whole.text[0].islower()
    return reads_on or (abs(following.whole.size / last.whole.size - 1) < 0.2 and not is_heading)


def _same_list(text: str, following: Line, leading: float) -> bool:
    opening = following.whole.text
    return (
        (text.startswith("|") and opening.startswith("|"))
        or (text.startswith("- ") and bool(_BULLET.match(opening)))
        or (_is_set_close(following, leading) and "...." in text and "...." in opening)
    )
