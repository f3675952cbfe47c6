"""The errors that a user is shown as one line, for this layer and those above it."""

from loaders.errors import LoadError, RailkgError

__all__ = ["LibraryError", "LoadError", "ModelError", "QueryError", "RailkgError"]


class LibraryError(RailkgError):
    """A library that cannot be opened or changed as asked."""


class ModelError(RailkgError):
    """A model that cannot be fetched or run."""


class QueryError(RailkgError):
    """A question or SPARQL query that cannot be run."""
