"""What the rounds leave open, fetched and handed to the solver. Its vertices are named by their rank."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from .._call import call
from .._dataset import Dataset
from .._progress import Progress
from .._results import Solution
from .goal import Goal, Point
from .ranking import Ranking, Vertex
from .rounds import Remainder

# Generous figures for the Arrow table, the solver's hypergraph, and the copies that its search makes.
_BYTES_PER_INCIDENCE = 100
_BYTES_PER_VERTEX = 300


def bytes_needed(remainder: Remainder) -> int:
    """About how much memory it takes to fetch and solve what is open."""
    return _BYTES_PER_INCIDENCE * remainder.incidences + _BYTES_PER_VERTEX * remainder.vertices.rows


@dataclass(frozen=True)
class Answer:
    """The taken vertices together with some open ones."""

    ranks: list[int]
    """Those of the open vertices."""
    point: Point
    bound: int
    """It holds among the answers that agree with the rounds."""
    stop_reason: str


class Kernel:
    """Goals and points here are those of the whole table: they count the taken vertices."""

    def __init__(self, ranking: Ranking, remainder: Remainder, is_whole: bool = False) -> None:
        self.remainder = remainder
        self.is_whole = is_whole
        self._ranking = ranking
        self._dataset = None
        self._costs = dict[int, int]()
        if remainder.incidences:
            engine = ranking.engine
            # A fixed order makes the answer repeatable.
            edges = engine.arrow(f"select members, weight from {remainder.edges} order by members asc")
            self._costs = {row[0]: row[1] for row in engine.rows(f"select place, cost from {remainder.vertices}")}
            keywords = {"format": "wide", "vertex": "members", "weight_column": "weight", "costs": self._costs}
            self._dataset = call("info", edges, {**keywords, "quiet": True}, Dataset)

    def corners(self, goal: Goal) -> tuple[Point, Point]:
        """The two corners of the envelope around a goal. If nothing passes it, both are the last."""
        taken = self.remainder.taken
        if self._dataset is None:
            return taken, taken
        lower, upper = self._dataset._dataset.corners(goal.is_densest, goal.after(taken).amount)
        return taken.plus(Point(*lower)), taken.plus(Point(*upper))

    def solve(
        self, goal: Goal, start: Iterable[Vertex], keywords: dict[str, Any], tell: Callable[[int], None]
    ) -> Answer:
        """The solver's answer. `tell` gets each better objective."""
        taken = self.remainder.taken
        if self._dataset is None:
            return Answer([], taken, goal.objective(taken), "proved")

        def progress(report: Progress) -> None:
            tell(goal.objective(taken) + int(report.objective))

        question = "densest" if goal.is_densest else "min-union"
        size = "k" if goal.is_densest else "p"
        ranks = [vertex.rank for vertex in start if vertex.rank in self._costs]
        asked = {size: goal.after(taken).amount, "start": ranks, "progress": progress, "quiet": True}
        found = call(question, self._dataset, keywords | asked, Solution)
        point = taken.plus(Point(int(found.cost), int(found.weight)))
        return Answer(found.vertices, point, goal.objective(taken) + int(found.bound or 0), found.stop_reason)

    def vertices(self, ranks: Iterable[int]) -> list[Vertex]:
        """The taken vertices, and the open ones of these ranks."""
        return self._ranking.fetch(f"{self.remainder.is_taken} or {self._ranking.among(ranks)}")
