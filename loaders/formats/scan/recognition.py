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
_GAP = 40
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

    run: Run
    picture: Image.Image
    line: int
    left: int
    top: int

    @property
    def right(self) -> int:
        return self.left + self.picture.width


def recognise(runs: Sequence[Run], greys: Greys, labels: NDArray[np.int32]) -> Recognised:
    words: list[Word] = []
    confidences: list[float] = []
    for _, proof in groupby(_slots(runs, greys, labels), key=lambda slot: slot.line // _LINES_A_PROOF):
        slots = list(proof)
        readings = tesseract.read_words(_draw(slots))
        confidences += [reading.confidence for reading in readings]
        for slot, found in _by_slot(readings, slots):
            found = [reading for reading in found if not is_speck(reading.text)]
            if not found:
                continue
            if len(found) > 1 or found[0].confidence > _LEAST_CONFIDENCE_ALONE or len(slot.run.marks) > 1:
                words += _place(slot, found)
    return Recognised(words, float(np.mean(confidences)) if confidences else 0)


def _slots(runs: Sequence[Run], greys: Greys, labels: NDArray[np.int32]) -> Iterator[_Slot]:
    """Short runs share a line: Tesseract tells a lone "5" from "S" far better beside others."""
    body_ascent = float(np.median([run.ascent for run in runs if len(run.marks) > _LONG_RUN] or [0]))
    line, left = 0, _GAP
    for run in runs:
        scale = min(_CAP_HEIGHT / (body_ascent if _has_no_tall_letter(run, body_ascent) else run.ascent), 4)
        picture, rise = _picture(run, scale, greys, labels)
        if left > _GAP and left + picture.width > _PROOF_WIDTH:
            line, left = line + 1, _GAP
        yield _Slot(run, picture, line, left, _BASELINE - rise)
        left += picture.width + _GAP


def _has_no_tall_letter(run: Run, body_ascent: float) -> bool:
    """Whether it is a word like "cars", whose squat letters would be read as capitals if enlarged to their height."""
    shapes = [mark.width / mark.height for mark in run.marks]
    return 0.6 * body_ascent < run.ascent < 0.82 * body_ascent and float(np.median(shapes)) > 0.78


def _picture(run: Run, scale: float, greys: Greys, labels: NDArray[np.int32]) -> tuple[Image.Image, int]:
    """The run's own ink with wider spaces, as Tesseract closes up narrow ones; and its rise above the baseline."""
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
    size = (max(slot.right for slot in slots) + _GAP, (slots[-1].line - first + 1) * _LINE_HEIGHT)
    proof = Image.new("L", size, 255)
    for slot in slots:
        proof.paste(slot.picture, (slot.left, (slot.line - first) * _LINE_HEIGHT + slot.top))
    return proof


def _by_slot(
    readings: Sequence[tesseract.Reading], slots: Sequence[_Slot]
) -> Iterator[tuple[_Slot, list[tesseract.Reading]]]:
    on_line, found = defaultdict(list), defaultdict(list)
    for index, slot in enumerate(slots):
        on_line[slot.line - slots[0].line].append(index)
    for reading in readings:

        def overlap(index: int, word: tesseract.Reading = reading) -> int:
            slot = slots[index]
            return min(word.left + word.width, slot.right) - max(word.left, slot.left)

        if candidates := on_line.get((reading.top + reading.height // 2) // _LINE_HEIGHT):
            found[max(candidates, key=overlap)].append(reading)
    return ((slots[index], readings) for index, readings in found.items())


def _place(slot: _Slot, readings: Sequence[tesseract.Reading]) -> Iterator[Word]:
    """Tesseract's boxes are rough, so words are fitted into the run: end to end, with a space between."""
    left, _, right, _ = slot.run.box
    has_tall_letter = any(_RISES.search(reading.text) for reading in readings)
    size = slot.run.ascent / (ASCENT if has_tall_letter else _X_HEIGHT)
    shrink = (right - left) / slot.picture.width
    starts = sorted(min(max(left + (reading.left - slot.left) * shrink, left), right - 1) for reading in readings)
    starts[0] = left
    ends = [*(start - 0.3 * size for start in starts[1:]), right]
    for text, start, end in zip(mend([reading.text for reading in readings]), starts, ends, strict=True):
        yield Word(text, start, max(end, start + 1), slot.run.baseline, size)
