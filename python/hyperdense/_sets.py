"""Data that is a collection of sets already: lists, dicts, sparse matrices, graphs and hypergraphs."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._graphs import is_dense_graph, of_dense_graph, of_hypernetx, of_networkx, of_sparse, of_xgi
from ._input import Input, library_of
from ._keywords import READING, Keywords
from ._labels import Positions
from ._members import of_mapping, of_needs, of_sets

_RULES = {"any_of", "substitutes", "missing", "at_least", "prerequisites", "groups", "group_budget"}
_SIDES = {"costs", "weights", "aliases", "labels", "catalog", "cost_column", "weight_column", "name_column"}
_APPLICABLE = {*_RULES, *_SIDES, "ignore_case", "transpose", "min_size", "max_size", "distinct"}
_READABLE = "a path, a list or dict of sets, a data frame or a grouped one, a sparse matrix, a graph or a hypergraph"


def sets_input(data: Any, keywords: Keywords) -> Input:
    """Converts the data, and takes the keywords that it has applied out of `keywords`."""
    libraries = library_of(data)
    if is_dense_graph(data, keywords):
        converted = of_dense_graph(data, keywords)
    elif "networkx" in libraries and (hasattr(data, "edges") or "Edge" in type(data).__name__):
        converted = of_networkx(data, keywords)
    elif "networkx" in libraries and "Adjacency" not in type(data).__name__:
        raise TypeError(f"cannot read a {type(data).__name__}: give the graph, or a view of its edges")
    elif "xgi" in libraries:
        converted = of_xgi(data, keywords)
    elif "hypernetx" in libraries:
        converted = of_hypernetx(data, keywords)
    elif "scipy" in libraries and hasattr(data, "tocsr"):
        converted = of_sparse(data, keywords)
    elif keywords.get("any_of") and isinstance(data, Mapping | list | tuple):
        converted = of_needs(data)
    elif isinstance(data, Mapping):
        converted = of_mapping(data)
    elif "pandas" in libraries and hasattr(data, "dtype") and hasattr(data, "index"):
        converted = of_sets(data.tolist(), Positions(data.index))
    elif "numpy" in libraries and getattr(data, "ndim", 0) > 1:
        raise TypeError(
            "an array could be rows of items or a 0/1 matrix: pass array.tolist() or a sparse matrix, "
            'or say format="graph" for an adjacency matrix'
        )
    elif isinstance(data, Iterable) and "pandas" not in libraries and getattr(data, "ndim", 1) > 0:
        rows = data.to_list() if "polars" in libraries and hasattr(data, "to_list") else data
        converted = of_sets(rows, Positions())
    else:
        raise TypeError(f"cannot read an object of type {type(data).__name__}: give {_READABLE}")

    for keyword in keywords.keys() & READING:
        is_unread = (
            keyword.endswith("_column") and not {keyword.replace("_column", "s"), "catalog", "labels"} & keywords.keys()
        )
        if keywords[keyword] is not False and (keyword not in _APPLICABLE or is_unread):
            raise ValueError(f"{keyword} does not apply to a {type(data).__name__}")
    return converted
