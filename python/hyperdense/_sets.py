"""Data that is a collection of sets already: lists, dicts, sparse matrices, graphs and hypergraphs."""

import json
from array import array
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, chain
from typing import Any

from . import _native
from ._input import Input, library_of
from ._keywords import READING, Keywords
from ._labels import Labels, Objects, Positions, is_missing

_RULES = {"any_of", "substitutes", "missing", "at_least", "prerequisites", "groups", "group_budget"}
_SIDES = {"costs", "weights", "aliases", "labels", "catalog", "cost_column", "weight_column", "name_column"}
_APPLICABLE = {*_RULES, *_SIDES, "ignore_case", "transpose"}
_READABLE = "a path, a list or dict of sets, a data frame or a grouped one, a sparse matrix, a graph or a hypergraph"


def sets_input(data: Any, keywords: Keywords) -> Input:
    """Converts the data, and takes the keywords that it has applied out of `keywords`."""
    libraries = library_of(data)
    if "networkx" in libraries:
        converted = _of_graph(data, keywords)
    elif "xgi" in libraries:
        _take_attributes(keywords, data.nodes, data.nodes.__getitem__, data.edges, data.edges.__getitem__)
        converted = _of_mapping(data.edges.members(dtype=dict), data.nodes)
    elif "hypernetx" in libraries:
        converted = _of_hypernetx(data, keywords)
    elif "scipy" in libraries and hasattr(data, "tocsr"):
        converted = _of_sparse(data)
    elif keywords.get("any_of") and isinstance(data, Mapping | list | tuple):
        converted = _of_needs(data)
    elif isinstance(data, Mapping):
        converted = _of_mapping(data)
    elif "pandas" in libraries and hasattr(data, "dtype") and hasattr(data, "index"):
        converted = _of_sets(data.tolist(), Positions(data.index))
    elif "numpy" in libraries and getattr(data, "ndim", 0) > 1:
        raise TypeError("an array could be rows of items or a 0/1 matrix: pass array.tolist(), or a sparse matrix")
    elif isinstance(data, Iterable) and "pandas" not in libraries and getattr(data, "ndim", 1) > 0:
        converted = _of_sets(
            data.to_list() if "polars" in libraries and hasattr(data, "to_list") else data, Positions()
        )
    else:
        raise TypeError(f"cannot read a {type(data).__name__}: give {_READABLE}")

    for keyword in keywords.keys() & READING:
        is_unread = (
            keyword.endswith("_column") and not {keyword.replace("_column", "s"), "catalog", "labels"} & keywords.keys()
        )
        if keywords[keyword] is not False and (keyword not in _APPLICABLE or is_unread):
            raise ValueError(f"{keyword} does not apply to a {type(data).__name__}")
    return converted


def _of_mapping(sets: Mapping[Hashable, Any], vertices: Iterable[Hashable] = ()) -> Input:
    for row, key in enumerate(sets):
        if is_missing(key):
            raise ValueError(f"the sets, row {row}: the key is missing")
    return _of_sets(sets.values(), Objects(sets), vertices)


def _of_sets(sets: Iterable[Any], edges: Objects | Positions, vertices: Iterable[Hashable] = ()) -> Input:
    """`vertices` exist even if no set holds them. The loops over members all run inside the interpreter."""
    names = list(edges.names.values()) if isinstance(edges, Objects) else []

    def where(row: int) -> str:
        return f"the sets, row {edges.label(names[row] if names else row + 1)!r}"

    rows = [row if type(row) in (set, list, tuple) else _members(row, where(at)) for at, row in enumerate(sets)]
    try:
        distinct = dict.fromkeys(chain(vertices, chain.from_iterable(rows)))
    except TypeError as error:
        row = next(at for at, members in enumerate(rows) if not all(isinstance(one, Hashable) for one in members))
        raise TypeError(f"{where(row)}: {error}") from None
    if any(map(is_missing, distinct)):
        at = next((at for at, members in enumerate(rows) if any(map(is_missing, members))), None)
        raise ValueError(f"{'the vertices' if at is None else where(at)}: a value is missing")

    labels = Objects(_sorted(distinct))
    positions = {label: position for position, label in enumerate(labels.names)}
    starts = array("I", accumulate(map(len, rows), initial=0))
    members = array("I", map(positions.__getitem__, chain.from_iterable(rows)))
    source = _native.Source.of_sets("the sets", list(labels.names.values()), names, starts.tobytes(), members.tobytes())
    return Input([source], labels, edges)


