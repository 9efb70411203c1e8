"""pandas, Polars, DuckDB and Arrow tables."""

import subprocess
import sys
import uuid
from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

import duckdb
import pandas
import polars
import pyarrow
import pytest

import hyperdense

COLUMNS = {"edge": "order", "vertex": "product"}
TABLES = {
    "pandas": pandas.DataFrame,
    "pandas on arrow": lambda columns: pyarrow.table(columns).to_pandas(types_mapper=pandas.ArrowDtype),
    "polars": polars.DataFrame,
    "duckdb": lambda columns: duckdb.from_arrow(pyarrow.table(columns)),
    "arrow": lambda columns: pyarrow.Table.from_batches(pyarrow.table(columns).to_batches(max_chunksize=2)),
}


@pytest.fixture(params=TABLES.values(), ids=TABLES.keys())
def table(request):
    """Makes a table of each library from a dict of columns."""
    return request.param


@pytest.mark.parametrize("read", [pandas.read_csv, polars.read_csv, duckdb.read_csv])
@pytest.mark.parametrize("columns", [COLUMNS, {}, {"edge": 1, "vertex": "prod*"}])
def test_a_table_gives_the_answer_of_its_file(read, columns):
    expected = hyperdense.densest("examples/orders.csv", 160, **COLUMNS, quiet=True)
    result = hyperdense.densest(read("examples/orders.csv"), 160, **columns, quiet=True)
    assert (result.status, result.objective) == ("optimal", expected.objective)
    orders = pandas.read_csv("examples/orders.csv").groupby("order")["product"].apply(set)
    assert result.edges == [order for order, products in orders.items() if products <= set(result.vertices)]


@pytest.mark.parametrize(
    "values",
    [
        [7, 8],
        [-7, 2**40],
        ["007", "7"],
        [" crème ", "b"],
        [0.5, 2.0],
        [True, False],
        [Decimal("1.50"), Decimal("2.25")],
        [date(2025, 1, 2), date(2025, 1, 3)],
        [datetime(2025, 1, 2, 3, 4, 5, 500000), datetime(2025, 1, 2)],
        [datetime(2025, 1, 2, 3, tzinfo=UTC), datetime(2025, 1, 2, tzinfo=UTC)],
    ],
    ids=repr,
)
def test_labels_keep_their_type(table, values):
    columns = {"order": [*values, values[1]], "product": [values[0], values[1], values[0]]}
    data = hyperdense.read(table(columns), **COLUMNS, quiet=True)
    result = hyperdense.densest(data, 1)
    assert result.vertices == result.edges == values[:1]
    assert isinstance(result.vertices[0], type(values[0]))
    assert hyperdense.evaluate(data, values[:1]).edges == values[:1]


@pytest.mark.parametrize("dtype", ["category", "Int64", "uint8", "uint64", "float32", "string", "object"])
def test_every_pandas_type_is_read(dtype):
    frame = pandas.DataFrame({"order": [5, 6, 6], "product": [1, 2, 3]}).astype(dtype)
    result = hyperdense.densest(frame, 1, **COLUMNS)
    assert (result.vertices, result.edges) == ([frame["product"][0]], [frame["order"][0]])


@pytest.mark.parametrize("step", [1, 2, -1])
def test_a_view_of_python_strings_is_read_by_its_own_rows(step):
    frame = pandas.DataFrame([["1", "a"], ["2", "b"], ["3", "a"], ["2", "c"]], dtype=object).iloc[::step]
    result = hyperdense.densest(frame, 1, edge=0, vertex=1)
    assert (result.vertices, result.edges) == (["a"], ["1", "3"][:: -1 if step < 0 else 1])


@pytest.mark.parametrize("products", [["007", "7", "b"], [7, 8, 9], [(1, 2), (1, 3), (2, 3)]])
def test_pandas_categories_keep_their_labels_and_their_missing_rows(products):
    frame = pandas.DataFrame({"order": [5, 6, 6, 7], "product": pandas.Series([*products, None], dtype="category")})
    assert hyperdense.densest(frame[:3], 1, **COLUMNS).vertices == products[:1]
    with pytest.raises(ValueError, match="row 3: a value is missing in 'product'"):
        hyperdense.densest(frame, 1, **COLUMNS)


def test_categories_and_mixed_objects_are_read():
    frame = polars.DataFrame({"order": [5, 6, 6], "product": ["a", "b", "c"]}).cast({"product": polars.Categorical})
    assert hyperdense.densest(frame, 1, **COLUMNS).vertices == ["a"]
    mixed = pandas.DataFrame([(5, 1), (6, "1"), (6, 2.5)])
    assert hyperdense.densest(mixed, 1, edge=0, vertex=1).vertices == [1]


@pytest.mark.parametrize("products", [[1, 2, None, 3], ["a", "b", None, "c"], ["a", "b", " ", "c"]])
def test_a_missing_value_names_its_row(table, products):
    with pytest.raises(ValueError, match="row 2: a value is missing in 'product'"):
        hyperdense.densest(table({"order": [1, 1, 2, 3], "product": products}), 1, **COLUMNS)
    with pytest.raises(ValueError, match="row 2: a value is missing in 'order'"):
        hyperdense.densest(table({"order": products, "product": [1, 1, 2, 3]}), 1, **COLUMNS)


