"""The ways of answering. Each takes an inquiry and gives a reply, or None when the question is not of its kind."""