def _of_needs(sets: Mapping[Hashable, Any] | Sequence[Any]) -> Input:
    """Sets whose members may be lists of alternatives. Only the reader of JSON knows that shape."""
    rows = [
        [
            _sorted(need) if isinstance(need, list | set | frozenset) else [need]
            for need in _members(row, f"the sets, row {key!r}")
        ]
        for key, row in (sets.items() if isinstance(sets, Mapping) else enumerate(sets))
    ]
    distinct = {label for row in rows for need in row for label in need}
    if any(map(is_missing, distinct)):
        raise ValueError("the sets: a value is missing")
    labels, edges = Objects(_sorted(distinct)), Objects(sets) if isinstance(sets, Mapping) else Positions()
    named = [[names if len(names := list(map(labels.name, need))) != 1 else names[0] for need in row] for row in rows]
    named = [sorted(row, key=str) for row in named]
    document = dict(zip(edges.names.values(), named, strict=True)) if isinstance(edges, Objects) else named
    return Input([_native.Source.of_bytes("the sets", json.dumps(document).encode())], labels, edges)


def _members(row: object, where: str) -> Collection[Hashable]:
    if is_missing(row):
        raise ValueError(f"{where}: the set is missing")
    if isinstance(row, str | bytes) or not isinstance(row, Iterable):
        raise TypeError(f"{where}: expected a set or a list of items, but found {row!r}")
    return list(row)


def _sorted(labels: Collection[Any]) -> list[Hashable]:
    """A set of strings has another order in each process, and answers would differ with it."""
    kinds = set(map(type, labels))
    return sorted(labels) if kinds in ({str}, {int}) else sorted(labels, key=lambda one: (type(one) is str, repr(one)))


def _of_sparse(matrix: Any) -> Input:
    """A row is a hyperedge, which holds the columns where it is not zero."""
    if matrix.ndim != 2:
        raise ValueError("the sparse array needs two dimensions: a row for each set, and a column for each item")
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    for entry in (matrix.data != matrix.data).nonzero()[0][:1]:
        raise ValueError(f"the matrix, row {matrix.indptr.searchsorted(entry, 'right') - 1}: a value is missing")
    starts, members = (part.astype("uint32").tobytes() for part in (matrix.indptr, matrix.indices))
    source = _native.Source.of_sets("the matrix", list(map(str, range(matrix.shape[1]))), [], starts, members)
    return Input([source], ColumnNumbers(), Positions())


class ColumnNumbers(Labels):
    """The columns of a matrix, from 0."""

    def label(self, name: str | int) -> Any:
        return int(name) if str(name).isdecimal() else name


def _of_graph(graph: Any, keywords: Keywords) -> Input:
    """As in a graph file, direction, repeats and loops are dropped."""
    edges: dict[frozenset[Hashable], tuple[Hashable, Hashable]] = {}
    attributes = {}
    for first, second, own in graph.edges(data=True):
        if first != second and (ends := frozenset((first, second))) not in edges:
            edges[ends] = (first, second)
            attributes[first, second] = own

    format = keywords.pop("format", "graph")
    if format == "graph":
        _take_attributes(keywords, graph, graph.nodes.__getitem__, attributes, attributes.__getitem__)
        converted = _of_sets(attributes, Positions(list(attributes)), graph)
    elif format in ("neighborhoods", "closed-neighborhoods"):
        _take_attributes(keywords, graph, graph.nodes.__getitem__, graph, graph.nodes.__getitem__)
        neighbours: dict[Hashable, list[Hashable]] = {node: [node] * (format != "neighborhoods") for node in graph}
        for first, second in attributes:
            neighbours[first].append(second)
            neighbours[second].append(first)
        converted = _of_mapping(neighbours, graph)
    else:
        raise ValueError(f"a graph can be read as graph or neighborhoods, but not as {format}")
    if dropped := graph.number_of_edges() - len(edges):
        converted.notes.append(f"the graph: dropped loops and repeated or reversed edges, {dropped} in all")
    return converted


def _of_hypernetx(hypergraph: Any, keywords: Keywords) -> Input:
    def plain(label: Any) -> Hashable:
        """HyperNetX keeps labels in pandas, which hands some of them back as NumPy's types."""
        return label.item() if "numpy" in library_of(label) else label  # type: ignore[no-any-return]

    sets = {plain(edge): list(map(plain, members)) for edge, members in hypergraph.incidence_dict.items()}
    nodes = list(map(plain, hypergraph.nodes))
    _take_attributes(
        keywords,
        nodes,
        lambda node: hypergraph.get_properties(node, level=1),
        sets,
        lambda edge: hypergraph.get_properties(edge, level=0),
    )
    return _of_mapping(sets, nodes)


Attributes = Callable[[Any], Mapping[Hashable, object]]


def _take_attributes(
    keywords: Keywords, vertices: Iterable[Any], of_vertex: Attributes, edges: Iterable[Any], of_edge: Attributes
) -> None:
    """Turns a `cost_column` or a `weight_column` that names an attribute into `costs` or `weights`."""
    for noun, owners, attributes in (("cost", vertices, of_vertex), ("weight", edges, of_edge)):
        if f"{noun}_column" in keywords and f"{noun}s" not in keywords:
            key = keywords.pop(f"{noun}_column")
            amounts = {owner: own[key] for owner in owners if key in (own := attributes(owner))}
            if not amounts:
                raise ValueError(f"{noun}_column is {key!r}, but nothing has that attribute")
            keywords[f"{noun}s"] = amounts
