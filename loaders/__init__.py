"""Bytes to typed, frozen records, each with its source lines. Knows no RDF and no store."""
