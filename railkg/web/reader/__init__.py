"""The reader: pages for people. `routes` reads requests; the other modules are jobs that the workers run."""
