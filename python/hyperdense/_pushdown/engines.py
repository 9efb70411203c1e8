"""The little that differs between DuckDB and Spark.

All SQL in this package is made of its own words and numbers. A user's column is chosen by its position, and a
user's values travel as data, in `Engine.upload`.
"""

import json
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

    def __init__(self, data: Frame) -> None:
        self._data = data
        self._prefix, self._numbers = f"hyperdense_{uuid4().hex}", count()
        self._removals: dict[str, ExitStack] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        # If the connection is lost its tables are too, and the first error is the one to show.
        with suppress(*([Exception] if error else [])), ExitStack() as removals:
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

    @abstractmethod
    def pick(self, positions: Mapping[str, int]) -> Frame:
        """Some of the user's columns under new names, with text compared byte by byte whatever its collation."""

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


class DuckDB(Engine):
    """A relation does not tell its connection, so every statement runs as a query on a relation."""

    def __init__(self, data: Frame) -> None:
        super().__init__(data)
        self.columns = [self._column(heading, own) for heading, own in zip(data.columns, data.types, strict=True)]
        self._one_row = data.limit(0).aggregate("count(*)")
        self._source, self._source_name = self._one_row, self._view_name()

    @staticmethod
    def _column(heading: str, own: Any) -> Column:
        if own.id == "decimal":
            return Column(heading, "decimal", dict(own.children)["scale"])
        kinds: dict[str, Kind] = {"float": "float", "double": "float", "varchar": "text", "enum": "text"}
        kinds |= dict.fromkeys(("list", "array", "struct", "map", "union", "blob"), "nested")
        return Column(heading, "integer" if own.id.endswith(("int", "integer")) else kinds.get(own.id, "other"))

    def _view_name(self) -> str:
        name, removal = self._new_name()
        # Before DuckDB 2, a query on a relation leaves a view of it. A query of this name can drop even that view.
        removal.callback(self._one_row.query, name, f"drop view if exists {name}")
        return name

    def _run(self, statement: str) -> Any:
        return self._source.query(self._source_name, statement)

    def _table_name(self) -> str:
        name, removal = self._new_name()
        removal.callback(self._one_row.query, self._source_name, f"drop table if exists {name}")
        return name

    def pick(self, positions: Mapping[str, int]) -> Frame:
        def exact(position: int) -> str:
            own = f"#{position + 1}"
            return f'cast({own} as string) collate "binary"' if self.columns[position].kind == "text" else own

        return self.select(self._data, [f"{exact(position)} as {name}" for name, position in positions.items()])

    def select(self, frame: Frame, expressions: Sequence[str]) -> Frame:
        return frame.project(", ".join(expressions))

    def join(self, left: Frame, right: Frame, keys: Sequence[str], how: Literal["left", "anti"]) -> Frame:
        first, second = (frame.set_alias(f"side_{next(self._numbers)}") for frame in (left, right))
        return first.join(second, ", ".join(keys), how)

    def headed(self, frame: Frame, headings: Sequence[str]) -> Frame:
        from duckdb import ColumnExpression

        pairs = zip(frame.columns, headings, strict=True)
        return frame.project(*(ColumnExpression(name).alias(heading) for name, heading in pairs))

    def upload(self, columns: Columns, text: Sequence[str]) -> Frame:
        from duckdb import ConstantExpression

        # One constant of JSON is converted many times faster than a list of constants.
        packed = self._one_row.project(
            *(ConstantExpression(json.dumps(list(values))).alias(name) for name, values in columns.items())
        )
        types = {name: "varchar" if name in text else "bigint" for name in columns}
        return self.select(packed, [f"unnest(from_json({name}, '[\"{types[name]}\"]')) as {name}" for name in columns])

    def source(self, frame: Frame) -> str:
        self._source = frame
        return self._source_name

    def store(self, frame: Frame) -> str:
        view, name = self._view_name(), self._table_name()
        frame.query(view, f"create temporary table {name} as select * from {view}")
        return name

    def keep(self, query: str) -> Table:
        name = self._table_name()
        self._run(f"create temporary table {name} as {query}")
        return Table(name, self.row(f"select count(*) from {name}")[0])

    def rows(self, query: str) -> list[Sequence[Any]]:
        return list(self._run(query).fetchall())

    def arrow(self, query: str) -> Any:
        return self._run(query).to_arrow_table()

    def matches(self, column: str, pattern: str) -> str:
        return f"regexp_matches({column}, '{pattern}')"


class Spark(Engine):
    """Tables are local checkpoints: a cached frame would keep its plan, which doubles with each round."""

    def __init__(self, data: Frame) -> None:
        super().__init__(data)
        self._session = data.sparkSession
        self.columns = [self._column(field.name, field.dataType) for field in data.schema.fields]

    @staticmethod
    def _column(heading: str, own: Any) -> Column:
        kinds: dict[str, Kind] = {"decimal": "decimal", "float": "float", "double": "float"}
        kinds |= dict.fromkeys(("byte", "short", "integer", "long"), "integer")
        kinds |= dict.fromkeys(("string", "char", "varchar"), "text")
        kinds |= dict.fromkeys(("array", "struct", "map", "variant", "binary"), "nested")
        return Column(heading, kinds.get(own.typeName(), "other"), getattr(own, "scale", 0))

    def pick(self, positions: Mapping[str, int]) -> Frame:
        def exact(position: int) -> str:
            own = f"column_{position}"
            return f"cast({own} as string collate utf8_binary)" if self.columns[position].kind == "text" else own

        numbered = self._data.toDF(*(f"column_{position}" for position in range(len(self.columns))))
        return self.select(numbered, [f"{exact(position)} as {name}" for name, position in positions.items()])

    def select(self, frame: Frame, expressions: Sequence[str]) -> Frame:
        return frame.selectExpr(*expressions)

    def join(self, left: Frame, right: Frame, keys: Sequence[str], how: Literal["left", "anti"]) -> Frame:
        return left.join(right, list(keys), how)

    def headed(self, frame: Frame, headings: Sequence[str]) -> Frame:
        return frame.toDF(*headings)

    def upload(self, columns: Columns, text: Sequence[str]) -> Frame:
        import pyarrow

        # An Arrow table reaches the engine with no Python worker, which a cluster need not have.
        arrays = {name: pyarrow.array(own, "string" if name in text else "int64") for name, own in columns.items()}
        return self._session.createDataFrame(pyarrow.table(arrays))

    def source(self, frame: Frame) -> str:
        return self.store(frame)

    def store(self, frame: Frame) -> str:
        name, removal = self._new_name()
        # The catalog's own method would also uncache the user's frame, if this one has the same plan.
        removal.callback(self._session.sql, f"drop view if exists {name}")
        frame.createTempView(name)
        return name

    def keep(self, query: str) -> Table:
        frame = self._session.sql(query).localCheckpoint(eager=False)
        name = self.store(frame)
        # Spark Connect releases a checkpoint with its frame. The classic API has no public way to.
        if "_jdf" in vars(frame):
            self._removals[name].callback(frame._jdf.queryExecution().analyzed().rdd().unpersist, True)
        return Table(name, frame.count())

    def rows(self, query: str) -> list[Sequence[Any]]:
        return list(self._session.sql(query).collect())

    def arrow(self, query: str) -> Any:
        return self._session.sql(query).toArrow()

    def matches(self, column: str, pattern: str) -> str:
        return f"{column} rlike r'{pattern}'"
