"""SPARQL execution, retrieval, reading a question, answering it, comparing books."""
