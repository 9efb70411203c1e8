"""Data frames, whose format and columns are chosen as those of a CSV file are."""

from collections.abc import Hashable
from typing import Any

from . import _native
from ._columns import CellLabels, Column, KeyLabels
from ._frames import frame_of
from ._input import Input, library_of
from ._keywords import Keywords, is_several, of_task
from ._labels import Objects
from ._values import text_of, values_of

_COLUMN_KEYWORDS = [name for name, keyword in of_task("info").items() if keyword.kind == "column"]


def is_table(data: object) -> bool:
    """Whether the data has named columns that can be read."""
    is_column = hasattr(data, "dtype") or type(data).__name__ == "ChunkedArray"
    is_frame = "pandas" in library_of(data) and hasattr(data, "iloc")
    return not is_column and (hasattr(data, "__arrow_c_stream__") or is_frame)


def ungrouped(data: Any, keywords: Keywords) -> Any:
    """The frame behind a grouped one, whose keys are put in `keywords` as the columns that name a set."""
    kind = type(data).__name__
    if "polars" in library_of(data) and kind == "GroupBy":
        frame = data.df
        keys = []
        for grouping in data.by:
            keys += _listed(grouping)
        if data.named_by or not all(isinstance(key, str) for key in keys):
            raise TypeError("group the frame by the names of its columns")
    elif "pandas" in library_of(data) and kind in ("SeriesGroupBy", "DataFrameGroupBy"):
        # The keys may be columns, index levels or arrays, and a row's group number stands for any of them.
        groups = data.size().index
        values = data.obj if kind == "SeriesGroupBy" else data.head(len(data.obj))
        numbers = data.ngroup()
        if numbers.isna().any():
            raise ValueError("the grouped frame has a row whose key is missing")
        frame = values.to_frame(values.name or "item") if kind == "SeriesGroupBy" else values
        keys = [f"key {level}" if name is None else name for level, name in enumerate(groups.names)]
        frame = frame.drop(columns=keys, errors="ignore")
        for level, key in enumerate(keys):
            frame.insert(level, key, groups.get_level_values(level)[numbers.to_numpy()])
    else:
        return data
    if "edge" in keywords:
        raise TypeError("a grouped frame has its groups for sets, so it takes no edge")
    keywords["edge"] = keys
    others = [column for column in frame.columns if column not in keys]
    if len(others) == 1:
        keywords.setdefault("vertex", others[0])
    return frame


def _own_column_keywords(keywords: Keywords) -> list[str]:
    """The given keywords that name a column of the input itself.

    `name_column` names one of the catalogue or the labels. Beside a table of `costs` or `weights`, `cost_column` or
    `weight_column` may name one of that table.
    """
    elsewhere = {"name_column"} | {f"{noun}_column" for noun in ("cost", "weight") if f"{noun}s" in keywords}
    return [key for key in _COLUMN_KEYWORDS if key in keywords and key not in elsewhere]


def _listed(columns: Any) -> list[Hashable]:
    return values_of(columns) if is_several(columns) else [columns]


def _headings_in(keywords: Keywords, keys: list[str]) -> list[Hashable]:
    """The headings that some of the keywords name."""
    headings = []
    for key in keys:
        headings += _listed(keywords[key])
    return headings


def _timed(data: Any, keywords: Keywords) -> list[Hashable]:
    """The headings of the columns whose times may be compared with a date. Those that are names are not."""
    if not {"where", "drop_edges", "time_column"} & keywords.keys():
        return []
    names = _headings_in(keywords, [key for key in ("edge", "vertex") if key in keywords])
    if not library_of(data) & {"pandas", "polars"}:
        return []
    return [heading for heading in data.columns if heading not in names]