def test_a_pandas_row_is_named_by_its_index():
    frame = pandas.DataFrame({"order": [1, 2], "product": ["a", "b"], "value": [1, -2]}, index=["x", "y"])
    with pytest.raises(ValueError, match=r"the table, row 'y': .*-2"):
        hyperdense.densest(frame, 1, **COLUMNS, cost_column="value")
    with pytest.warns(hyperdense.Note, match=r"the table, row 'y': .*-2"):
        hyperdense.densest(frame, 1, **COLUMNS, weight_column="value")


def test_costs_and_weights_come_from_columns_or_tables(table):
    columns = {"order": [1, 2], "product": ["a", "b"], "price": [0.1 + 0.2, 0.2], "value": [7, 2], "note": [None, "x"]}
    from_columns = hyperdense.densest(table(columns), 0.3, **COLUMNS, cost_column="price", weight_column="value")
    assert (from_columns.cost, from_columns.weight) == (0.3, 7)
    prices = table({"product": ["a", "b"], "price": [3, 1]})
    values = pandas.Series({1: 4, 2: 9})
    assert hyperdense.densest(table(columns), 2, **COLUMNS, costs=prices, weights=values).objective == 9


def test_several_columns_make_a_key(table):
    columns = {"shop": ["a|b", "a|b", "c"], "receipt": [1, 2, 1], "product": ["x", "y", "x"]}
    result = hyperdense.densest(table(columns), 1, edge=["shop", "receipt"], vertex="product", require=[("a|b", 1)])
    assert result.edges == [("a|b", 1), ("c", 1)]


def test_a_column_may_hold_lists(table):
    result = hyperdense.densest(table({"items": [[1, 2], [3, 4], [2, 1]]}), 2, vertex="items")
    assert (result.vertices, result.edges) == ([1, 2], [0, 2])
    with pytest.raises(ValueError, match="row 1: a value is missing in 'items'"):
        hyperdense.densest(table({"items": [[1, 2], [3, None]]}), 2, vertex="items")


def test_other_formats_are_detected(table):
    matrix = hyperdense.densest(table({"gin": [True, False, True], "rum": [False, True, False]}), 1)
    assert (matrix.vertices, matrix.edges) == (["gin"], [0, 2])
    wide = hyperdense.densest(table({"item1": [1, 2, 1], "item2": [None, 3, None]}), 1, vertex="item*")
    assert (wide.vertices, wide.edges) == ([1], [0, 2])
    graph = hyperdense.densest(table({"source": [1, 2, 3, 4], "target": [2, 3, 1, 5]}), 3)
    assert graph.vertices == [1, 2, 3]


def test_intervals_give_segments(table):
    data = hyperdense.read(table({"start": [0, 2, 50], "end": [5, 8, 59]}))
    result = hyperdense.densest(data, 8)
    assert (result.segments, result.edges) == ([{"start": 0, "end": 8, "length": 8}], [0, 1])
    assert result.to_pandas()["length"].tolist() == [8]
    for selection in (result, result.segments, [(0, 8)]):
        assert hyperdense.evaluate(data, selection).weight == 2


def test_a_day_is_that_of_the_columns_own_zone(tmp_path):
    days = pandas.to_datetime(["2024-03-01 12:00", "2024-03-31 23:30", "2024-04-01 00:30"]).tz_localize("Europe/Berlin")
    frame = pandas.DataFrame({"order": [1, 2, 3], "product": ["a", "b", "c"], "day": days})
    frame.to_parquet(tmp_path / "orders.parquet")
    for data in (frame, polars.from_pandas(frame), tmp_path / "orders.parquet"):
        assert hyperdense.read(data, **COLUMNS, where="day<=2024-03-31").edges == 2


def test_the_lines_of_a_nested_table_are_weighed_and_tested_one_by_one(tmp_path):
    lines = [[("a", 2, 1.5), ("b", 1, 4.0)], [("c", 3, 1.0)]]
    nested = [[dict(zip(["sku", "count", "price"], line, strict=True)) for line in order] for order in lines]
    polars.DataFrame({"order": [1, 2], "lines": nested}).write_parquet(tmp_path / "orders.parquet")
    columns = {"edge": "order", "vertex": "lines.sku", "weight_column": "lines.price", "quantity_column": "lines.count"}
    assert hyperdense.densest(tmp_path / "orders.parquet", 3, **columns).weight == 10
    assert hyperdense.densest(tmp_path / "orders.parquet", 3, **columns, drop_edges="lines.price>2").weight == 3
    del columns["edge"]
    assert hyperdense.densest(tmp_path / "orders.parquet", 3, **columns).weight == 10
    with pytest.raises(ValueError, match="holds lists"):
        hyperdense.read(tmp_path / "orders.parquet", **columns, where="lines.sku!=a")


