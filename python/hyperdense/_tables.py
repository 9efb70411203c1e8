"""Data frames, whose format and columns are chosen as those of a CSV file are."""

import re
from collections.abc import Hashable
from typing import Any

from . import _native
from ._columns import CellLabels, Column, KeyLabels, pandas_column
from ._input import Input, Keywords, library_of
from ._labels import Objects, Positions, text_of

_COLUMN_KEYWORDS = ("edge", "vertex", "cost_column", "weight_column", "start_column", "end_column")


def is_table(data: object) -> bool:
    """Whether the data has named columns that can be read."""
    is_column = hasattr(data, "dtype") or type(data).__name__ == "ChunkedArray"
    return not is_column and (hasattr(data, "__arrow_c_stream__") or "pandas" in library_of(data))


def _own_column_keywords(keywords: Keywords) -> list[str]:
    """With `costs`, `cost_column` names a column of that table instead. So it is with weights."""
    return [
        key
        for key in _COLUMN_KEYWORDS
        if key in keywords and key.replace("_column", "s") not in keywords.keys() - {key}
    ]


def _listed(columns: Any) -> list[Hashable]:
    return list(columns) if isinstance(columns, list | tuple) else [columns]


class TableInput(Input):
    """A pandas frame, or anything with the Arrow stream interface."""

    def __init__(self, data: Any, name: str, keywords: Keywords) -> None:
        self._name = name
        self._headings: list[Hashable]
        self._columns: list[Column | None]
        if "pandas" in library_of(data):
            self._headings, self._rows = data.columns.tolist(), Positions(data.index)
            wanted = self._wanted(keywords)
            self._columns = [pandas_column(data.iloc[:, at]) if is_used else None for at, is_used in enumerate(wanted)]
        else:
            named = _native.Column.of_stream(data.__arrow_c_stream__())
            self._headings, self._rows = [heading for heading, _ in named], Positions()
            wanted = self._wanted(keywords)
            self._columns = [
                Column(cells) if is_used else None for (_, cells), is_used in zip(named, wanted, strict=True)
            ]

        for position in () if all(wanted) and len(wanted) > 2 else range(len(wanted)):
            self._refuse_unreadable(position)
        self._number_columns(keywords)
        self._heading_labels = Objects(self._headings)
        names = map(self._heading_labels.name, self._headings)
        table = _native.Table(
            [(name, own.cells if own else None) for name, own in zip(names, self._columns, strict=True)]
        )
        labels = CellLabels([column for column in self._columns if column])
        super().__init__(_native.Source.of_table(name, table), labels, labels)

    def _wanted(self, keywords: Keywords) -> list[bool]:
        """Which columns may be looked at: all of them, unless nothing is left to detect."""
        named = [heading for keyword in _own_column_keywords(keywords) for heading in _listed(keywords[keyword])]
        is_settled = (
            {"edge", "vertex"} <= keywords.keys()
            and keywords.get("format", "pairs") == "pairs"
            and not {"start_column", "end_column"} & keywords.keys()
            and all(heading in self._headings for heading in named)
            # Under the headings that `convert` writes, costs and weights are read without being asked for.
            and self._headings[:2] != ["edge", "vertex"]
        )
        return [not is_settled or heading in named for heading in self._headings]

    def _number_columns(self, keywords: Keywords) -> None:
        """Gives its position to a column whose own label the readers would take for a position."""

        def position(heading: Hashable) -> Hashable:
            return (
                self._headings.index(heading) + 1
                if heading in self._headings and text_of(heading).isdecimal()
                else heading
            )

        for keyword in _own_column_keywords(keywords):
            keywords[keyword] = list(map(position, _listed(keywords[keyword])))

    def settle(self, dataset: _native.Dataset) -> None:
        edge, vertex = dataset.edge_columns, dataset.vertex_columns
        # Where a row spreads its items over several columns, short rows have nothing else to fill them with.
        is_padded = dataset.format in ("wide", "lists") and len(vertex) != 1
        for position in edge if is_padded else edge + vertex:
            self._refuse_missing(position)

        keys, items = ([column for at in own if (column := self._columns[at])] for own in (edge, vertex))
        if dataset.format == "matrix":
            self.vertices = self._heading_labels
        elif items:
            self.vertices = CellLabels(items)
        if dataset.format.endswith("neighborhoods"):
            self.edges = self.vertices
        else:
            self.edges = self._rows if not keys else CellLabels(keys) if len(keys) == 1 else KeyLabels(keys)

    def _refuse_missing(self, position: int) -> None:
        column, heading = self._columns[position], self._headings[position]
        self._refuse_unreadable(position)
        if column and (row := column.cells.first_missing()) is not None:
            raise ValueError(f"{self._name}, row {self._rows.label(row + 1)!r}: a value is missing in {heading!r}")

    def _refuse_unreadable(self, position: int) -> None:
        if (column := self._columns[position]) and column.cells.kind is None:
            heading = self._headings[position]
            raise TypeError(f"{self._name}: cannot read the type of column {heading!r}; cast it to strings")

    def locate(self, message: str) -> str:
        def row(found: re.Match[str]) -> str:
            # The readers count the headings as line 1.
            line = int(found[1])
            return f"{self._name}, row {self._rows.label(line - 1)!r}:" if line > 1 else f"{self._name}:"

        return re.sub(rf"^{self._name}:(\d+):", row, message)
