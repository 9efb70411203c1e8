"""What the rounds ask of DuckDB or Spark.

All SQL in this package is made of its own words and numbers. A user's column is chosen by its position, and a
user's values travel as data, in `Engine.upload`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from itertools import count
from typing import Any, Literal, Self
from uuid import uuid4

Frame = Any
"""A lazy table of the engine: a DuckDB relation or a Spark DataFrame."""
Columns = Mapping[str, Sequence[str] | Sequence[int]]
Kind = Literal["integer", "decimal", "float", "text", "nested", "other"]


@dataclass(frozen=True)
class Column:
    """A column of the user's table."""

    heading: str
    kind: Kind
    places: int = 0
    """The decimal places of a decimal."""


@dataclass(frozen=True)
class Table:
    """A temporary table, which stands in SQL as its name."""

    name: str
    rows: int

    def __str__(self) -> str:
        return self.name


class Engine(ABC):
    """Runs SQL beside a user's table. Leaving its `with` block removes all that it has made there."""

    columns: list[Column]
    _numbered: Frame
    """The user's table, in a form whose columns can be chosen by position."""

    def __init__(self, data: Frame) -> None:
        self._data = data
        self._prefix = f"hyperdense_{uuid4().hex}"
        self._numbers = count()
        self._removals: dict[str, ExitStack] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        # If the connection is lost its tables are too, and the first error is the one to show.
        ignored = [Exception] if error else []
        with suppress(*ignored), ExitStack() as removals:
            for removal in self._removals.values():
                removals.push(removal)

    def drop(self, *tables: Table) -> None:
        """Removes tables early, to free their memory."""
        for table in tables:
            self._removals[table.name].close()

    def _new_name(self) -> tuple[str, ExitStack]:
        """A name, and how to remove it. Say that before making the table, since Ctrl-C may come at any moment."""
        name = f"{self._prefix}_{next(self._numbers)}"
        return name, self._removals.setdefault(name, ExitStack())

    def row(self, query: str) -> Sequence[Any]:
        """The only row of a query."""
        (only,) = self.rows(query)
        return only

    def pick(self, positions: Mapping[str, int]) -> Frame:
        """Some of the user's columns under new names."""
        expressions = []
        for name, position in positions.items():
            column = self._column_at(position)
            if self.columns[position].kind == "text":
                column = self.exact_text(column)
            expressions.append(f"{column} as {name}")
        return self.select(self._numbered, expressions)

    @abstractmethod
    def _column_at(self, position: int) -> str:
        """SQL for a column of `_numbered`."""

    @abstractmethod
    def head(self, rows: int) -> Any:
        """The first rows of the user's table, in a form that is read in memory."""

    @abstractmethod
    def exact_text(self, expression: str) -> str:
        """SQL for a value as text that is compared byte by byte, whatever the collation of the table or the session."""

    @abstractmethod
    def sorted_array(self, expression: str) -> str:
        """SQL for an array in rising order."""

    @abstractmethod
    def select(self, frame: Frame, expressions: Sequence[str]) -> Frame:
        """A frame with a column for each SQL expression."""

    @abstractmethod
    def join(self, left: Frame, right: Frame, keys: Sequence[str], how: Literal["left", "anti"]) -> Frame:
        """Joins two frames on their columns of the same name."""

    @abstractmethod
    def headed(self, frame: Frame, headings: Sequence[str]) -> Frame:
        """A frame with the user's own headings."""

    @abstractmethod
    def upload(self, columns: Columns, text: Sequence[str]) -> Frame:
        """Values from Python as a frame that needs no table. The columns not in `text` hold integers."""

    @abstractmethod
    def source(self, frame: Frame) -> str:
        """A name in SQL for the frame of order lines, which stays lazy."""

    @abstractmethod
    def store(self, frame: Frame) -> str:
        """A name in SQL for an uploaded frame."""

    @abstractmethod
    def keep(self, query: str) -> Table:
        """Runs a query, and keeps its rows in the engine."""

    @abstractmethod
    def rows(self, query: str) -> list[Sequence[Any]]:
        """The rows of a query, as Python's objects."""

    @abstractmethod
    def arrow(self, query: str) -> Any:
        """The rows of a query, as an Arrow table."""

    @abstractmethod
    def matches(self, column: str, pattern: str) -> str:
        """SQL for whether a regular expression is found in a column."""
