"""Graphs, hypergraphs and sparse matrices."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from . import _native
from ._input import Input, library_of
from ._keywords import Keywords
from ._labels import Labels, Positions
from ._members import of_mapping, of_sets
from ._values import is_missing, plain, values_of

Attributes = Mapping[Any, Any]
Arc = tuple[Hashable, Hashable, Attributes]
_GRAPH_FORMATS = ("graph", "neighborhoods", "closed-neighborhoods")


def of_networkx(data: Any, keywords: Keywords) -> Input:
    """A graph, or a view of its edges."""
    if hasattr(data, "edges"):
        return _of_arcs("the graph", data.nodes, data.edges(data=True), keywords)
    arcs = []
    for edge in data:
        # A plain view maps each edge to its attributes, and `edges(data=True)` has them at the end of the edge.
        attributes = data[edge] if isinstance(data, Mapping) else edge[-1]
        has_attributes = isinstance(attributes, Mapping)
        arcs.append((edge[0], edge[1], attributes if has_attributes else {}))
    nodes: dict[Hashable, Attributes] = {}
    for first, second, _ in arcs:
        nodes[first] = {}
        nodes[second] = {}
    return _of_arcs("the graph", nodes, arcs, keywords)


def _of_arcs(name: str, nodes: Mapping[Hashable, Attributes], arcs: Iterable[Arc], keywords: Keywords) -> Input:
    """As in a graph file, direction, repeats and loops are dropped, and an edge keeps its largest weight."""
    format = keywords.pop("format", "graph")
    if format not in _GRAPH_FORMATS:
        raise ValueError(f"a graph can be read as graph or neighborhoods, but not as {format}")
    weight = keywords.get("weight_column") if format == "graph" and "weights" not in keywords else None
    edges: dict[tuple[Hashable, Hashable], Attributes] = {}
    count = 0
    for first, second, attributes in arcs:
        count += 1
        ends = (second, first) if (second, first) in edges else (first, second)
        if first != second and (ends not in edges or _is_heavier(attributes, edges[ends], weight)):
            edges[ends] = attributes

    if format == "graph":
        _take_attributes(keywords, nodes, nodes.__getitem__, edges, edges.__getitem__)
        converted = of_sets(edges, Positions(list(edges)), nodes)
    else:
        _take_attributes(keywords, nodes, nodes.__getitem__, nodes, nodes.__getitem__)
        neighbours = {node: [node] if format == "closed-neighborhoods" else [] for node in nodes}
        for first, second in edges:
            neighbours[first].append(second)
            neighbours[second].append(first)
        converted = of_mapping(neighbours, nodes)
    if dropped := count - len(edges):
        rule = "" if weight is None else "; an edge keeps its largest weight"
        converted.notes.append(f"{name}: dropped loops and repeated or reversed edges, {dropped} in all{rule}")
    return converted


def _is_heavier(arc: Attributes, other: Attributes, weight: Hashable) -> bool:
    """An arc without the attribute weighs 1. A missing value wins, so that it is refused in any order."""
    if weight is None or is_missing(other.get(weight, 1)):
        return False
    return is_missing(arc.get(weight, 1)) or Fraction(plain(arc.get(weight, 1))) > Fraction(plain(other.get(weight, 1)))


def of_sparse(matrix: Any, keywords: Keywords) -> Input:
    """A row is a hyperedge of the columns where it is not zero, unless `format` makes the matrix a graph."""
    if matrix.ndim != 2:
        raise ValueError("the sparse array needs two dimensions: a row for each set, and a column for each item")
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    missing_entries = (matrix.data != matrix.data).nonzero()[0]
    if len(missing_entries):
        entry = missing_entries[0]
        raise ValueError(f"the matrix, row {matrix.indptr.searchsorted(entry, 'right') - 1}: a value is missing")
    if keywords.get("format") in _GRAPH_FORMATS:
        return _of_adjacency(matrix, keywords)

    starts = matrix.indptr.astype("uint32").tobytes()
    members = matrix.indices.astype("uint32").tobytes()
    source = _native.Source.of_sets("the matrix", list(map(str, range(matrix.shape[1]))), [], starts, members)
    converted = Input([source], ColumnNumbers(), Positions())
    if keywords.get("format") == "matrix":
        del keywords["format"]
        return converted
    note = "the matrix: each row was read as a set of the columns in which it is not zero"
    if _is_symmetric(matrix):
        note += '; it is symmetric, so say format="graph" if it is the adjacency matrix of a graph'
    converted.notes.append(note)
    return converted


def _is_symmetric(matrix: Any) -> bool:
    return bool(matrix.shape[0] == matrix.shape[1] and (matrix != matrix.T).nnz == 0)


def _of_adjacency(matrix: Any, keywords: Keywords) -> Input:
    rows, columns = matrix.shape
    if rows != columns:
        raise ValueError(f"the matrix of a graph has to be square, and this one is {rows} by {columns}")
    entries = matrix.tocoo()
    # A symmetric matrix states each edge twice, which is not worth a note.
    is_kept = entries.row <= entries.col if _is_symmetric(matrix) else slice(None)
    converted = _of_entries(
        list(range(rows)), entries.row[is_kept], entries.col[is_kept], entries.data[is_kept], keywords
    )
    converted.vertices = ColumnNumbers()
    return converted


def is_dense_graph(data: Any, keywords: Keywords) -> bool:
    """Whether it is a square array, or a frame with the same labels on both sides, that is to be read as a graph."""
    if keywords.get("format") not in _GRAPH_FORMATS or getattr(data, "ndim", 0) != 2 or data.shape[0] != data.shape[1]:
        return False
    if "pandas" in library_of(data):
        # Two rows of two numbered columns may as well be two edges.
        return len(data) > 2 and bool(data.index.equals(data.columns))
    return "numpy" in library_of(data)


def of_dense_graph(data: Any, keywords: Keywords) -> Input:
    """As for a sparse matrix. The vertices of a frame have its labels."""
    is_frame = "pandas" in library_of(data)
    nodes = data.index.tolist() if is_frame else list(range(len(data)))
    matrix = data.to_numpy() if is_frame else data.__array__()
    incomplete_rows = (matrix != matrix).any(axis=1).nonzero()[0]
    if len(incomplete_rows):
        row = incomplete_rows[0]
        raise ValueError(f"the matrix, row {nodes[row]!r}: a value is missing")
    rows, columns = matrix.nonzero()
    is_kept = rows <= columns if (matrix == matrix.T).all() else slice(None)
    rows = rows[is_kept]
    columns = columns[is_kept]
    return _of_entries(nodes, rows, columns, matrix[rows, columns], keywords)


def _of_entries(nodes: list[Hashable], rows: Any, columns: Any, values: Any, keywords: Keywords) -> Input:
    """Each entry is an arc, and its value is the attribute `weight`, as NetworkX has it."""
    entries = zip(rows.tolist(), columns.tolist(), values_of(values), strict=True)
    arcs = ((nodes[row], nodes[column], {"weight": value}) for row, column, value in entries)
    converted = _of_arcs("the matrix", {node: {} for node in nodes}, arcs, keywords)
    converted.notes.insert(0, "the matrix: it was read as a graph, with an edge for each entry that is not zero")
    return converted


class ColumnNumbers(Labels):
    """The columns of a matrix, from 0."""

    def label(self, name: str | int) -> Any:
        return int(name) if str(name).isdecimal() else name


def of_xgi(data: Any, keywords: Keywords) -> Input:
    """A hypergraph, or a view of its edges."""
    edges = getattr(data, "edges", data)
    if not hasattr(edges, "members"):
        raise TypeError(f"cannot read a {type(data).__name__}: give the hypergraph, or a view of its edges")
    nodes = getattr(data, "nodes", {})
    _take_attributes(keywords, nodes, nodes.__getitem__, edges, edges.__getitem__)
    return of_mapping(edges.members(dtype=dict), nodes)


def of_hypernetx(hypergraph: Any, keywords: Keywords) -> Input:
    """HyperNetX keeps labels in pandas, which hands some of them back as NumPy's types."""
    sets = {plain(edge): list(map(plain, members)) for edge, members in hypergraph.incidence_dict.items()}
    nodes = list(map(plain, hypergraph.nodes))
    _take_attributes(
        keywords,
        nodes,
        lambda node: hypergraph.get_properties(node, level=1),
        sets,
        lambda edge: hypergraph.get_properties(edge, level=0),
    )
    return of_mapping(sets, nodes)


def _take_attributes(
    keywords: Keywords,
    vertices: Iterable[Any],
    of_vertex: Callable[[Any], Attributes],
    edges: Iterable[Any],
    of_edge: Callable[[Any], Attributes],
) -> None:
    """Turns a `cost_column` or a `weight_column` that names an attribute into `costs` or `weights`."""
    for noun, owners, attributes in (("cost", vertices, of_vertex), ("weight", edges, of_edge)):
        if f"{noun}_column" in keywords and f"{noun}s" not in keywords:
            key = keywords.pop(f"{noun}_column")
            amounts = {}
            for owner in owners:
                values = attributes(owner)
                if key in values:
                    amounts[owner] = values[key]
            if not amounts:
                raise ValueError(f"{noun}_column is {key!r}, but nothing has that attribute")
            keywords[f"{noun}s"] = amounts
