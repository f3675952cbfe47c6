"""Run the Tesseract program."""

import io
import os
import re
import shutil
import subprocess
from typing import TYPE_CHECKING, NamedTuple

from loaders.errors import LoadError

if TYPE_CHECKING:
    from PIL.Image import Image

HOW_TO_INSTALL = "which is not installed (on Debian or Ubuntu: apt install tesseract-ocr)"

_PATIENCE = 600  # seconds for one page
_ONE_BLOCK = "6"
_WORD_LEVEL = "5"
_CONTROL = re.compile(r"[\x00-\x1f\x7f]+")


class Reading(NamedTuple):
    """A word, and its box in pixels."""

    text: str
    left: int
    top: int
    width: int
    height: int
    confidence: float


def is_installed() -> bool:
    return shutil.which("tesseract") is not None


def require() -> None:
    if not is_installed():
        raise LoadError(f"it is a scan, and reading one needs Tesseract, {HOW_TO_INSTALL}")


def read_words(image: "Image") -> list[Reading]:
    """The words in a picture of dark lines of type, one under another."""
    picture = io.BytesIO()
    image.save(picture, "PPM")
    command = ["tesseract", "stdin", "stdout", "--dpi", "300", "--psm", _ONE_BLOCK]
    command += ["-c", "tessedit_do_invert=0", "-c", "tessedit_create_tsv=1"]
    # Pages are read side by side, and Tesseract's own threads only get in each other's way.
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            command, input=picture.getvalue(), capture_output=True, env=environment, timeout=_PATIENCE, check=False
        )
    except subprocess.TimeoutExpired as error:
        raise LoadError(f"Tesseract took more than {_PATIENCE} seconds over one page") from error
    except OSError as error:
        raise LoadError(f"Tesseract would not start: {error.strerror}") from error
    if done.returncode:
        complaint = _CONTROL.sub(" ", done.stderr.decode(errors="replace")).strip(" .")[:200]
        raise LoadError(f"Tesseract failed: {complaint or f'exit status {done.returncode}'}")
    rows = (line.split("\t") for line in done.stdout.decode(errors="replace").split("\n"))
    return [
        Reading(row[11].strip(), int(row[6]), int(row[7]), int(row[8]), int(row[9]), float(row[10]))
        for row in rows
        if len(row) == 12 and row[0] == _WORD_LEVEL and row[11].strip()
    ]
