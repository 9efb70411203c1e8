"""The two passes over the whole table that all else builds on: rank the vertices, and place the hyperedges.

Vertices are ranked by popularity, and from then on a vertex is its rank. A hyperedge's *last* is the highest rank in
it, and a vertex's *gain* is the weight of the hyperedges whose last it is.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate
from typing import Any

from .goal import Goal, Point
from .lines import LARGEST_TOTAL, Lines
from .vertices import Naming

_BATCH = 1000


@dataclass
class Conditions:
    """What the user says of some vertices, by their handles."""

    costs: Mapping[str, Decimal] | None = None
    have: set[str] = field(default_factory=set)
    exclude: set[str] = field(default_factory=set)

    @property
    def cost_places(self) -> int:
        """The decimal places of the finest cost."""
        return max([0, *(-int(cost.normalize().as_tuple().exponent) for cost in (self.costs or {}).values())])


@dataclass(frozen=True)
class Vertex:
    """A vertex that has been fetched."""

    rank: int
    label: Any
    name: str
    handle: str
    """The engine's own text for it, by which Python can send it back whatever its type."""
    cost: int
    is_owned: bool


class Ranking:
    """The tables `vertices` (vertex, handle, place, cost, gain, …) and `edges` (the key, last_place, weight).

    A vertex that is owned costs 0, and one that is excluded or over the budget is not `allowed`. Free vertices come
    first, and those not allowed come last.
    """

    def __init__(self, lines: Lines, conditions: Conditions, budget: int | None) -> None:
        self.lines = lines
        self.engine = lines.engine
        engine = self.engine
        key = lines.key
        self.cost_places = conditions.cost_places
        # Repeats only blur the ranking, which no bound depends on, and removing them would shuffle every line.
        counted = f"(select distinct {key}, vertex from {lines.table})" if lines.is_small else lines.table
        weighed = f"join {lines.weights} as weights using ({key})" if lines.weights else ""
        degree = "sum(cast(weight as double))" if lines.weights else "count(*)"
        ranked = engine.keep(f"""
            select vertex, handle, cost, listed_cost, owned, allowed, row_number() over (
                order by allowed desc, sign(cost) asc,
                    cast(degree as double) / greatest(cost, 1) desc, vertex asc) as place
            from (select *, cost <= {LARGEST_TOTAL if budget is None else budget} and excluded = 0 as allowed from (
                select vertex, handle, degree, coalesce(owned, 0) as owned, coalesce(excluded, 0) as excluded,
                    case when given_cost >= 0 then given_cost else {10**self.cost_places} end as listed_cost,
                    case when owned = 1 then 0 when given_cost >= 0 then given_cost
                        else {10**self.cost_places} end as cost
                from (select vertex, {engine.exact_text("vertex")} as handle, {degree} as degree
                    from {counted} as counted {weighed} group by vertex) as degrees
                left join {self._upload(conditions)} as conditions using (handle)) as priced) as marked""")
        lasts = f"""select {key}, max(place) as last_place
            from {lines.table} join {ranked} using (vertex) group by {key}"""
        self.edges = engine.keep(
            f"select {key}, last_place, {'weight' if lines.weights else 1} as weight from ({lasts}) as lasts {weighed}"
        )
        self.vertices = engine.keep(f"""
            select ranked.*, coalesce(gain, 0) as gain from {ranked} as ranked left join (
                select last_place as place, cast(sum(weight) as bigint) as gain from {self.edges} group by last_place
            ) as gains using (place)""")
        engine.drop(ranked)

        totals = engine.row(f"""
            select sum(cast(listed_cost as decimal(38, 0))), sum(gain),
                sum(case when allowed then cast(cost as decimal(38, 0)) end), sum(case when allowed then gain end)
            from {self.vertices}""")
        self.total_cost, self.total_weight, cost, weight = (int(total or 0) for total in totals)
        self.allowed = Point(cost, weight)
        """What all the vertices that may be chosen cost and cover."""
        if self.total_cost >= LARGEST_TOTAL:
            raise ValueError("the costs add up to more than 18 digits, counting their decimal places")

    def _upload(self, conditions: Conditions) -> str:
        costs = {handle: int(cost.scaleb(self.cost_places)) for handle, cost in (conditions.costs or {}).items()}
        if max(costs.values(), default=0) >= LARGEST_TOTAL:
            raise ValueError("the costs add up to more than 18 digits, counting their decimal places")
        handles = list(costs.keys() | conditions.have | conditions.exclude)
        columns: dict[str, Sequence[str] | Sequence[int]] = {
            "handle": handles,
            "given_cost": [costs.get(handle, -1) for handle in handles],
            "owned": [int(handle in conditions.have) for handle in handles],
            "excluded": [int(handle in conditions.exclude) for handle in handles],
        }
        return self.engine.store(self.engine.upload(columns, ["handle"]))

    def as_cost(self, units: int) -> Decimal:
        """Steps of the last place, in the user's units."""
        return Decimal(units).scaleb(-self.cost_places)

    def fetch(self, condition: str, limit: int | None = None) -> list[Vertex]:
        """The vertices that meet a condition in SQL, by rank."""
        query = f"select place, vertex, handle, cost, owned from {self.vertices} where {condition} order by place asc"
        rows = self.engine.arrow(query + ("" if limit is None else f" limit {limit}"))
        naming = Naming.of(rows)
        return [
            Vertex(row["place"], naming.labels.label(name), name, row["handle"], row["cost"], row["owned"] == 1)
            for name, row in zip(naming.names, rows.drop_columns("vertex").to_pylist(), strict=True)
        ]

    def among(self, ranks: Iterable[int]) -> str:
        """SQL for whether `place` is one of some ranks."""
        return f"place in (select place from {self.engine.store(self.engine.upload({'place': list(ranks)}, []))})"

    def find(self, handles: Iterable[str]) -> list[Vertex]:
        """The vertices of these handles, where there are any."""
        wanted = self.engine.store(self.engine.upload({"handle": list(handles)}, ["handle"]))
        return self.fetch(f"handle in (select handle from {wanted})")

    def popular(self, goal: Goal) -> tuple[list[Vertex], Point]:
        """What taking vertices by rank gives. One that does not fit the budget is passed over."""
        is_within = f"spent <= {goal.amount}" if goal.is_densest else f"cost = 0 or covered - gain < {goal.amount}"
        length, cost, weight = self.engine.row(f"""
            select count(*), sum(cost), sum(gain) from (
                select cost, gain, sum(cost) over (order by place asc) as spent,
                    sum(gain) over (order by place asc) as covered
                from {self.vertices} where allowed) as running where {is_within}""")
        chosen = self.fetch(f"place <= {length}")
        spent = int(cost or 0)
        while goal.is_densest and spent < goal.amount:
            after = f"allowed and place > {chosen[-1].rank if chosen else 0}"
            fitting = self.fetch(f"{after} and cost <= {goal.amount - spent}", _BATCH)
            if not fitting:
                break
            for vertex in fitting:
                if spent + vertex.cost <= goal.amount:
                    chosen.append(vertex)
                    spent += vertex.cost
        if len(chosen) > length:
            _, weight = self.recount({vertex.rank for vertex in chosen})
        return chosen, Point(spent, int(weight or 0))

    def curve(self) -> list[Point]:
        """Prefixes that grow by about a tenth each, which smooths out the noise of single gains."""
        steps = self.engine.rows(f"""
            select sum(cost), sum(gain) from (
                select cost, gain, floor(10 * ln(place)) as step from {self.vertices} where allowed) as steps
            group by step order by step asc""")
        return list(accumulate((Point(int(cost), int(gain)) for cost, gain in steps), Point.plus, initial=Point(0, 0)))

    def recount(self, ranks: set[int]) -> tuple[set[int], int]:
        """Those of some vertices that help to cover weight, and that weight, counted on the user's own lines."""
        engine = self.engine
        key = self.lines.key
        chosen = f"select vertex, place from {self.vertices} where {self.among(ranks)}"
        candidates = f"select * from {self.edges} where weight > 0 and last_place <= {max(ranks, default=0)}"
        lines = engine.keep(f"""
            select {key}, place, weight from {self.lines.table}
            join ({candidates}) as edges using ({key}) left join ({chosen}) as chosen using (vertex)""")
        covered = f"{lines} as lines anti join (select {key} from {lines} where place is null) as lacking using ({key})"
        (weight,) = engine.row(f"select sum(weight) from (select distinct {key}, weight from {covered}) as edges")
        useful = {rank for (rank,) in engine.rows(f"select distinct place from {covered}")}
        engine.drop(lines)
        return useful, int(weight or 0)
