"""From ranked order lines to an answer: the baseline, the kernel, and the recount."""

from collections.abc import Callable
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

from . import prices
from .goal import Goal, Point, gap
from .kernel import Kernel, bytes_needed
from .ranking import Ranking, Vertex
from .rounds import Bracket, Remainder, shrink

_CLOSE = 0.005
"""Within this gap no vertex outside the kernel could add much, so a wider bracket is not worth its passes."""
_NEGLIGIBLE = 0.0001
"""Within this gap the rest of the time limit is not spent."""
_WIDER = 2
_FIRST_SHARE = 0.25
"""The share of the time limit after which a wide gap widens the bracket."""
_FEW_LINES = 10_000
"""A table this small is fetched whole if its first kernel proves nothing."""


@dataclass(frozen=True)
class Effort:
    """How hard to try."""

    memory_limit: int
    time_limit: float
    keywords: dict[str, Any]
    """Those that pass straight to the solver."""
    tell: Callable[[int, int, int, int | None], None]
    """Gets the objective, the bound, the number of rounds so far and, after a round, the lines that it has left."""


@dataclass
class Search:
    """One question. After `run`, the fields hold its answer."""

    ranking: Ranking
    goal: Goal
    effort: Effort
    chosen: list[Vertex] = field(default_factory=list)
    best: Point = field(default=Point(0, 0))
    bound: int = 0
    baseline: int = 0
    stop_reason: str = "finished"
    rounds: int = 0
    fetched: Remainder | None = None

    @property
    def kernel(self) -> dict[str, int]:
        """The size of what was fetched, and the number of rounds that it took."""
        fetched = self.fetched
        return {
            "vertices": fetched.vertices.rows if fetched else 0,
            "edges": fetched.edges.rows if fetched else 0,
            "incidences": fetched.incidences if fetched else 0,
            "rounds": self.rounds,
        }

    def run(self) -> None:
        """Answers a goal that some selection meets."""
        ranking = self.ranking
        goal = self.goal
        self.chosen, self.best = ranking.popular(goal)
        self.baseline = goal.objective(self.best)
        self.bound = ranking.allowed.weight if goal.is_densest else 0
        if self.baseline != self.bound:
            try:
                priced = prices.find(ranking, goal, self._shrink, self.effort.memory_limit)
                self.bound = priced.bound
                self.fetched = priced.kernel.remainder
                self._improve(priced)
            except StopIteration:
                self.stop_reason = "interrupted"
        # A vertex that the rounds took or popularity chose may complete nothing.
        useful, weight = ranking.recount({vertex.rank for vertex in self.chosen})
        self.chosen = [vertex for vertex in self.chosen if vertex.rank in useful]
        counted = Point(sum(vertex.cost for vertex in self.chosen), weight)
        is_allowed = goal.is_passed_by(counted) != goal.is_densest
        if not is_allowed or goal.prefers(self.best, counted) or goal.prefers(counted, Point(self.bound, self.bound)):
            raise ValueError("the table gave different rows on two passes; write it to a file or a table first")
        self.best = counted

    def _improve(self, priced: prices.Priced) -> None:
        """Solves the kernel. Where the envelope has few corners, the best answer may need a wider bracket."""
        left = self.effort.time_limit
        is_small = self.ranking.lines.count <= _FEW_LINES
        left -= self._solve(priced.kernel, left * _FIRST_SHARE)
        if self._gap() == 0 or self.stop_reason == "interrupted":
            return
        if self._gap() <= _NEGLIGIBLE and not is_small:
            self.stop_reason = "gap"
            return
        kernel = priced.kernel
        price = float(priced.price)
        if is_small or self._gap() > _CLOSE:
            whole = Bracket(0, self.ranking.total_weight + 1)
            wider = self._shrink(whole if is_small else Bracket(price / _WIDER, price * _WIDER))
            if bytes_needed(wider) <= self.effort.memory_limit:
                kernel = Kernel(self.ranking, wider, is_whole=is_small)
                self.fetched = wider
        if kernel is not priced.kernel or self.stop_reason != "finished":
            self._solve(kernel, left if left > 0 else 0)

    def _solve(self, kernel: Kernel, seconds: float) -> float:
        """Takes in the kernel's answer, and says how long it took."""

        def tell(objective: int) -> None:
            known = self.goal.objective(self.best)
            better = max if self.goal.is_densest else min
            self.effort.tell(better(known, objective), self.bound, self.rounds, None)

        if self._gap() == 0:
            return 0
        started = monotonic()
        answer = kernel.solve(self.goal, self.chosen, self.effort.keywords | {"time_limit": seconds}, tell)
        elapsed = monotonic() - started
        if self.goal.prefers(answer.point, self.best):
            self.chosen = kernel.vertices(answer.ranks)
            self.best = answer.point
        if kernel.is_whole:
            tighter = min if self.goal.is_densest else max
            self.bound = tighter(self.bound, answer.bound)
        # What the solver proves of a part of the table is no proof for all of it.
        self.stop_reason = "finished" if answer.stop_reason == "proved" else answer.stop_reason
        return elapsed

    def _gap(self) -> float:
        return gap(self.goal.objective(self.best), self.bound)

    def _shrink(self, bracket: Bracket) -> Remainder:
        def on_round(lines: int) -> None:
            self.rounds += 1
            self.effort.tell(self.goal.objective(self.best), self.bound, self.rounds, lines)

        return shrink(self.ranking, bracket, on_round)
