"""Limits as keywords, with labels and catalogues that are Python's own objects."""

import itertools
import pickle
import random

import duckdb
import pandas
import pytest

import hyperdense

ITEMS = range(1, 8)
# No order holds the last item.
CATALOG = pandas.DataFrame({"item": ITEMS, "volume": [2, 1, 3, 1, 2, 0, 1], "aisle": list("abababa")})
LIMITS = {
    "volume<=5": lambda rows: rows.volume.sum() <= 5,
    "volume>=7": lambda rows: rows.volume.sum() >= 7,
    "count=2 where aisle=a": lambda rows: (rows.aisle == "a").sum() == 2,
    "count<=1 per aisle": lambda rows: rows.aisle.is_unique,
}


def allowed_selections(limits, included, current):
    """Every selection of up to four items that keeps the limits, and adds at most two to the current ones."""
    allowed = []
    for count in range(5):
        for chosen in map(set, itertools.combinations(ITEMS, count)):
            if included not in chosen or len(chosen - current) > 2:
                continue
            rows = CATALOG[CATALOG["item"].isin(chosen)]
            if all(LIMITS[limit](rows) for limit in limits):
                allowed.append(chosen)
    return allowed


@pytest.mark.parametrize("seed", range(20))
def test_the_answer_is_that_of_brute_force(seed):
    draw = random.Random(seed)
    orders = [{item, *draw.sample(ITEMS[:-1], draw.randint(0, 2))} for item in ITEMS[:-1]]
    limits = draw.sample(sorted(LIMITS), 2)
    included = draw.choice(ITEMS)
    current = set(draw.sample(ITEMS, 3))
    allowed = allowed_selections(limits, included, current)

    data = hyperdense.read(orders, catalog=CATALOG, quiet=True)
    keywords = {"limits": limits, "include": [included], "current": current, "max_changes": 2}
    result = hyperdense.densest(data, 4, **keywords, certificate="proof.json", quiet=True)
    assert hyperdense.verify(data, "proof.json", quiet=True).status == result.status
    assert hyperdense.verify(data, result, quiet=True).valid
    if not allowed:
        assert result.status == "infeasible"
        assert len(result.conflict) > 0
        return
    assert set(result.vertices) in allowed
    assert result.objective == max(sum(order <= chosen for order in orders) for chosen in allowed)
    assert result.include == [included]
    assert set(result.limits[-1].current) == current


def test_limits_leave_a_dataset_as_it_was_read():
    data = hyperdense.read([{1, 2}, {2, 3}], catalog=CATALOG, quiet=True)
    limited = hyperdense.densest(data, 3, limits="volume<=3", quiet=True)
    assert limited.total_cost == 7
    assert hyperdense.densest(data, 3, quiet=True).total_cost == 3
    assert pickle.loads(pickle.dumps(limited)).limits[0].used == 3


def test_a_database_refuses_limits_by_name():
    lines = duckdb.sql("select 1 as basket, 2 as item")
    with pytest.raises(TypeError, match="limits does not work inside a database"):
        hyperdense.densest(lines, 1, edge="basket", vertex="item", pushdown=True, limits=["count<=1"])
