"""Which k items complete the most sets? Which fewest items complete p sets?

An item is a vertex and a set is a hyperedge, which counts only when all of its vertices are chosen.

Examples:
    >>> import hyperdense
    >>> drinks = {"martini": {"gin", "vermouth"}, "gibson": {"gin", "vermouth", "onion"}, "daiquiri": {"rum", "lime"}}
    >>> hyperdense.densest(drinks, 3).edges
    ['martini', 'gibson']
"""

from ._dataset import Dataset
from ._generate import Generated, generate
from ._native import VERSION as __version__
from ._progress import Note, Progress
from ._questions import densest, evaluate, frontier, layers, min_expansion, min_union, order, read, verify
from ._result import Record, Result
from ._results import Evaluation, Expansion, Frontier, Layers, Order, Solution, Verdict

__all__ = [
    "Dataset",
    "Evaluation",
    "Expansion",
    "Frontier",
    "Generated",
    "Layers",
    "Note",
    "Order",
    "Progress",
    "Record",
    "Result",
    "Solution",
    "Verdict",
    "__version__",
    "densest",
    "evaluate",
    "frontier",
    "generate",
    "layers",
    "min_expansion",
    "min_union",
    "order",
    "read",
    "verify",
]
