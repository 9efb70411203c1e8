"""Spans, backtests and parts."""

import pickle
from datetime import timedelta
from pathlib import Path

import pandas
import pytest

import hyperdense

CHAIN = Path(__file__).resolve().parents[2] / "examples" / "chain.csv"
COLUMNS = {"edge": "order", "vertex": "product", "weight_column": "value", "time_column": "date"}


@pytest.mark.parametrize("span", [timedelta(weeks=8), pandas.Timedelta(days=56), "8w"])
def test_a_holdout_takes_a_span(span):
    result = hyperdense.densest(CHAIN, 40, holdout=span, backtest=2, refit=True, **COLUMNS)
    assert [period["from"] for period in result.backtest] == ["2025-06-23", "2025-08-18"]
    assert result.backtest[-1].weight == result.holdout.weight
    assert result.holdout.gain.low < result.holdout.gain.share < result.holdout.gain.high


def test_parts_keep_the_labels_of_a_frame(tmp_path):
    lines = pandas.DataFrame({"order": [1, 2, 3, 3], "store": [7, 8, 8, 8], "product": [10, 20, 20, 30]})
    result = hyperdense.densest(lines, 1, edge="order", vertex="product", by="store")
    assert {store: part.vertices for store, part in result.parts.items()} == {"7": [10], "8": [20]}
    assert result.to_pandas()[["part", "vertex"]].to_numpy().tolist() == [["7", 10], ["8", 20]]
    assert hyperdense.verify(lines, result, edge="order", vertex="product", by="store").parts == 2
    result.save(tmp_path / "stores.xlsx")
    assert pickle.loads(pickle.dumps(result)).parts == result.parts


def test_a_dataset_that_was_read_by_store_answers_by_store():
    chain = hyperdense.read(CHAIN, by="store", **COLUMNS)
    assert len(hyperdense.densest(chain, 5, robust=True).parts) == 6
    with pytest.raises(ValueError, match="only densest and min-union"):
        hyperdense.frontier(chain)
