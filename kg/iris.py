"""Readable IRIs, the same on every rebuild."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_LONGEST_SLUG = 60


@lru_cache(maxsize=4096)
def slug(text: str) -> str:
    """Lower-case words joined by hyphens. A long text is cut, and a short hash keeps it apart from its like."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    words = "-".join(re.findall(r"[a-z0-9]+", plain))
    if words and len(words) <= _LONGEST_SLUG:
        return words
    mark = hashlib.sha256((words or text).encode(errors="replace")).hexdigest()[:6]
    return f"{words[:_LONGEST_SLUG].rstrip('-')}-{mark}".lstrip("-")


@dataclass(frozen=True, slots=True)
class BookIris:
    """The IRIs of one book's resources, and of the shared ones that it points to."""

    base: str
    book_id: str
    railroad_name: str | None

    @property
    def book(self) -> str:
        return f"{self.base}book/{self.book_id}"

    def of(self, kind: str, key: str) -> str:
        return f"{self.book}/{kind}/{key}"

    @property
    def railroad(self) -> str:
        # Books that name no railroad share nothing with each other.
        return f"{self.base}railroad/{slug(self.railroad_name or f'of {self.book_id}')}"

    def division(self, name: str) -> str:
        return f"{self.railroad}/division/{slug(name)}"

    def base_rule(self, series: str, number_key: str) -> str:
        return f"{self.railroad}/rule/{slug(series)}/{slug(number_key)}"
