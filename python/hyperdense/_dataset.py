"""Data that has been read."""

from typing import Any, NoReturn, Self

from . import _native
from ._document import Record, Result
from ._input import Input


class Dataset(Result):
    """Data that has been read, which any question takes in its place. It has the keys of `info` as attributes."""

    format: str
    description: str
    vertices: int
    edges: int
    distinct_edges: int
    incidences: int
    rank: int
    total_cost: float
    total_weight: float
    capacity: float | None
    tracks: list[str]
    first_edges: list[Record]

    _dataset: _native.Dataset
    _SHOWN = ("format", "vertices", "edges", "rank")

    @classmethod
    def _of(cls, document: _native.Document, input: Input, dataset: _native.Dataset, notes: list[str]) -> Self:
        result = super()._of(document, input, dataset, notes)
        result._dataset = dataset
        return result

    def _labelled(self, key: str, value: Any) -> Any:
        is_count = key in ("vertices", "edges") and isinstance(value, int)
        return value if is_count else super()._labelled(key, value)

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Dataset does not pickle; send the data or its path, and read that again")
