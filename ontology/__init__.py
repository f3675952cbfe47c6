"""The vocabulary as Turtle, its alignments and SHACL shapes, and closed namespaces for Python."""
