"""Make a picture of a page dark on white, with its lines level."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter, ImageOps

Greys = NDArray[np.uint8]

INK = 175  # darker than this is ink, once the paper is white

_PAPER_PATCH = 24  # pixels
_MOST_SKEW = 5.0  # degrees
_LEAST_SKEW = 0.03
_INK_SAMPLE = 60_000


def whiten(image: Image.Image) -> Image.Image:
    """Take out the paper's tint and the shadow of the binding, and turn a microfilm negative positive."""
    image = ImageOps.autocontrast(image, cutoff=(0.05, 0)) if np.asarray(image).std() > 4 else image
    if np.median(np.asarray(image)) < 100:
        image = ImageOps.invert(image)
    paper = image.reduce(_PAPER_PATCH).filter(ImageFilter.MaxFilter(5)).resize(image.size, Image.Resampling.BILINEAR)
    evened = np.asarray(image, np.float32) * 255 / np.maximum(np.asarray(paper), 64)
    return Image.fromarray(evened.clip(0, 255).astype(np.uint8))


def level(image: Image.Image) -> Image.Image:
    """Turn the page to the angle at which its ink falls most sharply into rows."""
    ys, xs = np.nonzero(np.asarray(image) < INK)
    if not len(ys):
        return image
    chosen = np.random.default_rng(0).integers(len(ys), size=_INK_SAMPLE)
    ys, xs = ys[chosen], xs[chosen]

    def sharpness(degrees: float) -> float:
        rows = np.round(ys - xs * np.tan(np.radians(degrees))).astype(int)
        return float(np.square(np.bincount(rows - rows.min()), dtype=float).sum())

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW, 0.1), key=sharpness)
    skew = float(max(np.arange(rough - 0.1, rough + 0.1, 0.02), key=sharpness))
    return image if abs(skew) < _LEAST_SKEW else image.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255)
