"""Rows mean what they mean in memory, and no name of the user's becomes SQL."""

from decimal import Decimal

import pyarrow
import pytest

import hyperdense


def both(engine, columns, question, size, **keywords):
    expected = question(pyarrow.table(columns), size, quiet=True, **keywords)
    result = question(engine.table(columns), size, pushdown=True, quiet=True, **keywords)
    for key in ("cost", "weight", "total_cost", "total_weight", "baseline"):
        assert getattr(result, key) == getattr(expected, key), key
    assert sorted(result.vertices) == sorted(expected.vertices)
    return result


def test_names_compare_as_in_memory_and_stay_text(engine):
    odd = "x'); drop table t; --\\"
    headings = 'order "id"; --', "`pro.duct`' {0}"
    orders = ["a", "a ", "a", "b", "b", "c", "c", "d", "e", "e"]
    products = ["cr\u00e8me", " cre\u0300me", odd, "cr\u00e8me ", odd, "Gin", "gin", "gin", odd, odd]
    columns = dict(zip(headings, (orders, products), strict=True))
    result = both(engine, columns, hyperdense.densest, 1, edge=headings[0], vertex=headings[1], have=[odd])
    assert (result.vertices, result.have, result.weight) == (["cr\u00e8me"], [odd], 3)
    assert engine.rows(result.edges) == [("a",), ("b",), ("e",)]
    assert result.edges.columns == [headings[0]]


@pytest.mark.parametrize(
    "values",
    [
        [5, 5, 5, 2, 2, 1],
        [0.1, 0.2, 0.1 + 0.2, 1.15, 2.0, 0.07],
        pyarrow.array([0.1, 0.2, 0.3, 1.15, 2.0, 0.07], "float32"),
        [Decimal(text) for text in ("1.10", "2.25", "-0.35", "0.01", "0.02", "7.00")],
    ],
    ids=["order totals", "floats", "short floats", "decimals with a refund"],
)
def test_weights_add_up_as_in_memory(engine, values):
    columns = {"order": [1, 1, 1, 2, 2, 3], "product": ["a", "b", "b", "a", "c", "d"], "value": values}
    both(engine, columns, hyperdense.evaluate, ["a", "b"], edge="order", vertex="product", weight_column="value")


def test_several_columns_name_an_order(duck):
    columns = {"store": [1, 1, 2, 2], "ticket": [7, 7, 7, 8], "product": [1.0, 2.0, 1.0, 1.0]}
    result = both(duck, columns, hyperdense.densest, 1, edge=["store", "ticket"], vertex="product")
    assert duck.rows(result.edges) == [(2, 7), (2, 8)]


@pytest.mark.parametrize(
    ("column", "values"), [("order", [1, None]), ("product", ["a", " "]), ("value", [1.0, float("nan")])]
)
def test_a_missing_value_is_an_error(engine, column, values):
    table = engine.table({"order": [1, 2], "product": ["a", "b"], "value": [1.0, 2.0], column: values})
    with pytest.raises(ValueError, match=f"a value is missing in '{column}'"):
        hyperdense.densest(table, 1, pushdown=True, edge="order", vertex="product", weight_column="value")


def test_costs_and_lists_come_in_any_form(duck, tmp_path):
    columns = {"order": [1, 1, 2, 3, 3], "product": ["a", "b", "c", "c", "d"]}
    (tmp_path / "costs.csv").write_text("product;price\na;1,50\nb;0,25\nc;2\nd;9\nunsold;1\n")
    (tmp_path / "have.txt").write_text("d\n")
    table = pyarrow.table({"product": ["a", "b", "c", "d"], "price": [1.5, 0.25, 2, 9]})
    for costs in ("costs.csv", table, {"a": 1.5, "b": "0.25", "c": Decimal(2), "d": 9}):
        for have in ("have.txt", "d", ["d"]):
            assert both(duck, columns, hyperdense.densest, "2.5", costs=costs, have=have).cost == 2
