"""The errors that a user is shown as one line, with no traceback."""


class RailkgError(Exception):
    """Something that the user can put right. The message names the cause and, where there is one, the remedy."""


class LoadError(RailkgError):
    """A file that cannot be read as a book."""
