"""The two questions, in whole steps of the last decimal place."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple


class Point(NamedTuple):
    """What a set of vertices costs and covers."""

    cost: int
    weight: int

    def plus(self, other: "Point") -> "Point":
        """The two together."""
        return Point(self.cost + other.cost, self.weight + other.weight)

    def slope_to(self, other: "Point") -> Fraction:
        """The weight per cost of going on to a dearer point, or 0 if it is no dearer."""
        return Fraction(other.weight - self.weight, other.cost - self.cost) if other.cost > self.cost else Fraction(0)


@dataclass(frozen=True)
class Goal:
    """The most weight at a cost of at most `amount`, or else the least cost that covers it."""

    is_densest: bool
    amount: int

    def is_passed_by(self, point: Point) -> bool:
        """Whether a point is over the budget, or reaches the target."""
        return point.cost > self.amount if self.is_densest else point.weight >= self.amount

    def after(self, taken: Point) -> "Goal":
        """What is left of a goal that `taken` does not pass."""
        return Goal(self.is_densest, self.amount - (taken.cost if self.is_densest else taken.weight))

    def objective(self, point: Point) -> int:
        """The part of a point that is optimised."""
        return point.weight if self.is_densest else point.cost

    def prefers(self, left: Point, right: Point) -> bool:
        """Whether `left` is strictly the better."""
        return left.weight > right.weight if self.is_densest else left.cost < right.cost

    def bound(self, optimum: Point, price: Fraction) -> int:
        """The Lagrangian bound, given a set that maximises `weight − price·cost`."""
        if self.is_densest:
            return optimum.weight + floor(price * (self.amount - optimum.cost))
        return optimum.cost + ceil((self.amount - optimum.weight) / price)


def gap(objective: int, bound: int) -> float:
    """The distance between the two, as a share of the larger."""
    return abs(objective - bound) / max(objective, bound, 1)
