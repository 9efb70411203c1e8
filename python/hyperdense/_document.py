"""The module in which pickles of release 0.1 look for these classes."""

from ._result import Record, Result

__all__ = ["Record", "Result"]
