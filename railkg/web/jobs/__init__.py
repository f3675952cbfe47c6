"""What the workers do. Nothing here imports FastAPI, so that a worker starts quickly and stays small."""
