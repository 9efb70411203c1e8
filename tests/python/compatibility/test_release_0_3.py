"""A program written against release 0.3. NEVER EDIT IT OR `release-0.3/`: if it fails, a promise has been broken."""

import json
import pickle
from datetime import date, timedelta
from pathlib import Path

import networkx
import numpy
import polars
import pytest

import hyperdense

STORED = Path(__file__).parent / "release-0.3"
WEIGHTS = {"ab": 16, "ac": 2, "bc": 1, "cd": 4, "de": 9, "ef": 3}
SETS = {name: list(name) for name in WEIGHTS}


def links(**reading):
    return hyperdense.read(SETS, weights=WEIGHTS, quiet=True, **reading)


def orders():
    """Ten days of orders in two stores. The order of `c` and `d` is worth most from the sixth day on."""
    rows = []
    for day in range(1, 11):
        late = (9, 9) if day > 5 else (3, 4)
        daily = [("north", "ab", (5, 6)), ("south", "cd", late), ("south", "he", (3, 2)), ("north", "hf", (4, 5))]
        for store, items, prices in [*daily, ("north", "fg", (2, 3))]:
            lines = zip(items, prices, strict=True)
            rows += [(f"{items}{day}", date(2025, 3, day), store, item, price) for item, price in lines]
    return polars.DataFrame(rows, schema=["order", "day", "store", "item", "price"], orient="row")


ORDERS = {"edge": "order", "vertex": "item", "weight_column": "price", "time_column": "day", "quiet": True}


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def test_limits():
    catalog = polars.DataFrame({"item": list("abcdef"), "bins": [3, 3, 1, 1, 1, 2]})
    data = links(catalog=catalog)
    result = hyperdense.densest(data, 3, limits=["bins<=5"], include=["e"])
    assert (sorted(result.vertices), result.include) == (["c", "d", "e"], ["e"])
    assert [(limit.least, limit.most, limit.used) for limit in result.limits] == [(None, 5, 3)]
    assert hyperdense.verify(data, result).valid

    none = hyperdense.densest(data, 6, limits=["bins<=3", "count>=4"])
    assert (none.status, len(none.conflict)) == ("infeasible", 2)
    assert sorted(hyperdense.densest(links(), 2, current=["c", "d"], max_changes=1).vertices) == ["d", "e"]


def test_networks():
    assert hyperdense.densest(links(), 4, connected=True).weight == 23
    assert hyperdense.densest(links(), 3, include=["e"], hops=1).weight == 12
    result = hyperdense.layers(links())
    assert isinstance(result, hyperdense.Layers)
    assert [sorted(layer.vertices) for layer in result.layers] == [["a", "b"], ["c", "d", "e"], ["f"]]
    assert (result.layers[0].density, result.idle, result.free_weight) == (8, [], 0)
    assert result.to_polars()["layer"].to_list() == [1, 1, 2, 2, 2, 3]


def test_alternatives_and_replans():
    result = hyperdense.densest(links(), 2, alternatives=2, differ=1, explain=True, replan=True)
    assert [other.edges for other in result.alternatives] == [["de"], ["cd"]]
    assert [(row.replanned, row.proved, sorted(row.added)) for row in result.worth] == [(7, True, ["d", "e"])] * 2
    assert hyperdense.densest(links(), 2, alternatives=1, differ="all").differ == "all"


def test_sequences():
    assert hyperdense.frontier(links()).knee == hyperdense.order(links()).knee == 2
    own = hyperdense.evaluate(links(), ["e", "d", "b", "a"], in_order=True, quiet=True)
    assert isinstance(own, hyperdense.Order)
    assert [(step.weight, step.towards) for step in own.steps] == [(0, "de"), (9, None), (9, "ab"), (25, None)]


