"""Railroad rule books as a knowledge graph."""
