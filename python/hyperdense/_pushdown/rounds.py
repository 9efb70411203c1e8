"""Presolve in SQL: what is left of the table for a bracket of prices.

At a price λ, the best value of `weight − λ·cost` gives the Lagrangian bound. For every λ in the bracket, no best
set holds a vertex that is dropped here, and every best set holds those that are taken:

1. Drop every vertex after the last one whose gain reaches the low price times its cost. Each hyperedge that a set
   covers with the help of those vertices is in the gain of one of them, so together they lose.
2. Take the longest prefix in which each gain is above the high price times the cost. Adding the prefix to a set
   covers at least the gains of the vertices that the set lacked.
3. Then, in rounds, drop each vertex whose remaining weighted degree is below the low price times its cost, and take
   each one whose single-vertex hyperedges are above the high price times its cost.
"""

from collections.abc import Callable
from dataclasses import dataclass

from .engines import Table
from .goal import Point
from .ranking import Ranking

_MARGIN = 1e-9
"""Prices are compared in floating point, so each test leaves far more room than rounding could take."""
_MOST_ROUNDS = 30
_LEAST_SHRINKING = 0.05
"""A round that removes a smaller share of the lines is the last."""


@dataclass(frozen=True)
class Bracket:
    """Prices, in steps of weight per step of cost."""

    low: float
    high: float

    def is_dropped(self, weight: str) -> str:
        """SQL for whether a vertex that brings at most this weight is in no best set."""
        return f"{weight} < cast(cost as double) * {self.low * (1 - _MARGIN):.17e}"

    def is_taken(self, weight: str) -> str:
        """SQL for whether a vertex that brings at least this weight is in a best set. A free one always is."""
        return f"(cost = 0 or {weight} > cast(cost as double) * {self.high * (1 + _MARGIN):.17e})"


@dataclass
class Remainder:
    """What the rounds took, and what they left open."""

    is_taken: str
    """SQL for whether the vertex of rank `place` is taken."""
    taken: Point
    open: Point
    """What all the open vertices would add."""
    edges: Table
    """Each distinct hyperedge of open vertices, with its `members`, `size` and `weight`."""
    vertices: Table
    """The `place` and `cost` of each open vertex."""
    incidences: int
    tables: list[Table]


def shrink(ranking: Ranking, bracket: Bracket, on_round: Callable[[int], None]) -> Remainder:
    """Runs the rounds, and tells `on_round` how many lines each has left."""
    engine = ranking.engine
    key = ranking.lines.key
    first_open, last_open, last = engine.row(f"""
        select min(case when not allowed or not {bracket.is_taken("gain")} then place end),
            max(case when allowed and not {bracket.is_dropped("gain")} then place end), max(place)
        from {ranking.vertices}""")
    first_open = first_open or last + 1
    is_open = f"between {first_open} and {last_open or 0}"
    first = engine.keep(f"""
        select distinct {key}, place, cost, weight from {ranking.lines.table}
        join (select vertex, place, cost from {ranking.vertices} where place {is_open}) as vertices using (vertex)
        join (select * from {ranking.edges} where weight > 0 and last_place {is_open}) as edges using ({key})""")
    live, decisions = _run_rounds(ranking, bracket, first, on_round)

    later = " union all ".join(f"select place from {decided} where is_taken" for decided in decisions)
    taken = f"(place < {first_open}" + (f" or place in ({later}))" if later else ")")
    edges = engine.keep(f"""
        select members, max(size) as size, cast(sum(weight) as bigint) as weight from (
            select {engine.sorted_array("array_agg(place)")} as members, count(*) as size, max(weight) as weight
            from {live} group by {key}) as edges group by members""")
    vertices = engine.keep(f"select distinct place, cost from {live}")
    totals = engine.row(f"""select
        (select sum(cost) from {ranking.vertices} where {taken}),
        (select sum(gain) from {ranking.vertices} where place < {first_open}),
        (select sum(weight) from (
            select max(weight) as weight
            from (select *, case when {taken} then 1 else 0 end as is_taken from {first}) as marked
            group by {key} having min(is_taken) = 1) as covered),
        (select sum(cost) from {vertices}), (select sum(weight) from {edges}), (select sum(size) from {edges})""")
    engine.drop(first, live)
    taken_cost, prefix_weight, later_weight, cost, weight, incidences = (int(total or 0) for total in totals)
    settled = Point(taken_cost, prefix_weight + later_weight)
    tables = [*decisions, edges, vertices]
    return Remainder(taken, settled, Point(cost, weight), edges, vertices, incidences, tables)


def _run_rounds(
    ranking: Ranking, bracket: Bracket, first: Table, on_round: Callable[[int], None]
) -> tuple[Table, list[Table]]:
    """Drops and takes vertices of the `first` lines. Returns the lines that are left, and each round's decisions."""
    engine = ranking.engine
    key = ranking.lines.key
    live = first
    on_round(live.rows)

    decisions: list[Table] = []
    is_shrinking = live.rows > 0
    while is_shrinking and len(decisions) < _MOST_ROUNDS:
        decided = engine.keep(f"""
            select place, {bracket.is_taken("alone")} as is_taken from (
                select place, max(cost) as cost, sum(weight) as degree,
                    sum(case when size = 1 then weight else 0 end) as alone
                from (select *, count(*) over (partition by {key}) as size from {live}) as sized
                group by place) as degrees
            where {bracket.is_taken("alone")} or {bracket.is_dropped("degree")}""")
        decisions.append(decided)
        if not decided.rows:
            break
        before = live
        # Spark multiplies the size estimates of an inner join's sides, round after round, but not those of these.
        live = engine.keep(f"""
            select * from {live} as live anti join {decided} using (place) anti join (
                select {key} from {live} as live
                semi join (select * from {decided} where not is_taken) as dropped using (place)
            ) as lost using ({key})""")
        if before != first:
            engine.drop(before)
        on_round(live.rows)
        is_shrinking = 0 < live.rows <= (1 - _LEAST_SHRINKING) * before.rows

    return live, decisions
