"""Answers and bounds, beside brute force and the solver in memory."""

import random
from dataclasses import dataclass
from itertools import combinations

import pyarrow
import pytest

import hyperdense
from hyperdense._pushdown import prices, search

COLUMNS = {"edge": "order", "vertex": "product"}


@dataclass
class Recount:
    cost: int
    weight: int
    orders: list


def random_log(draw, items, orders):
    popularity = [1 / rank for rank in range(1, items + 1)]
    sets = [set(draw.choices(range(items), popularity, k=draw.randint(1, 4))) for _ in range(orders)]
    return sets, [draw.choice([0, 1, 1, 2, 5, 20]) for _ in sets]


def lines_of(sets, weights):
    rows = [(order, item, weights[order]) for order, members in enumerate(sets) for item in members]
    return dict(zip(("order", "product", "value"), zip(*rows, strict=True), strict=True))


def check_against_brute_force(engine, seed):
    draw = random.Random(seed)
    sets, weights = random_log(draw, draw.randint(3, 9), draw.randint(2, 40))
    items = sorted(set().union(*sets))
    costs = {item: draw.choice([0, 1, 1, 2, 3, 7]) if seed % 3 else 1 for item in items}
    have = draw.sample(items, draw.randint(0, 1))
    exclude = [item for item in draw.sample(items, draw.randint(0, 1)) if item not in have]
    keywords = {**COLUMNS, "weight_column": "value", "costs": costs, "have": have, "exclude": exclude, "quiet": True}

    def count(chosen):
        covered = [order for order, members in enumerate(sets) if members <= {*chosen, *have}]
        return Recount(sum(costs[item] for item in chosen), sum(weights[order] for order in covered), covered)

    free = [item for item in items if item not in have + exclude]
    outcomes = [count(chosen) for size in range(len(free) + 1) for chosen in combinations(free, size)]
    table = engine.table(lines_of(sets, weights))
    if seed % 2:
        size = draw.randint(0, sum(costs.values()) + 1)
        result = hyperdense.densest(table, size, pushdown=True, **keywords)
        best = max(outcome.weight for outcome in outcomes if outcome.cost <= size)
        assert result.cost <= size
        assert result.baseline <= result.weight == result.objective <= best <= result.bound
    else:
        size = draw.randint(0, sum(weights) + 1)
        result = hyperdense.min_union(table, size, pushdown=True, **keywords)
        best = min((outcome.cost for outcome in outcomes if outcome.weight >= size), default=None)
        if best is None:
            assert (result.status, result.objective) == ("infeasible", None)
            return result, best
        assert result.weight >= size
        assert result.baseline >= result.cost == result.objective >= best >= result.bound
    assert set(result.vertices) <= set(free)
    orders = [order for (order,) in engine.rows(result.edges)]
    assert Recount(result.cost, result.weight, orders) == count(result.vertices)
    assert (result.status == "optimal") == (result.objective == result.bound)
    return result, best


@pytest.fixture
def as_if_large(monkeypatch):
    """Otherwise a small table is fetched whole in the end, which would hide a fault in the rounds."""
    monkeypatch.setattr(search, "_FEW_LINES", 0)


def mislead(monkeypatch, factor):
    estimate = prices.estimate
    monkeypatch.setattr(prices, "estimate", lambda *arguments: estimate(*arguments) * factor)


@pytest.mark.parametrize("factor", [1, 1e-4, 1e4])
def test_bounds_hold_whatever_the_estimate(duck, as_if_large, monkeypatch, factor):
    mislead(monkeypatch, factor)
    # Each factor has inputs of its own.
    first_seed = 1000 if factor < 1 else 24 * int(factor)
    for seed in range(first_seed, first_seed + 24):
        check_against_brute_force(duck, seed)


@pytest.mark.parametrize(("seed", "factor"), [(7, 1 / 30), (10, 30)])
def test_bounds_hold_on_spark(spark, as_if_large, monkeypatch, seed, factor):
    mislead(monkeypatch, factor)
    result, _ = check_against_brute_force(spark, seed)
    assert result.kernel.rounds > 1


def test_a_small_table_is_solved_exactly(duck):
    for seed in range(100, 120):
        result, best = check_against_brute_force(duck, seed)
        assert result.objective == result.bound == best


@pytest.fixture(scope="module")
def log():
    return lines_of(*random_log(random.Random(0), 2000, 20_000))


@pytest.mark.parametrize(("question", "size"), [(hyperdense.densest, 150), (hyperdense.min_union, "45%")])
def test_a_small_kernel_gives_the_answer_in_memory(engine, log, question, size):
    expected = question(pyarrow.table(log), size, **COLUMNS)
    result = question(engine.table(log), size, pushdown=True, **COLUMNS)
    assert expected.status == "optimal"
    assert (result.objective, result.baseline) == (expected.objective, expected.baseline)
    assert result.gap <= 0.005
    assert 0 < result.kernel.incidences < 0.1 * len(log["order"])
    assert result.kernel.vertices < 200
    assert hyperdense.evaluate(pyarrow.table(log), result, **COLUMNS).weight == result.weight


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_a_wrong_estimate_costs_only_rounds(duck, log, monkeypatch, factor):
    expected = hyperdense.densest(duck.table(log), 150, pushdown=True, **COLUMNS)
    mislead(monkeypatch, factor)
    result = hyperdense.densest(duck.table(log), 150, pushdown=True, **COLUMNS)
    assert (result.objective, result.bound) == (expected.objective, expected.bound)
    assert result.kernel.rounds > expected.kernel.rounds


def test_evaluate_counts_as_in_memory(engine, log):
    keywords = {
        **COLUMNS,
        "weight_column": "value",
        "costs": {1: 2.5, 3: 4},
        "have": [0],
        "exclude": [2],
        "quiet": True,
    }
    expected = hyperdense.evaluate(pyarrow.table(log), [0, 2, 3, 7, 7], **keywords)
    result = hyperdense.evaluate(engine.table(log), [0, 2, 3, 7, 7], pushdown=True, **keywords)
    for key in ("cost", "weight", "baseline", "excluded", "have", "exclude", "total_cost", "total_weight"):
        assert getattr(result, key) == getattr(expected, key), key
    assert sorted(result.vertices) == sorted(expected.vertices)
    assert engine.rows(result.edges) == sorted((order,) for order in expected.edges)
