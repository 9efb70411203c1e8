"""Finds the goal's price: the slope of the whole table's envelope where it meets the budget or target.

The rounds keep every best set for the prices in their bracket. So if the kernel's own slope lies in the bracket, it
is the whole table's slope too. If it lies above or below, so does the table's, and the bracket moves that way.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import inf, sqrt

from .goal import Goal, Point
from .kernel import Kernel, bytes_needed
from .ranking import Ranking
from .rounds import Bracket, Remainder

_WIDTH = 1.15
"""A bracket reaches this factor to either side. A wider one is missed less often, but leaves a larger kernel."""
_NARROWEST = 1.02
"""Narrowing a bracket further would hardly shrink its kernel."""


@dataclass
class Priced:
    """A kernel whose bracket holds the goal's price."""

    kernel: Kernel
    price: Fraction
    bound: int
    """No answer on the whole table is better."""


def estimate(ranking: Ranking, goal: Goal) -> float:
    """The slope at the goal of the concave hull of the popularity ranking."""
    hull: list[Point] = []
    for point in ranking.curve():
        while hull and _is_last_hidden(hull, point):
            hull.pop()
        hull.append(point)
    for lower, upper in pairwise(hull):
        if goal.is_passed_by(upper):
            return float(lower.slope_to(upper))
    return 0


def _is_last_hidden(hull: list[Point], point: Point) -> bool:
    """Whether the last corner of a concave hull is no corner any more, once `point` follows it."""
    if hull[-1].cost == point.cost:
        return True
    return len(hull) > 1 and hull[-2].slope_to(point) >= hull[-2].slope_to(hull[-1])


def find(ranking: Ranking, goal: Goal, shrink: Callable[[Bracket], Remainder], memory_limit: int) -> Priced:
    """Moves a bracket until it holds the price: in growing strides at first, and then by halving.

    Raises:
        MemoryError: If even a narrow bracket around the price leaves a kernel of more than `memory_limit` bytes.
    """
    # No slope lies between 0 and the first of these, or above the second.
    least = 1 / (ranking.total_cost + 1)
    most = ranking.total_weight + 1
    floor = 0.0
    ceiling = inf
    stride = _WIDTH
    centre = min(max(estimate(ranking, goal), least), most)
    too_large = None
    while True:
        low = max(centre / _WIDTH, floor)
        bracket = Bracket(low if low >= least or floor else 0, min(centre * _WIDTH, ceiling))
        remainder = shrink(bracket)
        if goal.is_passed_by(remainder.taken):
            floor = bracket.high
        elif bracket.low and not goal.is_passed_by(remainder.taken.plus(remainder.open)):
            ceiling = bracket.low
        elif bytes_needed(remainder) > memory_limit:
            # Only a higher price can leave a kernel that fits.
            too_large = remainder
            floor = sqrt(max(bracket.low, bracket.high / _WIDTH**2) * bracket.high)
        else:
            kernel = Kernel(ranking, remainder)
            lower, upper = kernel.corners(goal)
            price = lower.slope_to(upper)
            if bracket.low <= price <= bracket.high:
                return Priced(kernel, price, goal.bound(lower, price))
            if price > bracket.high:
                floor = bracket.high
            else:
                ceiling = bracket.low
        ranking.engine.drop(*remainder.tables)
        if too_large and ceiling <= floor * _NARROWEST:
            raise MemoryError(
                f"the kernel has {too_large.incidences:,} rows, which need about {bytes_needed(too_large):,} bytes, "
                f"but memory_limit is {memory_limit:,}; raise it, or ask for fewer items"
            )
        if ceiling <= floor:
            raise RuntimeError("internal error: no price is left between the brackets; please report this as a bug")
        if floor and ceiling < inf:
            centre = sqrt(floor * ceiling)
        elif floor:
            centre = floor * stride
        else:
            centre = ceiling / stride
        centre = min(max(centre, least), most)
        stride = min(stride**2, 1e6)
