"""The stations and lines of a book, learned from the book alone."""

from loaders.places.gazetteer import Gazetteer
from loaders.places.learning import learn_gazetteer

__all__ = ["Gazetteer", "learn_gazetteer"]
