"""What share of a text book's facts are still read once it has been typeset in two columns, and once that is scanned.

    RAILKG_CORPUS=books ./run benchmark formats [--book NAME] [--setting ruled] [--no-scan]

Exits with 1 if a text PDF yields under 90%, or a scan under 70%. A scan takes a few minutes a book.
"""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.typesetting import scanned, with_chromium, with_reportlab
from loaders.formats import read_source
from loaders.reading import read_book

SETTINGS: dict[str, Callable[[str], bytes]] = {
    "ruled": partial(with_reportlab, ruled=True),
    "unruled": partial(with_reportlab, ruled=False),
    "browser-ruled": partial(with_chromium, ruled=True),
    "browser-unruled": partial(with_chromium, ruled=False),
}
TARGETS = {"text PDF": 0.9, "scan": 0.7}


def facts_in(name: str, content: bytes) -> Counter[tuple[object, ...]]:
    """What each fact says, leaving out where it was printed."""
    return Counter(
        (fact.kind, fact.value, fact.unit, fact.places, fact.mileposts, fact.engines, fact.direction)
        for fact in read_book(read_source(name, content)).facts
    )


def measure(book: Path, setting: str, *, scan: bool) -> bool:
    """Print a row for each form of the book, and say whether all reach their targets."""
    expected = facts_in(book.name, book.read_bytes())
    forms = {"text PDF": SETTINGS[setting](book.read_text(encoding="utf-8"))}
    if scan:
        forms["scan"] = scanned(forms["text PDF"])
    reached = True
    for form, content in forms.items():
        found = facts_in("book.pdf", content)
        share = (expected & found).total() / expected.total()
        reached &= share >= TARGETS[form]
        figures = f"{expected.total():>6} {share:>7.1%} {TARGETS[form]:>7.0%} {(found - expected).total():>7}"
        print(f"{book.stem[:22]:<22} {setting:<16} {form:<9} {figures}", flush=True)
    return reached


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--book", default="", help="only books whose file names begin so (default: all)")
    parser.add_argument("--setting", choices=SETTINGS, action="append", help="default: ruled; browsers need chromium")
    parser.add_argument("--no-scan", action="store_true", help="leave out the scans, which need Tesseract")
    options = parser.parse_args()
    corpus = os.environ.get("RAILKG_CORPUS")
    books = sorted(Path(corpus).glob(f"{options.book}*.txt")) if corpus else []
    if not books:
        parser.error("no books found; set RAILKG_CORPUS to the folder of real books")
    print(f"{'book':<22} {'setting':<16} {'form':<9} {'facts':>6} {'yield':>7} {'target':>7} {'others':>7}")
    settings = options.setting or ["ruled"]
    reached = [measure(book, setting, scan=not options.no_scan) for book in books for setting in settings]
    return 0 if all(reached) else 1


if __name__ == "__main__":
    sys.exit(main())
