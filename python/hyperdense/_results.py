"""The result of each question. `docs/command.md` says what the attributes mean."""

from decimal import Decimal
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from . import _native
from ._plot import plot_curve
from ._result import Record, Result
from ._values import amount_text

if TYPE_CHECKING:
    import pandas
    import polars


class _Conditioned(Result):
    have: list[Any]
    have_copies: dict[Any, int]
    exclude: list[Any]
    require: list[Any]
    include: list[Any]
    limits: list[Record]
    connected: bool
    hops: int
    total_cost: float
    total_weight: float
    worth: list[Record]
    additions: list[Record]
    near_misses: list[Record]
    holdout: Record
    names: dict[Any, str]
    rules: list[str]
    baselines: Record
    current: Record

    def _records(self) -> tuple[list[str], list[list[Any]]]:
        return self._table

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each chosen vertex or segment, each point of a frontier, each step, or each vertex of a layer."""
        import pandas

        columns, rows = self._records()
        return pandas.DataFrame(rows, columns=columns)

    def to_polars(self) -> "polars.DataFrame":
        """The same rows as `to_pandas`, in Polars."""
        import polars

        columns, rows = self._records()
        cells = {}
        for position, name in enumerate(columns):
            cells[name] = [row[position] for row in rows]
        return polars.DataFrame(cells, strict=False)


class _Searched(_Conditioned):
    status: str
    conflict: list[Record]
    stop_reason: str
    seconds: float


class _Selection(_Conditioned):
    cost: float
    weight: float
    vertices: list[Any]
    segments: list[Record]
    edges: Any
    """The labels of the completed sets. Inside a database, it is a lazy table of that engine."""
    copies: dict[Any, int]
    groups: dict[str, Record]
    period: Record
    concentration: Record


class _Reportable(_Searched):
    @cached_property
    def _page(self) -> bytes:
        return self._answer.printed("report")

    def report(self, path: str | PathLike[str]) -> None:
        """Writes a web page about the result, which needs no network."""
        if not self._is_answered:
            raise ValueError("there is no answer to report")
        if "kernel" in self._keys:
            raise ValueError("a report lists hyperedges, and those of this result have stayed in their database")
        _native.Answer.write(path, self._page, self._inputs)

    def __getstate__(self) -> dict[str, Any]:
        has_page = self._is_answered and "kernel" not in self._keys
        return {**super().__getstate__(), "_page": self._page if has_page else b""}


class Solution(_Selection, _Reportable):
    """An answer to `densest` or `min_union`. If `status` is `"infeasible"`, `objective` and `bound` are `None`."""

    budget: float
    target: float | str
    objective: float | None
    bound: float | None
    gap: float | None
    baseline: float | None
    algorithm: str
    as_published: bool
    guarantee: str | None
    alternatives: list[Record]
    differ: int | str
    required_cost: float
    reachable_weight: float
    robust: Record
    backtest: list[Record]
    backtest_gain: Record | None
    by: str
    parts: dict[str, Record]
    """With `by`, the keys of each part's own result, under that part's value as text."""
    statistics: Record
    kernel: Record
    """Inside a database, what was fetched: its `incidences` and `vertices`, and the `rounds` that it took."""

    _SHOWN = ("status", "objective", "bound", "baseline", "cost", "weight", "vertices", "segments")


class Expansion(_Selection, _Searched):
    """The largest set with the best weight per cost."""

    density: float
    bound: float
    free_weight: float
    algorithm: str

    _SHOWN = ("status", "density", "cost", "weight", "vertices", "segments")


class Layers(_Searched):
    """The density decomposition: each layer is the densest part of what those before it leave."""

    free_weight: float
    layers: list[Record]
    idle: list[Any]

    _SHOWN = ("status", "layers")


class Evaluation(_Selection):
    """What a given selection covers."""

    baseline: float
    excluded: list[Any]
    unmet: list[Any]
    broken: list[str]

    _SHOWN = ("cost", "weight", "baseline", "vertices", "segments")


class _Curve(_Reportable):
    knee: float | None
    """The budget at which more stops paying."""

    @property
    def _marks(self) -> list[Record]:
        raise NotImplementedError

    @cached_property
    def _axes(self) -> tuple[str, str]:
        return self._answer.axes

    def _records(self) -> tuple[list[str], list[list[Any]]]:
        """The keys of the points or steps, with those of a holdout flattened."""
        rows = []
        for mark in self._marks:
            row = dict(mark)
            holdout = row.pop("holdout", {})
            for key, value in holdout.items():
                row[f"holdout_{key}"] = value
            rows.append(row)
        columns = list(rows[0]) if rows else self._table[0]
        return columns, [list(row.values()) for row in rows]

    def at(self, k: float | Decimal | str) -> Solution:
        """The answer within a budget of `k`, with its own bound. It needs no further search."""
        if "_answer" not in self.__dict__:
            raise TypeError("a pickled result has left its data behind; call at() before pickling")
        return Solution._of(self._answer.at(amount_text(k)), self._input, self.notes)

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws the weight at each budget with its knee, beside its bound and popularity. It returns the axes.

        Args:
            ax: The Matplotlib axes to draw on, which may hold other curves. By default it makes a new figure.
            label: The name of this curve in the legend.
        """
        # A result that an earlier release pickled has no knee.
        return plot_curve(self._marks, self._axes, getattr(self, "knee", None), ax, label)

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_axes": self._axes}


class Frontier(_Curve):
    """The best answer at every budget."""

    max_k: float | None
    points: list[Record]

    _SHOWN = ("status", "max_k", "points")

    @property
    def _marks(self) -> list[Record]:
        return self.points


class Order(_Curve):
    """One sequence of vertices, step by step. One that `evaluate` has scored has no status and no bounds."""

    max_k: float
    objective: float | None
    bound: float | None
    gap: float | None
    baseline: float | None
    initial_weight: float
    steps: list[Record]
    lines: dict[Any, str]
    excluded: list[Any]
    unmet: list[Any]
    broken: list[str]

    _SHOWN = ("status", "objective", "bound", "baseline", "steps")

    @property
    def _marks(self) -> list[Record]:
        return self.steps


class Verdict(Result):
    """Whether a result or a certificate holds. It is true if `valid` is."""

    valid: bool
    fault: str
    reason: str
    status: str
    checked: Record
    conditions: Record
    held_out: int
    bound: float | str | None
    unchecked_bound: float | None
    unchecked: list[str]
    points: list[Record]
    parts: int

    _SHOWN = ("valid", "status", "bound", "fault", "reason")

    def __bool__(self) -> bool:
        return self.valid
