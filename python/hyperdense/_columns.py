"""The columns of data frames, and the labels in them."""

import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import Any

from . import _native
from ._labels import Labels, Objects, clean, is_missing, text_of

_PARSERS: dict[str | None, Callable[[str], object]] = {
    "int": int,
    "float": float,
    "bool": "true".__eq__,
    "Decimal": Decimal,
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
}


@dataclass
class Column:
    """The cells of a column."""

    cells: _native.Column
    objects: Objects | None = None
    """The labels, if the cells hold only their names."""

    @cached_property
    def by_name(self) -> dict[str, Any]:
        """The labels by name, less strings that are their own names."""
        if self.objects:
            return self.objects.by_name
        parse = _PARSERS.get(self.cells.kind, str)
        return {clean(text): parse(text) for text in reversed(self.cells.spellings())}


def pandas_column(series: Any) -> Column:
    """Converts a column with no Python code for each row, unless it holds objects other than strings.

    pandas has the Arrow interface only with pyarrow, and it copies what is not Arrow's already.
    """
    dtype = series.dtype
    if dtype.name == "category" and dtype.categories.inferred_type in ("string", "integer") and not series.hasnans:
        # Indexing lets the rows share the strings of the categories, where `astype` would make one for each.
        values = dtype.categories.to_numpy()[series.array.codes]
        return pandas_column(type(series)(values, dtype=values.dtype, copy=False))
    if getattr(dtype, "storage", None) == "pyarrow":
        frame = series.reset_index(drop=True).to_frame("values")
        return Column(_native.Column.of_stream(frame.__arrow_c_stream__())[0][1])
    wide = {"i": "int64", "u": "int64", "f": "float64", "b": "bool"}.get(dtype.kind)
    is_exact = dtype.name.lower() not in ("uint64", "float32", "float16")
    if wide and is_exact and (type(dtype).__module__.startswith("numpy") or not series.hasnans):
        return Column(_native.Column.of_numbers(wide, series.to_numpy(wide).tobytes()))
    if dtype.kind == "O" and dtype.name != "category":
        return _of_objects(_object_array(series.array))
    codes, distinct = series.factorize()
    objects = Objects(distinct.to_numpy() if dtype.name.lower() == "float32" else distinct.tolist())
    # The code of a missing value is -1.
    return _of_names(_object_array([*objects.names.values(), None])[codes], objects)


def local_times(series: Any) -> Column:
    """Times in a zone, each with its offset. Their names are in UTC, which loses the day that a test asks for."""
    codes, distinct = series.factorize()
    return _of_objects(_object_array([*(time.isoformat() for time in distinct), None])[codes])


def _object_array(values: Any) -> Any:
    # Only pandas leads here, and it needs NumPy.
    import numpy

    return numpy.ascontiguousarray(values, dtype=object)


def _of_objects(values: Any) -> Column:
    if cells := _native.Column.of_texts(values):
        return Column(cells)
    is_lists = not all(isinstance(value, Hashable) and not isinstance(value, tuple | frozenset) for value in values)
    rows = [list(value) if is_lists and _is_list(value) else [value] for value in values]
    objects = Objects(item for row in rows for item in row if isinstance(item, Hashable) and not is_missing(item))
    names = [[objects.names.get(item) if isinstance(item, Hashable) else None for item in row] for row in rows]
    if not is_lists:
        return _of_names(_object_array([row[0] for row in names]), objects)
    # A set has another order in each process, and answers would differ with it.
    return Column(_native.Column.of_lists([sorted(row, key=str) for row in names]), objects)


def _is_list(value: object) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes)


def _of_names(names: Any, objects: Objects) -> Column:
    cells = _native.Column.of_texts(names)
    assert cells is not None
    return Column(cells, objects)


class CellLabels(Labels):
    """Labels that stand in any of some columns."""

    def __init__(self, columns: list[Column]) -> None:
        self._columns = columns
        self._are_integers = all(column.cells.kind == "int" for column in columns)

    def name(self, label: Any) -> str:
        for column in self._columns:
            if column.objects and label in column.objects.names:
                return column.objects.names[label]
        return _joined(self.name(part) for part in label) if isinstance(label, tuple) else text_of(label)

    def label(self, name: str | int) -> Any:
        if self._are_integers:
            # An alias may have put a word in the place of a number.
            with suppress(ValueError):
                return int(name)
        name = str(name)
        for column in self._columns:
            if name in column.by_name:
                return column.by_name[name]
        return name


class KeyLabels(CellLabels):
    """Tuples with one label from each of some columns. A name has bars between its parts, and escapes its own."""

    def __init__(self, columns: list[Column]) -> None:
        super().__init__(columns)
        self._parts = [CellLabels([column]) for column in columns]

    def label(self, name: str | int) -> Any:
        parts = [re.sub(r"\\(.)", r"\1", part) for part in re.findall(r"((?:\\.|[^\\|])*)\|", f"{name}|")]
        if len(parts) != len(self._parts):
            return name
        return tuple(labels.label(part) for labels, part in zip(self._parts, parts, strict=True))


def _joined(names: Any) -> str:
    return "|".join(name.replace("\\", r"\\").replace("|", r"\|") for name in names)
