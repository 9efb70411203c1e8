"""Sets of labels, as the lists of numbers that the solver reads."""

import json
from array import array
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, chain
from typing import Any

from . import _native
from ._input import Input
from ._labels import Objects, Positions
from ._values import is_missing, plain, values_of


def of_mapping(sets: Mapping[Hashable, Any], vertices: Iterable[Hashable] = ()) -> Input:
    """Sets that have their keys for labels."""
    for row, key in enumerate(sets):
        if is_missing(key):
            raise ValueError(f"the sets, row {row}: the key is missing")
    return of_sets(sets.values(), Objects(sets), vertices)


def of_sets(sets: Iterable[Any], edges: Objects | Positions, vertices: Iterable[Hashable] = ()) -> Input:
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

    # One of NumPy's scalars is the same vertex as Python's own object for it.
    first_alike: dict[Hashable, Hashable] = {}
    stand_ins = {}
    for label in _sorted(distinct):
        stand_ins[label] = first_alike.setdefault(plain(label), label)
    labels = Objects(stand_ins.values())
    numbers = {label: position for position, label in enumerate(labels.names)}
    positions = {label: numbers[stand_in] for label, stand_in in stand_ins.items()}
    starts = array("I", accumulate(map(len, rows), initial=0))
    members = array("I", map(positions.__getitem__, chain.from_iterable(rows)))
    source = _native.Source.of_sets("the sets", list(labels.names.values()), names, starts.tobytes(), members.tobytes())
    return Input([source], labels, edges)


def of_needs(sets: Mapping[Hashable, Any] | Sequence[Any]) -> Input:
    """Sets whose members may be lists of alternatives. Only the reader of JSON knows that shape."""
    keyed_rows = sets.items() if isinstance(sets, Mapping) else enumerate(sets)
    rows = [_needs(row, f"the sets, row {key!r}") for key, row in keyed_rows]
    distinct: set[Hashable] = set()
    for row in rows:
        for need in row:
            distinct.update(need)
    if any(map(is_missing, distinct)):
        raise ValueError("the sets: a value is missing")
    labels = Objects(_sorted(distinct))
    edges = Objects(sets) if isinstance(sets, Mapping) else Positions()
    named = [_named_needs(row, labels) for row in rows]
    document = dict(zip(edges.names.values(), named, strict=True)) if isinstance(edges, Objects) else named
    return Input([_native.Source.of_bytes("the sets", json.dumps(document).encode())], labels, edges)


def _needs(row: object, where: str) -> list[list[Hashable]]:
    """The members of a set, each as the list of its alternatives."""
    return [_sorted(need) if isinstance(need, list | set | frozenset) else [need] for need in _members(row, where)]


def _named_needs(needs: list[list[Hashable]], labels: Objects) -> list[str | list[str]]:
    """The needs of a set in a fixed order, as JSON has them: a name, or a list of the names of alternatives."""
    named: list[str | list[str]] = []
    for need in needs:
        names = list(map(labels.name, need))
        named.append(names[0] if len(names) == 1 else names)
    return sorted(named, key=str)


def _members(row: object, where: str) -> Collection[Hashable]:
    if is_missing(row):
        raise ValueError(f"{where}: the set is missing")
    if isinstance(row, str | bytes) or not isinstance(row, Iterable):
        raise TypeError(f"{where}: expected a set or a list of items, but found {row!r}")
    return values_of(row)


def _sorted(labels: Collection[Any]) -> list[Hashable]:
    """A set of strings has another order in each process, and answers would differ with it."""
    if set(map(type, labels)) in ({str}, {int}):
        return sorted(labels)
    # NumPy's scalars come in the order of Python's.
    plains = {label: plain(label) for label in labels}
    if set(map(type, plains.values())) in ({str}, {int}):
        return sorted(labels, key=plains.__getitem__)
    return sorted(labels, key=lambda label: (type(plains[label]) is str, repr(plains[label])))
