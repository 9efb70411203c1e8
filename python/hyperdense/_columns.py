"""The columns of data frames, and the labels in them."""

import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

from . import _native
from ._labels import Labels, Objects, clean
from ._values import is_missing, plain, text_of

_TYPED_PLACES = 8
"""The readers never round a number of up to this many decimal places."""
_MOST_DIGITS = 38
"""An Arrow decimal of 128 bits holds this many."""


def _time(text: str) -> datetime | str:
    """Python's times end at microseconds. A finer one stays text, so that it stays apart from its neighbours."""
    return text if re.search(r"\.\d{7}", text) else datetime.fromisoformat(text)


_PARSERS: dict[str | None, Callable[[str], object]] = {
    "int": int,
    "float": float,
    "bool": "true".__eq__,
    "Decimal": Decimal,
    "date": date.fromisoformat,
    "datetime": _time,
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

    @cached_property
    def names(self) -> dict[Hashable, str]:
        """The names of the labels whose own text may differ from it, as that of `Decimal("1.5")` does from 1.50."""
        if self.objects:
            return self.objects.names
        return {label: name for name, label in self.by_name.items()} if self.cells.kind == "Decimal" else {}


def of_objects(values: Sequence[Any]) -> Column:
    """A column of any objects, or of lists of them."""
    if decimals := _of_long_decimals(values):
        return decimals
    is_lists = not all(isinstance(value, Hashable) and not isinstance(value, tuple | frozenset) for value in values)
    rows = [list(value) if is_lists and _is_list(value) else [value] for value in values]
    objects = Objects(item for item in chain.from_iterable(rows) if isinstance(item, Hashable) and not is_missing(item))
    names = []
    for row in rows:
        names.append([objects.names.get(item) if isinstance(item, Hashable) else None for item in row])
    if not is_lists:
        return Column(_native.Column.of_names([row[0] for row in names]), objects)
    # A set has another order in each process, and answers would differ with it.
    return Column(_native.Column.of_lists([sorted(row, key=str) for row in names]), objects)


def _of_long_decimals(values: Sequence[Any]) -> Column | None:
    """Decimals with many places need a typed column, since the readers take such text for a printed float."""
    if not all(value is None or (isinstance(value, Decimal) and value.is_finite()) for value in values):
        return None
    places = max((-value.as_tuple().exponent for value in values if value is not None), default=0)
    if not _TYPED_PLACES < places <= _MOST_DIGITS:
        return None
    units = [None if value is None else int(Fraction(value) * 10**places) for value in values]
    if any(count is not None and abs(count) >= 10**_MOST_DIGITS for count in units):
        return None
    return Column(_native.Column.of_decimals(units, places))


def _is_list(value: object) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes)


class CellLabels(Labels):
    """Labels that stand in any of some columns."""

    def __init__(self, columns: list[Column]) -> None:
        self._columns = columns
        self._are_integers = all(column.cells.kind == "int" for column in columns)

    def name(self, label: Any) -> str:
        for column in self._columns:
            if name := column.names.get(label) or column.names.get(plain(label)):
                return name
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
