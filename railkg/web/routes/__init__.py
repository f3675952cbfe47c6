"""The routes. Each reads a request and hands a job to a worker."""
