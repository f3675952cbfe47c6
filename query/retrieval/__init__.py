"""The passages nearest to a question: found by words and by meaning, weighed against its slots, then reranked."""

from query.retrieval.ranking import Hit, retrieve

__all__ = ["Hit", "retrieve"]
