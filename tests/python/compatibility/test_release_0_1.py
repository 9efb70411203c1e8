"""A program written against release 0.1. NEVER EDIT IT: if it fails, a promise to users has been broken."""

import json
import pickle

import hyperdense

ORDERS = {"a": {1, 2}, "b": {1, 2}, "c": {2, 3}, "d": {1}, "e": {4, 5, 6}}


def test_single_answers():
    result = hyperdense.densest(data=ORDERS, k=2, time_limit=60, seed=1, threads=1, algorithm="auto", gap=0)
    assert isinstance(result, hyperdense.Solution)
    assert (result.status, result.objective, result.bound, result.gap) == ("optimal", 3, 3, 0)
    assert (result.cost, result.weight, result.vertices, result.edges) == (2, 3, [1, 2], ["a", "b", "d"])
    assert pickle.loads(pickle.dumps(result)).vertices == result.to_pandas()["vertex"].tolist() == [1, 2]
    assert hyperdense.min_union(ORDERS, p="80%").objective == 3
    assert hyperdense.min_union(ORDERS, 6).status == "infeasible"
    assert hyperdense.min_expansion(ORDERS).density == 1.5


def test_shaping():
    data = hyperdense.read(ORDERS, costs=dict.fromkeys(range(1, 7), 2), weights=dict.fromkeys(ORDERS, 0.5))
    assert (data.vertices, data.edges, data.rank) == (6, 5, 3)
    assert hyperdense.densest(data, 2, have=[2], exclude=[1], require=["c"]).objective == 0.5


def test_curves_and_checks():
    assert hyperdense.frontier(ORDERS, max_k=3).points[-1].weight == 4
    assert [step["vertex"] for step in hyperdense.order(ORDERS, max_k=3).steps] == [1, 2, 3]
    assert hyperdense.evaluate(ORDERS, selection=[2, 3]).edges == ["c"]
    assert hyperdense.verify(ORDERS, result=hyperdense.densest(ORDERS, 2)).valid


def test_json_keys():
    result = json.loads(hyperdense.densest(ORDERS, 2).to_json())
    known = {"schema": 1, "status": "optimal", "objective": 3, "bound": 3, "cost": 2, "weight": 3, "gap": 0}
    assert result.items() >= (known | {"vertices": ["1", "2"], "edges": ["a", "b", "d"]}).items()
    assert result.keys() >= {"baseline", "algorithm", "stop_reason", "seconds"}
