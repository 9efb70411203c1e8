"""The result of each question. `docs/command.md` says what the attributes mean."""

import csv
import io
import json
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._document import Record, Result
from ._options import Path
from ._plot import plot_curve

if TYPE_CHECKING:
    import pandas


def _frame(records: list[Record], columns: list[str]) -> "pandas.DataFrame":
    """A row for each record. `columns` are those of a frame without rows."""
    import pandas

    rows = []
    for record in records:
        row = dict(record)
        rows.append(row | {f"holdout_{key}": value for key, value in row.pop("holdout", {}).items()})
    return pandas.DataFrame(rows, columns=None if rows else columns)


class _Conditioned(Result):
    have: list[Any]
    exclude: list[Any]
    require: list[Any]
    total_cost: float
    total_weight: float
    worth: list[Record]
    additions: list[Record]
    near_misses: list[Record]
    holdout: Record


class _Searched(_Conditioned):
    status: str
    stop_reason: str
    seconds: float


class _Selection(_Conditioned):
    cost: float
    weight: float
    vertices: list[Any]
    segments: list[Record]
    edges: list[Any]

    @cached_property
    def _csv(self) -> str:
        return self._document.csv()

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each chosen vertex, with its cost and, after `explain=True`, its worth. Or one for each segment."""
        if "segments" in self._values:
            return _frame(self.segments, ["start", "end", "length"])
        if "worth" in self._values:
            return _frame(self.worth, ["vertex", "cost", "weight"]).rename(columns={"weight": "worth"})
        costs = (json.loads(row["cost"]) for row in csv.DictReader(io.StringIO(self._csv)))
        rows = [Record(vertex=vertex, cost=cost) for vertex, cost in zip(self.vertices, costs, strict=True)]
        return _frame(rows, ["vertex", "cost"])

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_csv": self._csv}


class _Reportable(_Searched):
    @cached_property
    def _page(self) -> str:
        return self._document.report()

    def report(self, path: Path) -> None:
        """Writes a web page about the result, which needs no network."""
        if self.status == "infeasible":
            raise ValueError("there is no answer to report")
        _native.Document.write(path, self._page, self._inputs)

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_page": "" if self.status == "infeasible" else self._page}


class Solution(_Selection, _Reportable):
    """An answer to `densest` or `min_union`. If `status` is `"infeasible"`, `objective` and `bound` are `None`."""

    budget: float
    target: float | str
    objective: float | None
    bound: float | None
    gap: float | None
    baseline: float | None
    algorithm: str
    guarantee: str | None
    robust: Record

    _SHOWN = ("status", "objective", "bound", "baseline", "cost", "weight", "vertices", "segments")


class Expansion(_Selection, _Searched):
    """The largest set with the best weight per cost."""

    density: float
    bound: float
    free_weight: float
    algorithm: str

    _SHOWN = ("status", "density", "cost", "weight", "vertices", "segments")


class Evaluation(_Selection):
    """What a given selection covers."""

    baseline: float
    excluded: list[Any]
    unmet: list[Any]

    _SHOWN = ("cost", "weight", "baseline", "vertices", "segments")


class Frontier(_Reportable):
    """The best answer at every budget."""

    max_k: float | None
    points: list[Record]

    _SHOWN = ("status", "max_k", "points")

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each point."""
        return _frame(self.points, ["k", "cost", "weight", "bound", "proved", "baseline", "added", "removed"])

    def plot(self, ax: Any = None) -> Any:
        """Draws the weight at each budget beside its bound and popularity, and returns the Matplotlib axes."""
        return plot_curve(self.points, ax)


class Order(_Reportable):
    """One sequence of vertices that is good at every step."""

    max_k: float
    objective: float | None
    bound: float | None
    gap: float | None
    baseline: float | None
    initial_weight: float
    steps: list[Record]

    _SHOWN = ("status", "objective", "bound", "baseline", "steps")

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each step."""
        return _frame(self.steps, ["vertex", "k", "weight", "bound", "baseline", "completes"])

    def plot(self, ax: Any = None) -> Any:
        """Draws the weight after each step beside its bound and popularity, and returns the Matplotlib axes."""
        return plot_curve(self.steps, ax)


class Verdict(Result):
    """Whether a result or a certificate holds. It is true if `valid` is."""

    valid: bool
    fault: str
    reason: str
    status: str
    checked: Record
    conditions: Record
    bound: float | str | None
    unchecked_bound: float | None

    _SHOWN = ("valid", "status", "bound", "fault", "reason")

    def __bool__(self) -> bool:
        return self.valid
