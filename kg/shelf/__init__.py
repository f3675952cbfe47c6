"""A library on disk.

    corrections.toml        the user's corrections, which may be edited by hand
    generations/000007-3fa2c1d9/
        manifest.json       the format version, the settings and the list of books
        books/ID/           the original, its extracted lines, its digest, passages and vectors
        graph/, words/      the RDF store and the BM25 index

A generation never changes. A write drafts the next one, sharing files by hard links, and renames it into place.
"""

from kg.shelf.manifest import DEFAULT_BASE, Entry
from kg.shelf.report import FileReport, Progress, Report
from kg.shelf.shelf import Shelf
from kg.shelf.snapshot import Snapshot

__all__ = ["DEFAULT_BASE", "Entry", "FileReport", "Progress", "Report", "Shelf", "Snapshot"]
