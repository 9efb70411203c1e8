"""Alternatives, replans, layers, milestones and generated inputs, with Python's own labels."""

import pickle
import subprocess
import sys

import pytest

import hyperdense

DRINKS = [{1, 2}, {1, 3}, {1, 2, 3}, {7, 8}, {7, 9}]


def test_alternatives_and_replans_have_labels_and_survive_a_pickle():
    result = hyperdense.densest(DRINKS, 3, alternatives=2, differ="all", explain=True, replan=True)
    for copy in result, pickle.loads(pickle.dumps(result)):
        (other,) = copy.alternatives
        assert (other.vertices, other.edges, other.status) == ([7, 8, 9], [3, 4], "optimal")
        worth = copy.worth[0]
        assert (worth.vertex, worth.replanned, worth.added) == (1, 1, [7, 8, 9])
    assert hyperdense.verify(DRINKS, result)
    assert hyperdense.evaluate(DRINKS, result.alternatives[0]).edges == [3, 4]
    assert result.to_pandas()["replanned"].tolist() == [1, 1, 1]


def test_an_option_may_need_a_list_that_is_in_memory():
    assert hyperdense.densest(DRINKS, 3, include=[8], hops=1).vertices == [7, 8]
    assert hyperdense.densest(DRINKS, 3, current=[7, 8], max_changes=1).vertices == [7, 8, 9]
    with pytest.raises(ValueError, match="hops needs include"):
        hyperdense.densest(DRINKS, 3, hops=1)


def test_layers_give_each_vertex_a_row(tmp_path):
    costs = {1: 1, 2: 1, 3: 1, 7: 2, 8: 1, 9: 1}
    result = hyperdense.layers(DRINKS, costs=costs, certificate=tmp_path / "proof.json")
    assert [(layer.vertices, layer.density) for layer in result.layers] == [([1, 2, 3], 1.0), ([7, 8, 9], 0.5)]
    assert result.to_pandas()["layer"].tolist() == [1, 1, 1, 2, 2, 2]
    assert hyperdense.verify(DRINKS, tmp_path / "proof.json", costs=costs).status == "optimal"
    with pytest.raises(TypeError, match="unexpected keyword argument 'explain'"):
        hyperdense.layers(DRINKS, explain=True)


def test_a_sequence_is_scored_in_its_own_order():
    ours = hyperdense.order(DRINKS)
    assert hyperdense.evaluate(DRINKS, ours, in_order=True).objective == ours.objective
    mine = hyperdense.evaluate(DRINKS, [9, 7, 3], in_order=True, max_k=6)
    assert [(step.vertex, step.completes, step.towards) for step in mine.steps] == [
        (9, [], 4),
        (7, [4], None),
        (3, [], 1),
    ]
    assert pickle.loads(pickle.dumps(mine)).objective == mine.objective == 5
    with pytest.raises(ValueError, match="has no bound"):
        mine.at(2)
    with pytest.raises(TypeError, match="a set has no order"):
        hyperdense.evaluate(DRINKS, {9, 7}, in_order=True)


def test_curves_share_axes_under_their_labels_and_mark_their_knees():
    ours = hyperdense.order(DRINKS)
    axes = ours.plot(label="ours")
    hyperdense.evaluate(DRINKS, [9, 7, 3], in_order=True, max_k=6).plot(axes, label="mine")
    labels = [text.get_text() for text in axes.get_legend().get_texts()]
    assert {"ours", "ours: bound", f"ours: knee at {ours.knee}", "mine", "mine: popularity"} <= set(labels)
    assert axes.collections[0].get_offsets().tolist() == [[ours.knee, ours.at(ours.knee).weight]]


def test_sets_that_are_kept_keep_their_labels():
    sets = [{1}, {1, 2}, {2, 1}, {1, 2, 3}]
    assert hyperdense.densest(sets, 3, min_size=2, distinct=True).edges == [1, 3]
    named = dict(zip("abcd", sets, strict=True))
    assert hyperdense.densest(named, 3, min_size=2, max_size=2).edges == ["b", "c"]
    assert hyperdense.densest(sets, 3, min_size=2, weights=[1, 10, 100, 1000]).weight == 1110


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("random", {"vertices": 30, "edges": 50}),
        ("planted", {"vertices": 60, "planted_edges": 30}),
        ("orders", {"orders": 1e2, "items": 20}),
        ("intervals", {"intervals": 20, "planted_intervals": 5, "window": 900}),
    ],
)
def test_generate_makes_what_the_command_makes(kind, options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [sys.executable, "-m", "hyperdense", "generate", kind, "--seed=3", *flags]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    generated = hyperdense.generate(kind, seed=3, **options)
    rows = [line.replace(",", " ").split() for line in printed.splitlines()]
    assert [list(map(str, row)) for row in generated] == rows
    assert hyperdense.read(generated).edges == len(rows)
    assert pickle.loads(pickle.dumps(generated)).planted == generated.planted
    if generated.planted:
        assert hyperdense.evaluate(generated, generated.planted).weight >= 5


def test_generate_refuses_what_the_command_refuses():
    with pytest.raises(ValueError, match="the kinds are random, planted"):
        hyperdense.generate("cliques")
    with pytest.raises(TypeError, match="unexpected keyword argument 'k'"):
        hyperdense.generate("random", k=3)
    with pytest.raises(ValueError, match="edges cannot be used with log_density"):
        hyperdense.generate("random", edges=3, log_density=1)
    with pytest.raises(ValueError, match=r"^\w+ is negative or too large$"):
        hyperdense.generate("orders", items=-1)
