"""Data in memory for the options that the command reads from files: costs, weights, aliases and lists."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from ._input import Input
from ._labels import Labels, Objects, is_missing, text_of
from ._native import Dataset, Source
from ._result import Result
from ._sets import ColumnNumbers
from ._tables import TableInput, is_table


def with_input(keyword: str, given: Any, input: Input, is_transposed: bool) -> Source:
    """Data that is read together with the input."""
    vertices, edges = (input.edges, input.vertices) if is_transposed else (input.vertices, input.edges)
    if keyword in ("costs", "weights"):
        return _amounts(keyword, given, vertices if keyword == "costs" else edges)
    if keyword in ("substitutes", "prerequisites", "groups") and hasattr(given, "items") and not is_table(given):
        given = [
            (key, own) for key, value in given.items() for own in (value if isinstance(value, list | set) else [value])
        ]
    return _renaming(keyword, given, input.vertices if keyword == "labels" else vertices)


def after_reading(keyword: str, given: Any, input: Input, dataset: Dataset) -> Source:
    """Data that speaks of an input that has been read."""
    if keyword == "result":
        return _claim(given)
    if keyword == "require":
        return _listed(keyword, given, input.edges, False)
    return _listed(keyword, given, input.vertices, dataset.format in ("bed", "intervals"))


def _amounts(keyword: str, given: Any, labels: Labels) -> Source:
    """Costs or weights: a mapping or a pandas series, a table, or a number for each position."""
    if is_table(given):
        return _table(keyword, given)
    # The vertices of a collection or a table are in no order that the user could know.
    has_order = keyword == "weights" or type(labels) in (Labels, ColumnNumbers)
    is_named = hasattr(given, "items")
    if not is_named and not (has_order and isinstance(given, Iterable)):
        raise TypeError(f"{keyword} has to map each label to a number, or be a table or a path")
    rows = []
    for label, amount in given.items() if is_named else enumerate(given):
        if is_missing(amount) or is_missing(label):
            raise ValueError(f"{keyword}, row {label!r}: a value is missing")
        rows.append([labels.name(label), text_of(amount)] if is_named else [text_of(amount)])
    return Source.of_rows(keyword, rows)


def _renaming(keyword: str, given: Any, labels: Labels) -> Source:
    """Rows of names, as in the file, or a table. Aliases and labels may be a mapping from old names to new."""
    if is_table(given):
        return _table(keyword, given)
    rows: list[Any] = []
    if hasattr(given, "items"):
        for key, value in given.items():
            rows += [(alias, key) for alias in value] if isinstance(value, list | set) else [(key, value)]
    else:
        rows = [[row] if isinstance(row, str) else row for row in given]
    return Source.of_rows(keyword, [_names(keyword, row, labels) for row in rows])


def _listed(keyword: str, given: Any, labels: Labels, are_segments: bool) -> Source:
    """Vertices, hyperedges or segments: a result, a table, or any number of them."""
    if isinstance(given, Result):
        if hasattr(given, "vertices") and keyword != "require":
            return Source.of_rows(keyword, [[name] for name in _names(keyword, given.vertices, labels)]).as_result()
        return Source.of_bytes(keyword, given.to_json().encode()).as_result()
    if is_table(given):
        return _table(keyword, given)
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    if are_segments:
        return Source.of_rows(keyword, [[_segment(segment)] for segment in given])
    return Source.of_rows(keyword, [[name] for name in _names(keyword, given, labels)])


def _claim(given: Any) -> Source:
    """What `verify` checks: a result, its JSON, or that JSON parsed."""
    if not isinstance(given, Result | str | dict):
        raise TypeError(f"expected a result, its JSON, or the path of either, but found a {type(given).__name__}")
    text = given.to_json() if isinstance(given, Result) else given if isinstance(given, str) else json.dumps(given)
    return Source.of_bytes("the result", text.encode())


def is_label(text: str, labels: Labels) -> bool:
    """Whether a string is known to be a label, and so is neither a path nor a list with commas."""
    return isinstance(labels, Objects) and text in labels.names


def _segment(segment: Any) -> str:
    if isinstance(segment, str):
        return segment
    if isinstance(segment, Mapping):
        segment = [segment[key] for key in ("track", "start", "end") if key in segment]
    *track, start, end = map(text_of, segment)
    return ":".join([*track, f"{start}..{end}"])


def _names(keyword: str, given: Iterable[Any], labels: Labels) -> list[str]:
    names = []
    for row, label in enumerate(given):
        if is_missing(label):
            raise ValueError(f"{keyword}, row {row}: a value is missing")
        names.append(labels.name(label))
    return names


def _table(keyword: str, table: Any) -> Source:
    (source,) = TableInput(table, keyword, {}).sources
    assert isinstance(source, Source)
    return source