class TableInput(Input):
    """A pandas frame, or anything with the Arrow stream interface."""

    def __init__(self, data: Any, name: str, keywords: Keywords) -> None:
        self._name = name
        frame = frame_of(data, _timed(data, keywords))
        self._headings = frame.headings
        self._rows = frame.rows
        wanted = self._wanted(keywords)
        self._columns: list[Column | None] = [None] * len(self._headings)
        self._unreadable: set[int] = set()
        for position, column in zip(wanted, frame.columns(wanted), strict=True):
            self._take(position, column)

        # Where the columns are still to be chosen, one that cannot be read is simply no candidate.
        if len(wanted) < len(self._headings) or len(wanted) <= 2:
            for position in wanted:
                self._refuse_unreadable(position)
        self._number_columns(keywords)
        self._heading_labels = Objects(self._headings)
        names = map(self._heading_labels.name, self._headings)
        table = _native.Table(
            [(name, column.cells if column else None) for name, column in zip(names, self._columns, strict=True)]
        )
        labels = CellLabels([column for column in self._columns if column])
        super().__init__([_native.Source.of_table(name, table)], labels, labels)

    def _take(self, position: int, column: Column | None) -> None:
        if column is None or column.cells.kind is None:
            self._unreadable.add(position)
            return
        try:
            column.cells.validate()
        except ValueError as error:
            raise ValueError(f"{self._name}: column {self._headings[position]!r} is damaged: {error}") from None
        self._columns[position] = column

    def _wanted(self, keywords: Keywords) -> list[int]:
        """The positions of the columns that may be looked at: all of them, unless nothing is left to detect."""
        named = _headings_in(keywords, _own_column_keywords(keywords))
        is_settled = (
            {"edge", "vertex"} <= keywords.keys()
            and keywords.get("format", "pairs") == "pairs"
            and not {"start_column", "end_column", "where", "drop_edges", "holdout", "robust"} & keywords.keys()
            and all(heading in self._headings for heading in named)
            # Under the headings that `convert` writes, costs and weights are read without being asked for.
            and self._headings[:2] != ["edge", "vertex"]
        )
        return [position for position, heading in enumerate(self._headings) if not is_settled or heading in named]

    def _number_columns(self, keywords: Keywords) -> None:
        """Gives its position to a column whose own label the readers would take for a position."""

        def position(heading: Hashable) -> Hashable:
            if heading in self._headings and text_of(heading).isdecimal():
                return self._headings.index(heading) + 1
            return heading

        for keyword in _own_column_keywords(keywords):
            keywords[keyword] = list(map(position, _listed(keywords[keyword])))

    def settle(self, dataset: _native.Dataset) -> None:
        edge = dataset.edge_columns
        vertex = dataset.vertex_columns
        # Where a row spreads its items over several columns, short rows have nothing else to fill them with.
        is_padded = dataset.format in ("wide", "lists") and len(vertex) != 1
        filled = edge if is_padded else edge + vertex
        for position in filled:
            self._refuse_missing(position)

        keys = self._columns_at(edge)
        items = self._columns_at(vertex)
        if dataset.format == "matrix":
            self.vertices = self._heading_labels
        elif items:
            self.vertices = CellLabels(items)
        if dataset.format.endswith("neighborhoods"):
            self.edges = self.vertices
        elif not keys:
            self.edges = self._rows
        elif len(keys) == 1:
            self.edges = CellLabels(keys)
        else:
            self.edges = KeyLabels(keys)

    def _columns_at(self, positions: list[int]) -> list[Column]:
        """The columns at these positions that have been read."""
        return [column for position in positions if (column := self._columns[position])]

    def _refuse_missing(self, position: int) -> None:
        column = self._columns[position]
        heading = self._headings[position]
        self._refuse_unreadable(position)
        if column and (row := column.cells.first_missing()) is not None:
            raise ValueError(f"{self._name}, row {self._rows.label(row + 1)!r}: a value is missing in {heading!r}")

    def _refuse_unreadable(self, position: int) -> None:
        if position in self._unreadable:
            heading = self._headings[position]
            raise TypeError(f"{self._name}: cannot read the type of column {heading!r}; cast it to strings")

    def locate(self, message: _native.Message) -> str:
        if message.file != self._name or message.line is None:
            return str(message)
        # The readers count the headings as line 1.
        row = f", row {self._rows.label(message.line - 1)!r}" if message.line > 1 else ""
        return f"{self._name}{row}: {message.text}"
