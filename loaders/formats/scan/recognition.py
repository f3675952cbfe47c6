"""Show Tesseract a page's runs as clean lines of one size, and put the words that it reads back in their places."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from loaders.formats.layout.page import ASCENT, Word
from loaders.formats.scan import tesseract
from loaders.formats.scan.runs import Run
from loaders.formats.scan.straightening import Greys

# In pixels, as shown to Tesseract.
_CAP_HEIGHT = 32
_LINE_HEIGHT = 76
_BASELINE = 54
_GAP = 40
_PROOF_WIDTH = 2400
_LINES_A_PROOF = 300

_X_HEIGHT = 0.48  # ems
_RISES = re.compile(r"[A-Z0-9bdfhikl(/&]")
_LEAST_CONFIDENCE_ALONE = 15


class Recognised(NamedTuple):
    words: list[Word]  # in pixels
    confidence: float  # the mean, out of 100


class _Slot(NamedTuple):
    """Where a run is shown."""

    run: Run
    line: int
    left: int
    width: int
    scale: float


def recognise(lines: Sequence[Sequence[Run]], greys: Greys, labels: NDArray[np.int32]) -> Recognised:
    words, confidences = [], []
    for _, proof in groupby(_slots(lines), key=lambda slot: slot.line // _LINES_A_PROOF):
        slots = list(proof)
        readings = tesseract.read_words(_draw(slots, greys, labels))
        confidences += [reading.confidence for reading in readings]
        for slot, found in _by_slot(readings, slots):
            if len(found) > 1 or found[0].confidence > _LEAST_CONFIDENCE_ALONE or len(slot.run.marks) > 1:
                words += _place(slot, found)
    return Recognised(words, float(np.mean(confidences)) if confidences else 0)


def _slots(lines: Sequence[Sequence[Run]]) -> Iterator[_Slot]:
    """Short runs share a line: Tesseract tells a lone "5" from "S" far better beside others."""
    line, left = 0, _GAP
    for runs in lines:
        for run in runs:
            # A run with no tall letter, such as "cars", is no smaller than its neighbours.
            ascent = max(run.ascent, min(1.45 * run.ascent, float(np.median([other.ascent for other in runs]))))
            scale = min(_CAP_HEIGHT / ascent, 4)
            box = run.box
            width = min(int((box[2] - box[0]) * scale) + 1, 4 * _PROOF_WIDTH)
            if left > _GAP and left + width > _PROOF_WIDTH:
                line, left = line + 1, _GAP
            yield _Slot(run, line, left, width, width / (box[2] - box[0]))
            left += width + _GAP


def _draw(slots: Sequence[_Slot], greys: Greys, labels: NDArray[np.int32]) -> Image.Image:
    first = slots[0].line
    size = (max(slot.left + slot.width for slot in slots) + _GAP, (slots[-1].line - first + 1) * _LINE_HEIGHT)
    proof = Image.new("L", size, 255)
    for slot in slots:
        left, top, right, bottom = slot.run.box
        left, top = max(left - 1, 0), max(top - 1, 0)
        window = np.s_[top : bottom + 1, left : right + 1]
        own = ndimage.maximum_filter(np.isin(labels[window], [mark.label for mark in slot.run.marks]), 3)
        piece = Image.fromarray(np.where(own, greys[window], 255).astype(np.uint8))
        piece = piece.resize([max(round(side * slot.scale), 1) for side in piece.size], Image.Resampling.BICUBIC)
        rise = round((slot.run.baseline - top) * slot.scale)
        proof.paste(piece, (slot.left, (slot.line - first) * _LINE_HEIGHT + _BASELINE - rise))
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
            return min(word.left + word.width, slot.left + slot.width) - max(word.left, slot.left)

        if candidates := on_line.get((reading.top + reading.height // 2) // _LINE_HEIGHT):
            found[max(candidates, key=overlap)].append(reading)
    return ((slots[index], readings) for index, readings in found.items())


def _place(slot: _Slot, readings: Sequence[tesseract.Reading]) -> Iterator[Word]:
    """Tesseract's boxes are rough, so words are fitted into the run: end to end, with a space between."""
    left, _, right, _ = slot.run.box
    has_tall_letter = any(_RISES.search(reading.text) for reading in readings)
    size = slot.run.ascent / (ASCENT if has_tall_letter else _X_HEIGHT)
    starts = sorted(min(max(left + (reading.left - slot.left) / slot.scale, left), right - 1) for reading in readings)
    starts[0] = left
    ends = [*(start - 0.3 * size for start in starts[1:]), right]
    for reading, start, end in zip(readings, starts, ends, strict=True):
        yield Word(reading.text, start, max(end, start + 1), slot.run.baseline, size)
