"""From pictures of pages to placed words."""

import os
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import numpy as np
from PIL import Image

from loaders.formats.layout.page import ASCENT, Page, Ruling, Word
from loaders.formats.scan import tesseract
from loaders.formats.scan.marks import Mark, erase_rules, find_leaders, find_marks, letter_height
from loaders.formats.scan.misreadings import lost_spaces
from loaders.formats.scan.recognition import recognise
from loaders.formats.scan.runs import Run, find_runs, join_close
from loaders.formats.scan.sheet import Sheet
from loaders.formats.scan.straightening import INK, level, whiten

_MOST_AT_ONCE = 4
_NOMINAL_LENGTH = 792  # points; a picture seldom says truly how large its page was
_LEGIBLE = 60  # Tesseract's mean confidence, out of 100
_NOISE = 35
_SAME_SIZE = 0.1
_LEADER = "....."
_SPLIT_DECIMAL = re.compile(r"\d [.,]\d")


def read_sheets(sheets: Iterable[Sheet]) -> list[Page]:
    """Read several pages at a time, holding only those in memory."""
    tesseract.require()
    at_once = min(os.cpu_count() or 1, _MOST_AT_ONCE)
    pages = []
    with ThreadPoolExecutor(at_once) as pool:
        pending: deque[Future[Page]] = deque()
        for sheet in sheets:
            pending.append(pool.submit(_read_sheet, sheet))
            if len(pending) > at_once:
                pages.append(pending.popleft().result())
        pages += [page.result() for page in pending]
    return _with_even_sizes(_with_lost_spaces(pages))


def _read_sheet(sheet: Sheet) -> Page:
    """Try the page upright and then, if that reads badly, turned each way: wide tables are printed sideways."""
    image = whiten(sheet.image)
    attempts = []
    for degrees in (0, 270, 90, 180):
        page, confidence = _read_upright(sheet.number, level(image.rotate(degrees, expand=True)))
        if confidence >= _LEGIBLE:
            return page
        attempts.append((confidence, page))
    confidence, page = max(attempts, key=lambda attempt: attempt[0])
    return page if confidence > _NOISE else replace(page, words=[])


def _read_upright(number: int, image: Image.Image) -> tuple[Page, float]:
    greys, scale = np.array(image), _NOMINAL_LENGTH / max(image.size)
    blank = Page(number, image.width * scale, image.height * scale, [])
    letter = letter_height(find_marks(greys < INK)[1])
    if not letter:
        return blank, _LEGIBLE
    horizontals, verticals = erase_rules(greys, letter)
    labels, marks = find_marks(greys < INK)
    leaders = find_leaders(marks, letter)
    dots = {dot for leader in leaders for dot in leader}
    runs, strays = find_runs([mark for mark in marks if mark not in dots], greys.shape, letter)
    words, confidence = recognise(join_close(runs), greys, labels)
    words = [*_with_leaders(_with_whole_decimals(words), leaders, letter), *_dittos(strays, runs, letter)]

    def in_points(rules: Sequence[Ruling]) -> list[Ruling]:
        return [Ruling(*(length * scale for length in rule)) for rule in rules]

    words = [Word(w.text, w.left * scale, w.right * scale, w.baseline * scale, w.size * scale) for w in words]
    return replace(blank, words=words, horizontals=in_points(horizontals), verticals=in_points(verticals)), confidence


def _with_whole_decimals(words: Sequence[Word]) -> list[Word]:
    """The wide margin of a "1" can pass for a space: "241 .63"."""
    joined: list[Word] = []
    for word in words:
        last = joined[-1] if joined else None
        if (
            last
            and _SPLIT_DECIMAL.fullmatch(f"{last.text[-1]} {word.text[:2]}")
            and 0 < word.left - last.right < word.size
        ):
            joined[-1] = last._replace(text=last.text + word.text, right=word.right)
        else:
            joined.append(word)
    return joined


def _with_leaders(words: Sequence[Word], leaders: Sequence[Sequence[Mark]], letter: float) -> list[Word]:
    """Put each leader back at the end of the word that it follows."""
    words = list(words)
    for first, *_, last in leaders:
        before = [
            index
            for index, word in enumerate(words)
            if abs(word.baseline - first.bottom) < letter / 2 and -letter < first.left - word.right < 2 * letter
        ]
        if before:
            index = max(before, key=lambda index: words[index].right)
            words[index] = words[index]._replace(text=words[index].text + _LEADER, right=last.right)
    return words


def _dittos(strays: Sequence[Mark], runs: Sequence[Run], letter: float) -> Iterator[Word]:
    """Two small upright strokes side by side, on a line with other type."""
    strokes = [mark for mark in strays if mark.height > max(1.3 * mark.width, 0.25 * letter)]
    for one, other in pairwise(sorted(strokes, key=lambda mark: (mark.top // round(letter), mark.left))):
        if 0 <= other.left - one.right < 0.4 * letter and abs(one.top - other.top) <= 2:
            beside = min(runs, key=lambda run: abs(run.baseline - run.ascent - one.top), default=None)
            if beside and beside.baseline - 1.3 * beside.ascent < one.top < beside.baseline:
                yield Word('"', one.left, other.right, beside.baseline, beside.ascent / ASCENT)


def _with_lost_spaces(pages: Sequence[Page]) -> list[Page]:
    parted = lost_spaces([word.text for page in pages for word in page.words])
    return [
        replace(page, words=[word._replace(text=parted.get(word.text, word.text)) for word in page.words])
        for page in pages
    ]


def _with_even_sizes(pages: Sequence[Page]) -> list[Page]:
    """A measured size is a pixel out either way; give each word the commonest size that is near its own."""
    common = [size for size, _ in Counter(word.size for page in pages for word in page.words).most_common()]
    kept: list[float] = []
    evened = {}
    for size in common:
        evened[size] = next((other for other in kept if abs(size / other - 1) < _SAME_SIZE), size)
        if evened[size] == size:
            kept.append(size)
    return [replace(page, words=[word._replace(size=evened[word.size]) for word in page.words]) for page in pages]
