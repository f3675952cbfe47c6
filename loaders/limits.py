"""How large a book may be. Each limit is far above any real book, and is checked before the work that it bounds."""

from typing import NamedTuple

from loaders.errors import LoadError

MEGABYTE = 1_000_000


class Limit(NamedTuple):
    most: int
    unit: str
    remedy: str

    def check(self, amount: int, subject: str = "it") -> None:
        """Refuse an amount past the limit."""
        if amount > self.most:
            raise self.refusal(subject)

    def refusal(self, subject: str = "it") -> LoadError:
        return LoadError(f"{subject} is over the limit of {self.most:,} {self.unit}; {self.remedy}")


_SPLIT = "split it into smaller files"

FILE_SIZE = Limit(500 * MEGABYTE, "bytes", _SPLIT)
TEXT_SIZE = Limit(20 * MEGABYTE, "bytes of text", _SPLIT)
UNPACKED_SIZE = Limit(100 * MEGABYTE, "bytes when unpacked", _SPLIT)
LINE_COUNT = Limit(200_000, "lines", _SPLIT)
LINE_LENGTH = Limit(20_000, "characters", "break it into paragraphs")
TABLE_WIDTH = Limit(200, "columns", "split the table")
TABLE_CELLS = Limit(1_000_000, "table cells", _SPLIT)
PAGE_COUNT = Limit(2_000, "pages", _SPLIT)
PAGE_MARKS = Limit(100_000, "characters and marks on a page", "leave out maps and pictures")
IMAGE_SIZE = Limit(80_000_000, "pixels", "scan it at 300 dpi")
