"""Data that has been read."""

from typing import NoReturn

from . import _native
from ._result import Record, Result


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

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Dataset does not pickle; send the data or its path, and read that again")
