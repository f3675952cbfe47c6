"""Railroad rule books as a knowledge graph. `Library` is the only public name."""

from railkg.library import Library

__all__ = ["Library"]
