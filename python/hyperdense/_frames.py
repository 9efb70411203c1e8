"""What differs between the kinds of data frame: how to get at their headings and columns."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from . import _native
from ._columns import Column, of_objects
from ._input import library_of
from ._labels import Objects, Positions
from ._values import is_missing, values_of

_DUCKDB_CASTS = {"HUGEINT": "decimal(38, 0)", "UHUGEINT": "decimal(38, 0)", "BIGNUM": "varchar", "BIT": "varchar"}


class Frame(ABC):
    """The caller's table."""

    headings: list[Hashable]
    rows = Positions()
    """The labels of its rows."""

    @abstractmethod
    def columns(self, positions: Sequence[int]) -> list[Column | None]:
        """Some columns. `None` stands for one whose type cannot even be fetched."""


def frame_of(data: Any, timed: Collection[Hashable]) -> Frame:
    """`timed` has the headings of the columns whose times may be compared with a date."""
    libraries = library_of(data)
    if "pandas" in libraries:
        return _Pandas(data, timed)
    if "polars" in libraries and hasattr(data, "to_series"):
        return _Polars(data, timed)
    if is_duckdb(data) and hasattr(data, "project"):
        return _DuckDB(data)
    return _Stream(data)


def is_duckdb(data: object) -> bool:
    """Whether an object is one of DuckDB's."""
    return bool(library_of(data) & {"duckdb", "_duckdb"})


def column_of_duckdb(relation: Any, position: int) -> str:
    """SQL for a column. DuckDB hands some types over as raw bytes, or has a setting to, so those are cast."""
    column = f"#{position + 1}"
    kind = _DUCKDB_CASTS.get(str(relation.types[position]).removesuffix("[]"))
    if kind is None:
        return column
    return f"try_cast({column} as {kind}{'[]' if relation.types[position].id == 'list' else ''})"


@contextmanager
def interruptible() -> Iterator[None]:
    """DuckDB takes Ctrl-C itself while it runs a query, and reports it as an error."""
    try:
        yield
    except RuntimeError as error:
        if str(error) == "Query interrupted":
            raise KeyboardInterrupt from None
        raise


def arrow_columns(table: Any) -> list[Column]:
    """The columns of anything with the Arrow stream interface."""
    return [Column(cells) for _, cells in _native.Column.of_stream(table.__arrow_c_stream__())]


class _Stream(Frame):
    def __init__(self, data: Any) -> None:
        named = _native.Column.of_stream(data.__arrow_c_stream__())
        self.headings = [heading for heading, _ in named]
        self._cells = [cells for _, cells in named]
        # A table knows its length. A stream does not, and once it has been read it merely looks empty.
        if not hasattr(data, "__len__") and not any(map(len, self._cells)):
            raise ValueError("the stream has no rows; a stream can be read only once, so pass a new one or a table")

    def columns(self, positions: Sequence[int]) -> list[Column | None]:
        return [Column(self._cells[position]) for position in positions]


class _DuckDB(Frame):
    def __init__(self, data: Any) -> None:
        self.headings = list(data.columns)
        # In a join, a position counts the columns of both sides, even those that the join merges.
        self._data = data.project("*")

    def columns(self, positions: Sequence[int]) -> list[Column | None]:
        query = self._data.project(", ".join(column_of_duckdb(self._data, position) for position in positions))
        # DuckDB heeds Ctrl-C while it runs a whole query, but not while it streams one. Version 2 renamed the method.
        run = query.materialize if hasattr(type(query), "materialize") else query.execute
        with interruptible():
            return list(arrow_columns(run()))


class _Polars(Frame):
    def __init__(self, data: Any, timed: Collection[Hashable]) -> None:
        self._timed = timed
        self.headings = list(data.columns)
        self._data = data

    def columns(self, positions: Sequence[int]) -> list[Column | None]:
        return [self._column(self._data.to_series(position)) for position in positions]

    def _column(self, series: Any) -> Column | None:
        if str(series.dtype) == "Object" and series.name in self._timed and _is_zoned(series):
            return of_objects([time and time.isoformat() for time in series])
        # Polars exports objects as their addresses, and the others in ways that are no valid Arrow.
        if str(series.dtype) in ("Object", "Null", "Int128", "UInt128"):
            return of_objects(series.to_list())
        try:
            return arrow_columns(series.to_frame())[0]
        except ValueError:
            return None


class _Pandas(Frame):
    def __init__(self, data: Any, timed: Collection[Hashable]) -> None:
        self.headings = data.columns.tolist()
        self.rows = Positions(data.index)
        self._data = data
        self._timed = timed

    def columns(self, positions: Sequence[int]) -> list[Column | None]:
        columns: list[Column | None] = []
        for position in positions:
            series = self._data.iloc[:, position]
            is_zoned = self.headings[position] in self._timed and _is_zoned(series)
            columns.append(_local_times(series) if is_zoned else _pandas_column(series))
        return columns


def _pandas_column(series: Any) -> Column:
    """Converts a column with no Python code for each row, unless it holds objects other than strings.

    pandas has the Arrow interface only with pyarrow, and it copies what is not Arrow's already.
    """
    dtype = series.dtype
    if dtype.name == "category" and dtype.categories.inferred_type in ("string", "integer") and not series.hasnans:
        # Indexing lets the rows share the strings of the categories, where `astype` would make one for each.
        values = dtype.categories.to_numpy()[series.array.codes]
        return _pandas_column(type(series)(values, dtype=values.dtype, copy=False))
    if getattr(dtype, "storage", None) == "pyarrow":
        return arrow_columns(series.reset_index(drop=True).to_frame("values"))[0]
    wide = {"i": "int64", "u": "int64", "f": "float64", "b": "bool"}.get(dtype.kind)
    is_exact = dtype.name.lower() not in ("uint64", "float32", "float16")
    if wide and is_exact and (type(dtype).__module__.startswith("numpy") or not series.hasnans):
        return Column(_native.Column.of_numbers(wide, series.to_numpy(wide).tobytes()))
    if dtype.kind == "O" and dtype.name != "category":
        values = _object_array(series.array)
        texts = _native.Column.of_texts(values)
        return of_objects(values) if texts is None else Column(texts)
    codes, distinct = series.factorize()
    objects = Objects(values_of(distinct))
    return Column(_of_codes(list(objects.names.values()), codes), objects)


def _is_zoned(values: Iterable[Any]) -> bool:
    """Whether these are times in a zone, going by the first that is not missing."""
    first = next((value for value in values if not is_missing(value)), None)
    return isinstance(first, datetime) and first.tzinfo is not None


def _local_times(series: Any) -> Column:
    """Times in a zone, each with its offset. Their names are in UTC, which loses the day on their own clock."""
    if series.dtype == object:
        # Equal times on different clocks would be merged as equal values.
        return of_objects([None if is_missing(time) else time.isoformat() for time in series])
    codes, distinct = series.factorize()
    return Column(_of_codes([time.isoformat() for time in distinct], codes))


def _of_codes(texts: list[str], codes: Any) -> _native.Column:
    # The code of a missing value is -1.
    cells = _native.Column.of_texts(_object_array([*texts, None])[codes])
    assert cells is not None
    return cells


def _object_array(values: Any) -> Any:
    # Only pandas leads here, and it needs NumPy.
    import numpy

    return numpy.ascontiguousarray(values, dtype=object)
