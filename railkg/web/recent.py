"""Recent results, kept so that a query that many visitors send is run once for each state of the library."""

import re
from collections import OrderedDict
from collections.abc import Hashable
from pathlib import Path

from kg.shelf import Shelf
from railkg.web.messages import Document

# RAND, NOW, UUID and STRUUID. The same letters in a string only cost that query the cache.
_UNREPEATABLE = re.compile(r"(?:rand|now|uuid)\s*+[(#]", re.IGNORECASE)
_ENTRY_OVERHEAD = 1024
_LARGEST_SHARE = 1 / 16  # so that one download does not push out everything else


class RecentResults:
    def __init__(self, library_path: Path, megabytes: float) -> None:
        self._shelf = Shelf(library_path)
        self._capacity = megabytes * (1 << 20)
        self._size = 0
        self._entries: OrderedDict[Hashable, tuple[Document, int]] = OrderedDict()

    def key(self, query: str, *details: Hashable) -> Hashable | None:
        """None for a result that must not be kept. Take it before the query runs, so that it is never the newer."""
        if not self._capacity or _UNREPEATABLE.search(query):
            return None
        return self._shelf.generation(), query, details

    def get(self, key: Hashable | None) -> Document | None:
        if key not in self._entries:
            return None
        self._entries.move_to_end(key)
        return self._entries[key][0]

    def keep(self, key: Hashable | None, document: Document) -> Document:
        size = len(document.content) + len(repr(key)) + _ENTRY_OVERHEAD
        if key is not None and key not in self._entries and size <= self._capacity * _LARGEST_SHARE:
            self._entries[key] = document, size
            self._size += size
            while self._size > self._capacity:
                self._size -= self._entries.popitem(last=False)[1][1]
        return document