def test_later_orders():
    plan = hyperdense.densest(orders(), 2, holdout=timedelta(days=5), refit=True, **ORDERS)
    assert (sorted(plan.vertices), sorted(plan.holdout.vertices), plan.holdout.weight) == (["c", "d"], ["a", "b"], 55)
    assert plan.holdout.gain.share == pytest.approx(2 / 9)
    plan = hyperdense.densest(orders(), 2, holdout="1d", backtest=2, **ORDERS)
    assert ([period.weight for period in plan.backtest], plan.backtest_gain.share) == ([18, 18], pytest.approx(1))
    plan = hyperdense.densest(orders(), 2, by="store", **ORDERS)
    assert {store: part.weight for store, part in plan.parts.items()} == {"north": 110, "south": 125}


def test_owned_copies():
    party = polars.DataFrame({"set": ["x", "x", "y"], "item": ["rum", "lime", "rum"], "count": [3, 1, 1]})
    result = hyperdense.densest(party, 2, edge="set", vertex="item", copies_column="count", have={"rum": 2})
    assert (result.weight, result.copies, result.have_copies) == (2, {"rum": 1, "lime": 1}, {"rum": 2})


def test_reading():
    sets = [[1], [1, 2], [1, 2], [1, 2, 3]]
    for keywords, count in [({"min_size": 2}, 3), ({"max_size": 1}, 1), ({"distinct": True}, 3)]:
        assert hyperdense.read(sets, quiet=True, **keywords).edges == count
    matrix = numpy.array([[0, 5, 0], [5, 0, 2], [0, 2, 0]])
    assert hyperdense.densest(matrix, 2, format="graph", weight_column="weight", quiet=True).weight == 5
    assert hyperdense.densest(networkx.complete_graph(4).edges, 3).weight == 3


def test_as_published():
    assert hyperdense.densest(links(), 2, algorithm="greedy", as_published=True).as_published is True


def test_generate():
    sets = hyperdense.generate("planted", seed=1, vertices=30, rank=3, edges=40, k=6, planted_edges=10)
    assert isinstance(sets, hyperdense.Generated)
    assert len(sets.planted) == 6
    assert hyperdense.evaluate(sets, sets.planted).weight >= 10
    assert [len(edge) for edge in hyperdense.generate("random", vertices=9, rank=2, edges=3)] == [2, 2, 2]
    assert len(hyperdense.generate("orders", orders=5, items=20, size=2, exact_size=True, distinct=True)) == 5
    assert len(hyperdense.generate("intervals", intervals=5, tracks=1, track_length=1000, mean_length=10)) == 5


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_saved_files_are_lists(ending, tmp_path):
    hyperdense.densest(links(), 4).save(tmp_path / f"list.{ending}")
    for folder in (STORED, tmp_path):
        assert sorted(hyperdense.evaluate(links(), folder / f"list.{ending}").vertices) == ["a", "b", "d", "e"]


def test_a_saved_result_verifies():
    assert hyperdense.verify(links(), STORED / "list.json").valid


@pytest.mark.parametrize("name", ["solution", "layers", "frontier", "order"])
def test_a_stored_pickle_verifies_and_is_saved(name, tmp_path):
    result = unpickled(name)
    assert hyperdense.verify(links(), result).valid
    result.save(tmp_path / "result.json")
    assert json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))["status"] == "optimal"
    assert str(result) and len(result.to_polars()) > 0


def test_stored_pickles_keep_their_attributes(tmp_path):
    solution = unpickled("solution")
    assert (sorted(solution.vertices), solution.limits[0].most, solution.worth[0].replanned) == (["a", "b"], 2, 7)
    assert solution.alternatives[0].edges == ["de"]
    solution.save(tmp_path / "report.html")
    assert "<html" in (tmp_path / "report.html").read_text(encoding="utf-8")

    assert [layer.cost for layer in unpickled("layers").layers] == [2, 3, 1]
    assert unpickled("frontier").knee == 2
    assert unpickled("order").steps[0].towards == "ab"
    assert unpickled("evaluation").weight == 16
    assert unpickled("expansion").density == 8
    assert unpickled("verdict").valid
    assert unpickled("refit").holdout.gain.share == pytest.approx(2 / 9)
    assert sorted(unpickled("parts").parts["south"].vertices) == ["c", "d"]
