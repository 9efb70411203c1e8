"""Values mean what the caller means by them, whichever library made them."""

import pickle
from datetime import date, datetime
from decimal import Decimal

import duckdb
import numpy
import pandas
import polars
import pyarrow
import pytest

import hyperdense

LONG = Decimal("999999.999999999")
COLUMNS = {"edge": "order", "vertex": "product"}
SHORT_FLOATS = {
    "numpy": lambda values: numpy.array(values, "float32"),
    "half": lambda values: numpy.array(values, "float16"),
    "pandas": lambda values: pandas.Series(values, dtype="float32"),
    "nullable": lambda values: pandas.Series(values, dtype="Float32"),
    "pandas on arrow": lambda values: pandas.Series(values, dtype="float32[pyarrow]"),
    "polars": lambda values: polars.Series(values, dtype=polars.Float32),
    "arrow": lambda values: pyarrow.array(values, "float32"),
}


@pytest.mark.parametrize("kind", SHORT_FLOATS.values(), ids=SHORT_FLOATS.keys())
def test_a_short_float_is_what_it_prints_as(kind):
    assert '"total_weight": 0.3,' in hyperdense.read([{1}, {2}], weights=kind([0.1, 0.2])).to_json()


@pytest.mark.parametrize("table", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
@pytest.mark.parametrize("format", ["pairs", "wide"])
def test_a_decimal_keeps_every_digit(table, format):
    lines = table({"order": [1], "product": ["a"], "value": [LONG]})
    stated = hyperdense.read(lines, **COLUMNS, format=format, weight_column="value").to_json()
    assert f'"total_weight": {LONG}' in stated
    for costs in ({"a": LONG}, table({"product": ["a"], "cost": [LONG]})):
        assert f'"total_cost": {LONG}' in hyperdense.read([{"a"}], costs=costs).to_json()


@pytest.mark.parametrize("table", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
def test_floats_that_are_keys_stay_apart(table):
    close = [0.3, 0.1 + 0.2]
    data = hyperdense.read(table({"order": close, "product": close}), **COLUMNS, quiet=True)
    assert (data.vertices, data.edges) == (2, 2)
    assert hyperdense.evaluate(data, close[1:]).edges == close[1:]


def test_a_decimal_label_is_found_by_its_value():
    lines = pyarrow.table({"order": [1, 2], "product": [Decimal("1.50"), Decimal("2.25")]})
    assert hyperdense.evaluate(lines, [Decimal("1.5")], **COLUMNS, quiet=True).edges == [1]


@pytest.mark.parametrize("unit", ["s", "us", "ns"])
def test_numpys_times_stand_for_pythons(unit):
    times = [datetime(2025, 1, 2), datetime(2025, 1, 3)]
    lines = pandas.DataFrame({"order": [1, 2], "product": times, "at": times})
    later = numpy.datetime64("2025-01-03", unit)
    assert hyperdense.evaluate(lines, [later], **COLUMNS).edges == [2]
    assert hyperdense.evaluate([{time} for time in times], numpy.array([later])).edges == [1]
    assert hyperdense.densest(lines, 1, **COLUMNS, time_column="at", holdout_from=later).holdout.edges == 1
    assert hyperdense.evaluate([{date(2025, 1, 3)}], [numpy.datetime64("2025-01-03")]).edges == [0]


def test_numpys_integers_stand_for_pythons():
    lines = duckdb.sql("from (values (1, 7), (2, 8), (3, 8)) t(a, b)")
    one = numpy.int64(1)
    two = numpy.uint8(2)
    keywords = {"edge": one, "vertex": two, "seed": one, "threads": one, "time_limit": two, "exclude": [numpy.int32(8)]}
    assert hyperdense.densest(lines, one, **keywords).vertices == [7]
    assert hyperdense.densest(lines, one, **keywords, pushdown=True, memory_limit=numpy.int64(10**6)).vertices == [7]
    assert hyperdense.densest([{vertex} for vertex in range(300)], 1, require=[numpy.uint8(255)]).vertices == [255]
    frame = pandas.DataFrame({"shop": [1, 2], "receipt": [1, 1], "product": ["a", "b"]})
    assert hyperdense.read(frame, edge=frame.columns[:2], vertex="product", quiet=True).edges == 2


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"have": ["zz"]}, 'have: there is no vertex "zz"'),
        ({"costs": {"zz": "x"}}, "none of its names is in the input"),
        ({"time_limit": "zz"}, 'invalid value "zz" for time_limit'),
    ],
)
def test_an_error_can_be_pickled(keywords, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        hyperdense.densest([{"a", "b"}], 1, **keywords)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_scalar_of_numpy_is_the_same_vertex_as_pythons():
    assert hyperdense.densest([[0.1], [0.1], [numpy.float32(0.1)], [7], [7]], 1).objective == 3


def test_times_that_differ_by_nanoseconds_stay_apart():
    lines = pyarrow.table({"order": [1, 2, 3], "product": pyarrow.array([1, 1, 2], pyarrow.timestamp("ns"))})
    assert hyperdense.evaluate(lines, hyperdense.densest(lines, 1, **COLUMNS), **COLUMNS).edges == [1, 2]


@pytest.mark.parametrize("dtype", [object, "category"])
def test_zoned_times_keep_their_clock_as_objects(dtype):
    times = pandas.to_datetime(["2025-01-01 23:30", "2025-01-02 00:30", "2025-01-03 00:30"]).tz_localize("Asia/Tokyo")
    lines = pandas.DataFrame({"order": [1, 2, 3], "product": list("aab"), "at": times.astype(dtype)})
    lines = lines.astype({"at": dtype})
    assert hyperdense.densest(lines, 1, **COLUMNS, time_column="at", holdout_from="2025-01-02").holdout.edges == 2
