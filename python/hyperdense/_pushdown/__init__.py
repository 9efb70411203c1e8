"""Solves a table of order lines inside DuckDB or Spark, and fetches only the rows that matter.

`lines` reads the table, `ranking` ranks its vertices, `rounds` shrinks it for a bracket of prices, `prices` finds the
bracket, `kernel` hands what is left to the solver, and `search` runs them in turn.
"""

from .questions import ask_in_database, is_in_database

__all__ = ["ask_in_database", "is_in_database"]
