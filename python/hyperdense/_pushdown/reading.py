"""Which columns of a table are read. The readers decide that on its first rows, as they do in memory."""

from dataclasses import dataclass

from .._call import call
from .._dataset import Dataset
from .._keywords import Keywords
from .engines import Engine

_HEAD_CELLS = 1 << 16
"""The readers look at no more than this to choose columns."""
_KEYWORDS = ("edge", "vertex", "weight_column")


@dataclass(frozen=True)
class Reading:
    """Positions of columns, from 0."""

    edge: list[int]
    vertex: int
    weight: int | None
    adds_rows: bool
    """Whether a hyperedge weighs the sum of its rows, even if these are all equal."""


def choose_reading(engine: Engine, keywords: Keywords) -> Reading:
    """Raises what a run in memory would, if the keywords do not fit the first rows."""
    head = engine.head(_head_rows(len(engine.columns)))
    if not len(head):
        raise ValueError("the table has no rows")
    given = {key: keywords[key] for key in _KEYWORDS if key in keywords}
    if "edge" in given or "vertex" in given or len(engine.columns) != 2:
        dataset = _read(head, given)
    else:
        dataset = _read_two_columns(head, given)

    native = dataset._dataset
    if native.format != "pairs":
        raise ValueError(
            f"in memory the table is read as {native.format}, but in a database it needs a row for each item of a set;"
            " if it has that, name the columns with edge=... and vertex=..."
        )
    if len(native.vertex_columns) > 1:
        raise ValueError("in a database, vertex has to be one column; join the columns into one first")
    if native.cost_column is not None and "costs" not in keywords:
        heading = engine.columns[native.cost_column].heading
        raise ValueError(f"in a database, costs cannot come from the column {heading!r}; give them with costs=...")
    return Reading(native.edge_columns, native.vertex_columns[0], native.weight_column, native.adds_rows)


def _head_rows(width: int) -> int:
    return max(_HEAD_CELLS // width, 100)


def _read(head: object, keywords: Keywords) -> Dataset:
    return call("info", head, {**keywords, "quiet": True}, Dataset)


def _read_two_columns(head: object, keywords: Keywords) -> Dataset:
    """A database holds order lines. So two columns that could mean anything are a key and then an item."""
    try:
        return _read(head, keywords)
    except ValueError:
        return _read(head, {**keywords, "edge": 1, "vertex": 2})
