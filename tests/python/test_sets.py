"""Lists, dicts, sparse matrices, graphs and hypergraphs."""

import itertools
import random
from datetime import date

import hypernetx
import networkx
import numpy
import pandas
import polars
import pytest
import scipy.sparse
import xgi

import hyperdense


@pytest.mark.parametrize("seed", range(20))
def test_answers_match_brute_force(seed):
    draw = random.Random(seed)
    sets = [set(draw.sample(range(8), draw.randint(0, 3))) for _ in range(12)]
    k = draw.randint(0, 6)
    result = hyperdense.densest(sets, k, quiet=True)
    selections = map(set, itertools.combinations(range(8), k))
    assert result.objective == max(sum(members <= chosen for members in sets) for chosen in selections)
    assert result.edges == [index for index, members in enumerate(sets) if members <= set(result.vertices)]


def test_labels_come_back_as_the_objects_that_went_in():
    labels = [1, "1", "01", -4, 2**70, 2.5, ("a", 1), frozenset([3]), date(2025, 1, 2), "", " a", "a", "a\nb", "a b"]
    labels += ["é", "e\u0301", "total", "# x", b"x", object(), "a\u00a0b"]
    sets = {label: [label] for label in labels}
    result = hyperdense.densest(sets, len(labels), quiet=True)
    assert sorted(map(id, result.vertices)) == sorted(map(id, result.edges)) == sorted(map(id, labels))
    for label in labels:
        assert hyperdense.evaluate(sets, [label], quiet=True).edges == [label]


@pytest.mark.parametrize("kind", [list, iter, pandas.Series, polars.Series])
def test_a_sequence_of_sets_has_indexes_for_labels(kind):
    result = hyperdense.densest(kind([[1, 2], [3, 4], [1, 2]]), 2, require=[1])
    assert (result.vertices, result.edges, result.require) == ([3, 4], [1], [1])


@pytest.mark.parametrize("missing", [None, float("nan"), pandas.NA, pandas.NaT])
def test_a_missing_value_names_its_row(missing):
    with pytest.raises(ValueError, match="row 1: a value is missing"):
        hyperdense.densest([[1], [2, missing]], 1)
    with pytest.raises(ValueError, match="row 'b': the set is missing"):
        hyperdense.densest({"a": [1], "b": missing}, 1)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (["gin", "rum"], "expected a set or a list of items, but found 'gin'"),
        ([1, 2], "expected a set or a list of items, but found 1"),
        ([[[1]]], "row 0: .*unhashable type"),
        (7, "cannot read an object of type int"),
        (numpy.eye(2), "an array could be rows of items or a 0/1 matrix"),
        (polars.LazyFrame({"a": [1]}), "cannot read a LazyFrame"),
    ],
)
def test_what_is_not_sets_is_refused(data, cause):
    with pytest.raises(TypeError, match=cause):
        hyperdense.densest(data, 1)


def test_no_sets_is_an_empty_answer():
    assert hyperdense.densest([], 3, quiet=True).vertices == []


def test_reading_options_apply_or_are_refused(drinks):
    assert hyperdense.read([["Gin"], ["gin"]], ignore_case=True, quiet=True).vertices == 1
    assert hyperdense.read(drinks, aliases={"rum": "gin"}, quiet=True).vertices == 5
    swapped = hyperdense.densest([["a"], ["b", "c"], ["a"]], 1, transpose=True, costs={0: 5, 1: 1, 2: 5})
    assert (swapped.vertices, swapped.edges) == ([1], ["b", "c"])
    with pytest.raises(ValueError, match="edge does not apply to a dict"):
        hyperdense.read(drinks, edge="order")


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.lil_array])
def test_a_sparse_matrix_has_a_row_for_each_set(kind):
    matrix = kind(numpy.array([[1, 0, 2, 0], [0, 1, 0, 0], [1, 0, 1, 0]]))
    result = hyperdense.densest(matrix, 2, costs=numpy.array([1, 2, 1, 1]), weights=[1, 1, 0.5], format="matrix")
    assert (result.vertices, result.edges, result.objective, result.total_cost) == ([0, 2], [0, 2], 1.5, 5)


def test_a_stored_zero_is_no_member_and_nan_is_missing():
    matrix = scipy.sparse.csr_array(([1.0, 0.0], [0, 1], [0, 0, 2]))
    assert hyperdense.densest(matrix, 1, quiet=True).edges == [0, 1]
    assert matrix.nnz == 2
    matrix.data[1] = numpy.nan
    with pytest.raises(ValueError, match="row 1: a value is missing"):
        hyperdense.read(matrix)


