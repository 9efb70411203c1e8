"""The questions. Each takes the command's options as keywords, and the data in any form that `read` does."""

from typing import Any, Unpack

from ._arguments import checked
from ._call import call
from ._dataset import Dataset
from ._options import (
    CurveOptions,
    DensestOptions,
    EvaluateOptions,
    ExpansionOptions,
    Number,
    ReadOptions,
    UnionOptions,
    VerifyOptions,
)
from ._results import Evaluation, Expansion, Frontier, Order, Solution, Verdict


def read(data: object, **options: Unpack[ReadOptions]) -> Dataset:
    """Reads data once, for any number of questions.

    Args:
        data: A path or an open file; a list or dict of sets; a pandas, Polars, DuckDB or other Arrow table;
            a SciPy sparse matrix with a row for each set; a NetworkX graph; an XGI or HyperNetX hypergraph.
        options: How to read it, such as `edge="order", vertex="product"` for the columns of a table, or
            `costs={"gin": 18}`.

    Raises:
        ValueError: If the data is malformed, lacks a value, or could be read in several ways.
    """
    return call("info", data, checked("read", {**options}, ReadOptions.__optional_keys__), Dataset)


def densest(data: object, k: Number | None = None, **options: Unpack[DensestOptions]) -> Solution:
    """The most sets that a budget of items completes.

    >>> densest([{1, 2}, {2, 3}, {1, 3}, {3, 4}], 3).vertices
    [1, 2, 3]

    Args:
        data: Anything that `read` takes or returns.
        k: How many items to choose or, with `costs`, the most to spend. Only a `sukp` file has a default.
        options: Those of `read`, and others such as `time_limit=10`, `have`, `exclude`, `explain` and `progress`.
    """
    keywords = checked("densest", {**options}, DensestOptions.__optional_keys__)
    return call("densest", data, keywords | _given(budget=k), Solution)


def min_union(data: object, p: Number, **options: Unpack[UnionOptions]) -> Solution:
    """The fewest items that complete a number or a share of the sets.

    >>> min_union([{1, 2}, {2, 3}, {1, 3}, {3, 4}], "75%").objective
    3

    Args:
        data: Anything that `read` takes or returns.
        p: How many sets or, with `weights`, how much weight. A share is a string such as `"80%"`.
        options: As for `densest`.
    """
    keywords = checked("min_union", {**options}, UnionOptions.__optional_keys__)
    return call("min-union", data, keywords | _given(target=p), Solution)


def min_expansion(data: object, **options: Unpack[ExpansionOptions]) -> Expansion:
    """The densest group: the largest one with the most sets per item.

    >>> min_expansion([{1, 2}, {1, 2}, {1}, {3, 4}]).density
    1.5
    """
    keywords = checked("min_expansion", {**options}, ExpansionOptions.__optional_keys__)
    return call("min-expansion", data, keywords, Expansion)


def frontier(data: object, max_k: Number | None = None, **options: Unpack[CurveOptions]) -> Frontier:
    """The best answer at every budget up to `max_k`, to see where more items stop paying.

    >>> frontier([{1, 2}, {2, 3}, {1, 3}, {3, 4}]).points[-1].weight
    4
    """
    keywords = checked("frontier", {**options}, CurveOptions.__optional_keys__)
    return call("frontier", data, keywords | _given(max_k=max_k), Frontier)


def order(data: object, max_k: Number | None = None, **options: Unpack[CurveOptions]) -> Order:
    """One sequence of items, up to a cost of `max_k`, that is good at every step.

    >>> [step.vertex for step in order([{"hola"}, {"hola", "amigo"}]).steps]
    ['hola', 'amigo']
    """
    keywords = checked("order", {**options}, CurveOptions.__optional_keys__)
    return call("order", data, keywords | _given(max_k=max_k), Order)


def evaluate(data: object, selection: object, **options: Unpack[EvaluateOptions]) -> Evaluation:
    """What a selection completes. It is some labels, a result, or the path of either.

    >>> evaluate({"martini": {"gin", "vermouth"}, "gimlet": {"gin", "lime"}}, ["gin", "lime"]).edges
    ['gimlet']
    """
    keywords = checked("evaluate", {**options}, EvaluateOptions.__optional_keys__)
    return call("evaluate", data, keywords | _given(selection=selection), Evaluation)


def verify(data: object, result: object, **options: Unpack[VerifyOptions]) -> Verdict:
    """Checks a result, its JSON, or the path of that or of a certificate. Read the data as it was read for that.

    >>> sets = [{1, 2}, {2, 3}]
    >>> verify(sets, densest(sets, 2)).valid
    True
    """
    keywords = checked("verify", {**options}, VerifyOptions.__optional_keys__)
    return call("verify", data, keywords | _given(result=result), Verdict)


def _given(**arguments: object) -> dict[str, Any]:
    return {name: value for name, value in arguments.items() if value is not None}
