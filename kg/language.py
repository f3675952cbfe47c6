"""The loaders' knowledge of railroad language, for the layers above, which read questions in the same words."""

from loaders.knowledge import load as knowledge
from loaders.phrases import NUMBER, number, sentences
from loaders.structure.numbering import normalise as rule_key

__all__ = ["NUMBER", "knowledge", "number", "rule_key", "sentences"]
