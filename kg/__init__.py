"""Records to triples, entity resolution, inference, the library on disk, the search index, export."""
