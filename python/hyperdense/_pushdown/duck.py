"""DuckDB as an engine."""

import json
from collections.abc import Sequence
from typing import Any, Literal

from .._frames import column_of_duckdb
from .engines import Column, Columns, Engine, Frame, Kind, Table


class DuckDB(Engine):
    """A relation does not tell its connection, so every statement runs as a query on a relation."""

    def __init__(self, data: Frame) -> None:
        super().__init__(data)
        self.columns = [
            self._column(heading, data_type) for heading, data_type in zip(data.columns, data.types, strict=True)
        ]
        # In a join, a position counts the columns of both sides, even those that the join merges.
        self._numbered = data.project("*")
        self._one_row = data.limit(0).aggregate("count(*)")
        self._source = self._one_row
        self._source_name = self._view_name()

    @staticmethod
    def _column(heading: str, data_type: Any) -> Column:
        if data_type.id == "decimal":
            return Column(heading, "decimal", dict(data_type.children)["scale"])
        kinds: dict[str, Kind] = {"float": "float", "double": "float", "varchar": "text", "enum": "text"}
        kinds |= dict.fromkeys(("list", "array", "struct", "map", "union", "blob"), "nested")
        if data_type.id.endswith(("int", "integer")):
            return Column(heading, "integer")
        return Column(heading, kinds.get(data_type.id, "other"))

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

    def _column_at(self, position: int) -> str:
        return column_of_duckdb(self._numbered, position)

    def head(self, rows: int) -> Any:
        return self._numbered.limit(rows)

    def exact_text(self, expression: str) -> str:
        return f'cast({expression} as string) collate "binary"'

    def sorted_array(self, expression: str) -> str:
        return f"array_sort({expression}, 'asc')"

    def select(self, frame: Frame, expressions: Sequence[str]) -> Frame:
        return frame.project(", ".join(expressions))

    def join(self, left: Frame, right: Frame, keys: Sequence[str], how: Literal["left", "anti"]) -> Frame:
        first = left.set_alias(f"side_{next(self._numbers)}")
        second = right.set_alias(f"side_{next(self._numbers)}")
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
        lists = [f"unnest(from_json({name}, '[\"{types[name]}\"]')) as {name}" for name in columns]
        exact = [f"{self.exact_text(name)} as {name}" if name in text else name for name in columns]
        return self.select(self.select(packed, lists), exact)

    def source(self, frame: Frame) -> str:
        self._source = frame
        return self._source_name

    def store(self, frame: Frame) -> str:
        view = self._view_name()
        name = self._table_name()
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
