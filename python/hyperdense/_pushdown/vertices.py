"""Vertices that are fetched from the engine get the names and the labels that they would have in memory."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._columns import CellLabels
from .._frames import arrow_columns


@dataclass(frozen=True)
class Naming:
    """The names and the labels of some vertices, in the order of their rows."""

    names: Sequence[str]
    labels: CellLabels

    @classmethod
    def of(cls, rows: Any) -> "Naming":
        """`rows` is an Arrow table with the column `vertex`."""
        (column,) = arrow_columns(rows.select(["vertex"]))
        return cls(column.cells.texts(), CellLabels([column]))
