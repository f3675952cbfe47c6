"""Finding passages by their words and by their meaning."""

from kg.search.search import Search

__all__ = ["Search"]
