"""A program written against release 0.2. NEVER EDIT IT: if it fails, a promise to users has been broken."""

import duckdb
import pandas

import hyperdense

LINES = {
    "order": [1, 1, 2, 3, 3, 4, 4],
    "day": [1, 1, 2, 3, 3, 4, 4],
    "sku": ["a", "b", "c", "a", "b", "a", "b"],
    "quantity": [1, 2, 1, 1, 0, 1, 1],
    "price": [5, 1, 6, 5, 1, 5, 1],
}


def test_a_plan():
    reading = {"weight_column": "price", "quantity_column": "quantity", "time_column": "day", "where": ["quantity>0"]}
    catalog = pandas.DataFrame({"sku": ["a", "b", "c"], "name": ["Axe", "Bag", "Cap"], "aisle": ["x", "x", "y"]})
    data = hyperdense.read(
        pandas.DataFrame(LINES), edge="order", vertex="sku", catalog=catalog, groups="aisle", **reading
    )
    plan = hyperdense.densest(data, 2, current=["c"], holdout_from=4, unit="€", progress=False)
    assert (plan.vertices, plan.objective, plan.names["a"], plan.groups["x"].vertices) == (["a", "b"], 12, "Axe", 2)
    assert plan.baselines == {"popularity": 12, "top_sellers": 11, "current": 6}
    assert (plan.current.added, plan.current.removed, plan.holdout.weight) == (["a", "b"], ["c"], 6)
    assert plan.to_polars()["vertex"].to_list() == ["a", "b"]


def test_rules():
    sets = {"x": [1, [2, 3]], "y": [1, 4], "z": [5, 6]}
    assert hyperdense.densest(sets, 2, any_of=True, substitutes={4: 3}).edges == ["x", "y"]
    assert hyperdense.densest(sets, 1, any_of=True, missing=1).vertices == [1]
    assert hyperdense.densest([{1}, {2}, {2}], 1, prerequisites={2: 1}).vertices == [1]
    assert hyperdense.densest([{1}, {2}, {2}], 2, groups={2: "big"}, group_budget={"big": 0}).vertices == [1]
    assert hyperdense.densest([{1, 2}, {2, 3}], 1, at_least=1).objective == 2


def test_curves_and_grouped_frames():
    orders = pandas.DataFrame(LINES).groupby("order")["sku"]
    assert hyperdense.frontier(orders).at(2).vertices == ["a", "b"]
    assert hyperdense.order(orders).at(3).objective == 4


def test_a_database():
    table = duckdb.from_df(pandas.DataFrame(LINES))
    result = hyperdense.densest(table, 2, edge="order", vertex="sku", pushdown=True, memory_limit=10**9)
    assert (result.status, result.objective, sorted(result.edges.fetchall())) == ("optimal", 3, [(1,), (3,), (4,)])
    assert result.kernel.keys() >= {"incidences", "vertices", "rounds"}
