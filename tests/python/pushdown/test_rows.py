"""Rows mean what they mean in memory, and no name of the user's becomes SQL."""

from datetime import UTC, datetime
from decimal import Decimal, Inexact, localcontext

import pyarrow
import pytest

import hyperdense
from hyperdense._pushdown import reading


def ask_as_in_memory(engine, columns, question, size, **keywords):
    """The result inside the engine, whose figures must be those of the same table in memory."""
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
    result = ask_as_in_memory(engine, columns, hyperdense.densest, 1, edge=headings[0], vertex=headings[1], have=[odd])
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
    ask_as_in_memory(
        engine, columns, hyperdense.evaluate, ["a", "b"], edge="order", vertex="product", weight_column="value"
    )


def test_several_columns_name_an_order(duck):
    columns = {"store": [1, 1, 2, 2], "ticket": [7, 7, 7, 8], "product": [1.0, 2.0, 1.0, 1.0]}
    result = ask_as_in_memory(duck, columns, hyperdense.densest, 1, edge=["store", "ticket"], vertex="product")
    assert duck.rows(result.edges) == [(2, 7), (2, 8)]


@pytest.mark.parametrize(
    ("column", "values"), [("order", [1, None]), ("product", ["a", " "]), ("value", [1.0, float("nan")])]
)
def test_a_missing_value_is_an_error(engine, monkeypatch, column, values):
    # The first rows are read in memory, and the database has to find what comes after them.
    monkeypatch.setattr(reading, "_head_rows", lambda _: 1)
    table = engine.table({"order": [1, 2], "product": ["a", "b"], "value": [1.0, 2.0], column: values})
    with pytest.raises(
        ValueError, match=f"a value is missing in '{column}', (in 1 of its rows|which has a blank cell)"
    ):
        hyperdense.densest(table, 1, pushdown=True, edge="order", vertex="product", weight_column="value")


def test_costs_and_lists_come_in_any_form(duck, tmp_path):
    columns = {"order": [1, 1, 2, 3, 3], "product": ["a", "b", "c", "c", "d"]}
    (tmp_path / "costs.csv").write_text("product;price\na;1,50\nb;0,25\nc;2\nd;9\nunsold;1\n")
    (tmp_path / "have.txt").write_text("d\n")
    table = pyarrow.table({"product": ["a", "b", "c", "d"], "price": [1.5, 0.25, 2, 9]})
    for costs in ("costs.csv", table, {"a": 1.5, "b": "0.25", "c": Decimal(2), "d": 9}):
        for have in ("have.txt", "d", ["d"]):
            assert ask_as_in_memory(duck, columns, hyperdense.densest, "2.5", costs=costs, have=have).cost == 2


def test_columns_are_chosen_as_in_memory(engine):
    columns = {"Product": ["a", "b", "a", "c"], "Order ID": [1, 1, 2, 3], "Line price": [5, 5, 1, 7]}
    assert ask_as_in_memory(engine, columns, hyperdense.densest, 2, weight_column="line*").weight == 11


def test_a_join_is_read_by_its_own_columns(duck):
    lines = duck.table({"o": [1, 1, 30, 30], "p": ["a", "b", "c", "d"]}).set_alias("lines")
    joined = lines.join(duck.table({"o": [1, 30], "value": [500, 1]}).set_alias("orders"), "o")
    for pushdown in (False, True):
        result = hyperdense.densest(
            joined, 2, edge="o", vertex="p", weight_column="value", pushdown=pushdown, quiet=True
        )
        assert result.objective == 500


@pytest.mark.parametrize(
    "labels",
    [
        [datetime(2024, 1, 1), datetime(2024, 1, 2, 3)],
        [datetime(2024, 1, day, tzinfo=UTC) for day in (1, 2)],
        [1e-7, 1e22],
    ],
    ids=["times", "zoned times", "floats"],
)
def test_any_vertex_can_be_excluded(engine, labels):
    if hasattr(engine, "session") and getattr(labels[0], "tzinfo", 0) is None:
        labels = [label.replace(tzinfo=UTC) for label in labels]
    columns = {"order": [1, 2, 3], "product": [labels[0], *labels]}
    result = ask_as_in_memory(
        engine, columns, hyperdense.densest, 1, edge="order", vertex="product", exclude=labels[:1]
    )
    assert (result.exclude, result.vertices) == (labels[:1], labels[1:])


def test_decimals_keep_their_digits_in_any_context(engine):
    long = Decimal("999999.999999999")
    columns = {"order": [1, 2], "product": ["a", "b"], "value": pyarrow.array([long, 1], pyarrow.decimal128(38, 18))}
    with localcontext(prec=6, traps=[Inexact]):
        result = ask_as_in_memory(
            engine, columns, hyperdense.densest, 2000000, weight_column="value", costs={"a": 1000004, "b": 1000004}
        )
    assert f'"weight": {long}' in result.to_json()


@pytest.mark.parametrize("pushdown", [False, True])
def test_the_settings_of_duckdb_change_nothing(duck, pushdown):
    for setting in (
        "default_order = 'desc'",
        "integer_division = true",
        "default_collation = 'nocase'",
        "arrow_lossless_conversion = true",
        "arrow_output_version = '1.4'",
        "arrow_output_list_view = true",
        "produce_arrow_string_view = true",
    ):
        duck.connection.sql(f"set {setting}")
    rows = "(1, 'a', 3), (2, 'A', 2), (3, 'b', 2), (4, 'b', 1), (5, 'c', 1), (5, 'a', 1)"
    lines = duck.connection.sql(f"select o, p, w::hugeint as w from (values {rows}) t(o, p, w)")
    keywords = {"edge": "o", "vertex": "p", "weight_column": "w", "costs": {"a": 2, "b": 2}, "exclude": ["A"]}
    result = hyperdense.densest(lines, 3, **keywords, pushdown=pushdown, quiet=True)
    assert (sorted(result.vertices), result.objective, result.exclude) == (["a", "c"], 4, ["A"])
    assert result.baseline == 4


@pytest.mark.parametrize("values", [[1e-14, 3e-14], [1 / 3, 2 / 3], [0.001, 123456789012345.0]])
def test_floats_weigh_what_they_do_in_memory(engine, values):
    columns = {"order": [1, 2], "product": ["a", "b"], "value": values}
    ask_as_in_memory(engine, columns, hyperdense.densest, 1, weight_column="value")


def test_a_table_that_is_a_graph_in_memory_is_refused(duck):
    with pytest.raises(ValueError, match="read as graph"):
        hyperdense.densest(duck.table({"source": [1, 2], "target": [2, 3]}), 2, pushdown=True)
