"""Read-only SPARQL, on a library or on an outside endpoint."""

from query.sparql.engine import Dataset, run
from query.sparql.guard import QueryLimits
from query.sparql.remote import run_remote
from query.sparql.result import Result
from query.sparql.spreadsheet import spreadsheet_csv

__all__ = ["Dataset", "QueryLimits", "Result", "run", "run_remote", "spreadsheet_csv"]