def test_a_graph_keeps_its_nodes_and_may_have_weights():
    graph = networkx.grid_2d_graph(2, 3)
    graph.add_node("alone", price=2)
    graph.edges[(0, 2), (1, 2)]["weight"] = 9
    assert hyperdense.densest(graph, 4, have=["alone"]).objective == 4
    heavy = hyperdense.densest(graph, 2, weight_column="weight", cost_column="price", quiet=True)
    assert (heavy.vertices, heavy.edges, heavy.total_cost) == ([(0, 2), (1, 2)], [((0, 2), (1, 2))], 8)
    assert hyperdense.densest(graph, 2, require=[((0, 1), (0, 0))]).vertices == [(0, 0), (0, 1)]


def test_a_graph_is_made_simple_with_a_note():
    with pytest.warns(hyperdense.Note, match="3 in all"):
        assert hyperdense.read(networkx.MultiDiGraph([(1, 2), (2, 1), (1, 2), (3, 3), (3, 4)])).edges == 2


@pytest.mark.parametrize("kind", [networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph])
def test_an_edge_keeps_its_largest_weight_in_any_order(kind):
    for arcs in itertools.permutations([(0, 1, {"weight": 3}), (1, 0, {"weight": 9}), (2, 3, {"weight": 5})]):
        with pytest.warns(hyperdense.Note, match="its largest weight"):
            assert hyperdense.densest(kind(arcs), 2, weight_column="weight").objective == 9


def test_views_of_edges_are_read():
    graph = networkx.karate_club_graph()
    heaviest = max(weight for *_, weight in graph.edges(data="weight"))
    for view in (graph.edges, graph.edges(data=True), networkx.MultiGraph(graph).edges):
        assert hyperdense.densest(view, 5).objective == 10
        assert hyperdense.densest(view, 2, weight_column="weight").objective == heaviest
    assert hyperdense.read(graph.edges([11])).edges == 1
    assert hyperdense.densest(xgi.Hypergraph({"a": [1, 2], "b": [3]}).edges, 1).edges == ["b"]
    for nodes in (graph.nodes, xgi.Hypergraph([[1, 2]]).nodes):
        with pytest.raises(TypeError, match="a view of its edges"):
            hyperdense.read(nodes)


def test_a_note_says_how_a_matrix_was_read():
    graph = networkx.karate_club_graph()
    matrix = networkx.to_scipy_sparse_array(graph)
    with pytest.warns(hyperdense.Note, match='each row .* symmetric, so say format="graph"'):
        assert hyperdense.read(matrix).edges == 34
    with pytest.warns(hyperdense.Note, match="read as a graph"):
        assert graph.subgraph(hyperdense.densest(matrix, 5, format="graph").vertices).number_of_edges() == 10
    weighed = hyperdense.read(matrix, format="graph", weight_column="weight", quiet=True)
    assert weighed.total_weight == graph.size("weight")
    with pytest.raises(ValueError, match="square"):
        hyperdense.read(matrix[:3], format="graph")


def test_a_graph_has_neighborhoods():
    result = hyperdense.densest(networkx.star_graph(3), 1, format="neighborhoods", quiet=True)
    assert (result.vertices, result.edges) == ([0], [1, 2, 3])


@pytest.mark.parametrize("kind", [xgi.Hypergraph, hypernetx.Hypergraph])
def test_hypergraphs_keep_their_labels(kind):
    result = hyperdense.densest(kind({"a": [1, 2], "b": [3, 4], "c": [2, 1]}), 2)
    assert (result.vertices, result.edges) == ([1, 2], ["a", "c"])
    assert type(result.vertices[0]) is int


def test_hypergraphs_give_their_attributes():
    sets = {"a": [1, 2], "b": [3, 4]}
    heavy = {"b": {"weight": 5}}
    in_xgi = xgi.Hypergraph(sets)
    in_xgi.set_edge_attributes(heavy)
    in_hypernetx = hypernetx.Hypergraph(sets, edge_properties=heavy)
    for hypergraph in (in_xgi, in_hypernetx):
        assert hyperdense.densest(hypergraph, 2, weight_column="weight", quiet=True).objective == 5


@pytest.mark.parametrize("dense", [networkx.to_numpy_array, networkx.to_pandas_adjacency])
def test_a_dense_matrix_can_be_a_graph(dense):
    with pytest.warns(hyperdense.Note, match="read as a graph"):
        assert hyperdense.densest(dense(networkx.karate_club_graph()), 5, format="graph").objective == 10
