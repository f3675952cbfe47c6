"""A book's records as triples, one module for each part of the vocabulary."""
