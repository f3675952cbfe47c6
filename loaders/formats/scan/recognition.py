"""Show Tesseract a page's runs as clean lines of one size, and put the words that it reads back in their places."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage  # type: ignore[import-untyped]

from loaders.formats.layout.page import ASCENT, Word
from loaders.formats.scan import tesseract
from loaders.formats.scan.misreadings import is_speck, mend
from loaders.formats.scan.runs import Run
from loaders.formats.scan.straightening import Greys

# In pixels, as shown to Tesseract.
_CAP_HEIGHT = 32
_LINE_HEIGHT = 76
_BASELINE = 54
_MARGIN = 40
_GAPS = (48, 130)
_WIDER_SPACE = 11
_PROOF_WIDTH = 2400
_WIDEST_PROOF = 20_000

_LINES_A_PROOF = 300
_LONG_RUN = 15  # marks

_X_HEIGHT = 0.48  # ems
_RISES = re.compile(r"[A-Z0-9bdfhikl(/&]")
_LEAST_CONFIDENCE_ALONE = 15


class Recognised(NamedTuple):
    words: list[Word]  # in pixels
    confidence: float  # the mean, out of 100


class _Slot(NamedTuple):
    """Where a run is shown."""

    order: int
    run: Run
    picture: Image.Image
    rise: int  # of the picture's top above the baseline
    line: int = 0
    left: int = 0

    @property
    def right(self) -> int:
        return self.left + self.picture.width


def recognise(runs: Sequence[Run], greys: Greys, labels: NDArray[np.int32]) -> Recognised:
    body_ascent = float(np.median([run.ascent for run in runs if len(run.marks) > _LONG_RUN] or [0]))
    unread = [_Slot(index, run, *_picture(run, body_ascent, greys, labels)) for index, run in enumerate(runs)]
    read: dict[int, tuple[_Slot, list[tesseract.Reading]]] = {}
    # Neighbouring cells "1" and "2" are sometimes read as "12", or one is skipped; those are shown again, apart.
    for gap in _GAPS:
        for _, proof in groupby(_set_in_lines(unread, gap), key=lambda slot: slot.line // _LINES_A_PROOF):
            slots = list(proof)
            read |= {slot.order: (slot, found) for slot, found in _by_slot(tesseract.read_words(_draw(slots)), slots)}
        unread = [slot for slot in unread if slot.order not in read]
    words: list[Word] = []
    for _, (slot, readings) in sorted(read.items()):
        found = [reading for reading in readings if not is_speck(reading.text)]
        if found and (len(slot.run.marks) > 1 or found[0].confidence > _LEAST_CONFIDENCE_ALONE):
            words += _place(slot, found, words[-1].size if words else None)
    confidences = [reading.confidence for _, readings in read.values() for reading in readings]
    return Recognised(words, float(np.mean(confidences)) if confidences else 0)


def _set_in_lines(slots: Sequence[_Slot], gap: int) -> Iterator[_Slot]:
    """Short runs share a line: Tesseract tells a lone "5" from "S" far better beside others."""
    line, left = 0, _MARGIN
    for slot in slots:
        if left > _MARGIN and left + slot.picture.width > _PROOF_WIDTH:
            line, left = line + 1, _MARGIN
        yield slot._replace(line=line, left=left)
        left += slot.picture.width + gap


def _has_no_tall_letter(run: Run, body_ascent: float) -> bool:
    """Whether it is a word like "cars", whose squat letters would be read as capitals if enlarged to their height."""
    shapes = [mark.width / mark.height for mark in run.marks]
    return 0.6 * body_ascent < run.ascent < 0.82 * body_ascent and float(np.median(shapes)) > 0.78


def _picture(run: Run, body_ascent: float, greys: Greys, labels: NDArray[np.int32]) -> tuple[Image.Image, int]:
    """The run's own ink with wider spaces, as Tesseract closes up narrow ones; and its rise above the baseline."""
    scale = min(_CAP_HEIGHT / (body_ascent if _has_no_tall_letter(run, body_ascent) else run.ascent), 4)
    left, top, right, bottom = run.box
    left, top = max(left - 1, 0), max(top - 1, 0)
    window = np.s_[top : bottom + 1, left : right + 1]
    own = ndimage.maximum_filter(np.isin(labels[window], [mark.label for mark in run.marks]), 3)
    ink = np.where(own, greys[window], 255).astype(np.uint8)
    spaces = np.repeat(np.array(run.spaces(), int) - left, round(_WIDER_SPACE / scale))
    picture = Image.fromarray(np.insert(ink, spaces, 255, axis=1))
    size = (min(round(picture.width * scale) + 1, _WIDEST_PROOF), round(picture.height * scale) + 1)
    return picture.resize(size, Image.Resampling.BICUBIC), round((run.baseline - top) * scale)


def _draw(slots: Sequence[_Slot]) -> Image.Image:
    first = slots[0].line
    size = (max(slot.right for slot in slots) + _MARGIN, (slots[-1].line - first + 1) * _LINE_HEIGHT)
    proof = Image.new("L", size, 255)
    for slot in slots:
        proof.paste(slot.picture, (slot.left, (slot.line - first) * _LINE_HEIGHT + _BASELINE - slot.rise))
    return proof


def _by_slot(
    readings: Sequence[tesseract.Reading], slots: Sequence[_Slot]
) -> Iterator[tuple[_Slot, list[tesseract.Reading]]]:
    """Each slot's words, leaving out any slot whose word was read as one with its neighbour's."""
    on_line = defaultdict(list)
    for index, slot in enumerate(slots):
        on_line[slot.line - slots[0].line].append(index)
    found = defaultdict(list)
    merged: set[int] = set()
    for reading in readings:
        line = on_line[(reading.top + reading.height // 2) // _LINE_HEIGHT]
        overlaps = {index: _overlap(reading, slots[index]) for index in line}
        covered = [index for index in line if overlaps[index] > min(_CAP_HEIGHT, 0.8 * slots[index].picture.width)]
        if line:
            found[max(line, key=overlaps.__getitem__)].append(reading)
        if len(covered) > 1:
            merged.update(covered)
    # Boxes also stray over a neighbour that was read well, so only one left with no word of its own shows a merger.
    spoilt = {near for index in merged - found.keys() for near in (index - 1, index + 1) if near in merged}
    return ((slots[index], words) for index, words in found.items() if index not in spoilt)


def _overlap(reading: tesseract.Reading, slot: _Slot) -> int:
    return min(reading.left + reading.width, slot.right) - max(reading.left, slot.left)


def _place(slot: _Slot, readings: Sequence[tesseract.Reading], size_before: float | None) -> Iterator[Word]:
    """Tesseract's boxes are rough, so words are fitted into the run: end to end, with a space between."""
    left, _, right, _ = slot.run.box
    has_tall_letter = any(_RISES.search(reading.text) for reading in readings)
    size = slot.run.ascent / ASCENT if has_tall_letter else size_before or slot.run.ascent / _X_HEIGHT
    shrink = (right - left) / slot.picture.width
    starts = sorted(min(max(left + (reading.left - slot.left) * shrink, left), right - 1) for reading in readings)
    starts[0] = left
    ends = [*(start - 0.3 * size for start in starts[1:]), right]
    for text, start, end in zip(mend([reading.text for reading in readings]), starts, ends, strict=True):
        yield Word(text, start, max(end, start + 1), slot.run.baseline, size)