def test_a_column_of_another_type_matters_only_if_it_is_used():
    frame = polars.DataFrame({"order": [1, 2], "product": ["a", "b"], "extra": [{"x": 1}, {"x": 2}]})
    assert hyperdense.read(frame).edges == 2
    with pytest.raises(TypeError, match="cannot read the type of column 'extra'"):
        hyperdense.read(frame, edge="order", vertex="extra")


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_no_other_library_is_needed(library):
    program = f"""if True:
        import sys
        import hyperdense
        assert not {{"pandas", "polars", "numpy", "pyarrow", "matplotlib"}} & sys.modules.keys()
        sys.modules["pyarrow"] = None
        from {library} import DataFrame
        print(hyperdense.densest(DataFrame({{"order": [1, 2, 2], "product": ["a", "b", "c"]}}), 1).edges)
    """
    assert subprocess.run([sys.executable, "-c", program], stdout=subprocess.PIPE, check=True).stdout == b"[1]\n"


@pytest.mark.parametrize(
    "label", [lambda number: uuid.UUID(int=number), lambda number: Fraction(number, 3)], ids=["UUID", "Fraction"]
)
def test_polars_objects_are_read_by_value(label):
    first, again, other = map(label, (1, 1, 2))
    frame = polars.DataFrame({"order": [1, 2, 3], "product": polars.Series([first, again, other], dtype=polars.Object)})
    result = hyperdense.densest(frame, 1, **COLUMNS)
    assert (result.vertices, result.edges) == ([first], [1, 2])


@pytest.mark.parametrize("columns", [COLUMNS, {}])
def test_an_unused_column_may_have_any_type(columns):
    frame = polars.DataFrame({"order": [1, 1, 2], "product": ["a", "b", "a"]}).with_columns(
        nothing=polars.lit(None), huge=polars.lit(1, polars.Int128), nested=polars.lit([1], polars.List(polars.Int128))
    )
    assert hyperdense.densest(frame, 1, **columns).edges == [2]


def test_damaged_arrow_data_is_an_error():
    not_text = pyarrow.array([b"caf\xe9"]).view(pyarrow.string())
    past_its_values = pyarrow.DictionaryArray.from_arrays(pyarrow.array([5]), pyarrow.array(["a"]), safe=False)
    for products, cause in ((not_text, "UTF-8"), (past_its_values, "out of bounds")):
        with pytest.raises(ValueError, match=f"column 'product' is damaged: .*{cause}"):
            hyperdense.densest(pyarrow.table({"order": [1], "product": products}), 1, **COLUMNS)


def test_a_stream_that_was_read_already_is_an_error():
    stream = pyarrow.table({"order": [1], "product": ["a"]}).to_reader()
    assert hyperdense.densest(stream, 1, **COLUMNS).objective == 1
    with pytest.raises(ValueError, match="only once"):
        hyperdense.densest(stream, 1, **COLUMNS)


@pytest.mark.parametrize("table", [pandas.DataFrame, pyarrow.table, polars.DataFrame, "csv"])
def test_a_date_splits_zoned_times_on_their_own_clock(table):
    # The first time is in winter, and the others in summer time.
    times = pandas.to_datetime(["2024-01-10 12:00", "2024-06-30 23:30", "2024-07-01 00:30", "2024-07-02 00:00"])
    frame = pandas.DataFrame({"order": range(4), "product": list("aabb"), "at": times.tz_localize("America/Denver")})
    frame.to_csv("lines.csv", index=False)
    data = "lines.csv" if table == "csv" else table(frame)
    assert hyperdense.densest(data, 1, **COLUMNS, time_column="at", holdout_from="2024-07-01").holdout.edges == 2
    assert hyperdense.read(data, **COLUMNS, where="at=2024-06-30", quiet=True).edges == 1


def test_a_zone_that_the_system_lacks_is_an_error():
    times = pyarrow.array([0, 10**6], pyarrow.timestamp("s", "Mars/Olympus"))
    lines = pyarrow.table({"order": [1, 2], "product": ["a", "b"], "at": times})
    with pytest.raises(ValueError, match=r"Mars/Olympus.*time-zone database"):
        hyperdense.read(lines, **COLUMNS, time_column="at")


def test_arrow_streams_that_were_joined_are_read_whole():
    with open("two.arrow", "wb") as file:
        for orders in ([1, 2], [3, 4]):
            lines = pyarrow.table({"order": orders, "product": ["a", "b"]})
            with pyarrow.ipc.new_stream(file, lines.schema) as stream:
                stream.write(lines)
    assert hyperdense.read("two.arrow", **COLUMNS).edges == 4


def test_verbose_reading_shows_how_each_reading_scored(tmp_path, capsys):
    clear = tmp_path / "clear.csv"
    doubtful = tmp_path / "doubtful.csv"
    clear.write_text("order,sku\n7,gin\n7,rum\n")
    doubtful.write_text("order,sku,description\n7,g,gin\n7,r,rum\n")
    hyperdense.read(clear, verbose=True)
    assert "the only heading of an item" in capsys.readouterr().err
    with pytest.raises(ValueError, match='edge="order", vertex="sku"'):
        hyperdense.read(doubtful, verbose=True)
    assert "the only heading of a key" in capsys.readouterr().err
