"""The questions. Each takes the command's options as keywords, and the data in any form that `read` does."""

from decimal import Decimal
from typing import Any, Literal, TypeAlias, overload

from ._call import Outcome, call
from ._dataset import Dataset
from ._keywords import checked, takes_keywords
from ._pushdown import ask_in_database, is_in_database
from ._results import Evaluation, Expansion, Frontier, Layers, Order, Solution, Verdict

Number: TypeAlias = float | Decimal | str


@takes_keywords("info")
def read(data: object, **options: Any) -> Dataset:
    """Reads data once, for any number of questions. It raises `ValueError` if the data is malformed or ambiguous.

    Args:
        data: A path, several paths or an open file; a list or dict of sets; a pandas, Polars, DuckDB or other Arrow
            table, or a grouped frame; a SciPy sparse matrix with a row for each set; a NetworkX graph; an XGI or
            HyperNetX hypergraph.
    """
    return _ask("info", Dataset, data, options)


@takes_keywords("densest")
def densest(data: object, k: Number | None = None, **options: Any) -> Solution:
    """The most sets that a budget of items completes.

    Examples:
        >>> densest([{1, 2}, {2, 3}, {1, 3}, {3, 4}], 3).vertices
        [1, 2, 3]

    Args:
        data: Anything that `read` takes or returns, or a Spark data frame.
        k: How many items to choose or, with `costs`, the most to spend. Only a `sukp` file has a default.
    """
    return _ask("densest", Solution, data, options, k=k)


@takes_keywords("min-union")
def min_union(data: object, p: Number, **options: Any) -> Solution:
    """The fewest items that complete a number or a share of the sets.

    Examples:
        >>> min_union([{1, 2}, {2, 3}, {1, 3}, {3, 4}], "75%").objective
        3

    Args:
        data: Anything that `read` takes or returns, or a Spark data frame.
        p: How many sets or, with `weights`, how much weight. A share is a string such as `"80%"`.
    """
    return _ask("min-union", Solution, data, options, p=p)


@takes_keywords("min-expansion")
def min_expansion(data: object, **options: Any) -> Expansion:
    """The densest group: the largest one with the most sets per item.

    Examples:
        >>> min_expansion([{1, 2}, {1, 2}, {1}, {3, 4}]).density
        1.5

    Args:
        data: Anything that `read` takes or returns.
    """
    return _ask("min-expansion", Expansion, data, options)


@takes_keywords("layers")
def layers(data: object, **options: Any) -> Layers:
    """The densest group, then the densest group of the rest, and so on.

    Examples:
        >>> [layer.vertices for layer in layers([{1, 2}, {1, 2}, {1}, {2, 3}]).layers]
        [[1, 2], [3]]

    Args:
        data: Anything that `read` takes or returns.
    """
    return _ask("layers", Layers, data, options)


@takes_keywords("frontier")
def frontier(data: object, max_k: Number | None = None, **options: Any) -> Frontier:
    """The best answer at every budget, to see where more items stop paying.

    Examples:
        >>> frontier([{1, 2}, {2, 3}, {1, 3}, {3, 4}]).at(3).vertices
        [1, 2, 3]

    Args:
        data: Anything that `read` takes or returns.
        max_k: The largest budget. By default it is the cost of all items.
    """
    return _ask("frontier", Frontier, data, options, max_k=max_k)


@takes_keywords("order")
def order(data: object, max_k: Number | None = None, **options: Any) -> Order:
    """One sequence of items that is good at every step.

    Examples:
        >>> [step.vertex for step in order([{"hola"}, {"hola", "amigo"}]).steps]
        ['hola', 'amigo']

    Args:
        data: Anything that `read` takes or returns.
        max_k: The cost at which the sequence ends. By default it is the cost of all items.
    """
    return _ask("order", Order, data, options, max_k=max_k)


@overload
def evaluate(data: object, selection: object, *, in_order: Literal[True], **options: Any) -> Order: ...
@overload
def evaluate(data: object, selection: object, **options: Any) -> Evaluation: ...
@takes_keywords("evaluate")
def evaluate(data: object, selection: object, **options: Any) -> Evaluation | Order:
    """What a selection of your own completes. With `in_order=True` it is scored step by step, as an `Order`.

    Examples:
        >>> evaluate({"martini": {"gin", "vermouth"}, "gimlet": {"gin", "lime"}}, ["gin", "lime"]).edges
        ['gimlet']

    Args:
        data: Anything that `read` takes or returns, or a Spark data frame.
        selection: Some labels, a result, or the path of either.
    """
    if options.get("in_order"):
        if isinstance(selection, set | frozenset):
            raise TypeError("a set has no order, so in_order needs a list")
        return _ask("evaluate", Order, data, options, selection=selection)
    return _ask("evaluate", Evaluation, data, options, selection=selection)


@takes_keywords("verify")
def verify(data: object, result: object, **options: Any) -> Verdict:
    """Checks a result or a certificate against its data.

    Examples:
        >>> sets = [{1, 2}, {2, 3}]
        >>> verify(sets, densest(sets, 2)).valid
        True

    Args:
        data: The data, read as it was for the result.
        result: A result, its JSON, or the path of that or of a certificate.
    """
    return _ask("verify", Verdict, data, options, result=result)


def _ask(task: str, outcome: type[Outcome], data: object, options: dict[str, Any], **leading: object) -> Outcome:
    keywords = checked(task, options | leading, "read" if task == "info" else task.replace("-", "_"))
    if is_in_database(task, data, keywords):
        return ask_in_database(task, data, keywords, outcome)
    return call(task, data, keywords, outcome)
