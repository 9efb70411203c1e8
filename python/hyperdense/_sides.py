"""Data in memory for the options that the command reads from files: costs, weights, aliases and lists."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from ._document import Result
from ._labels import Labels, Objects, is_missing, text_of
from ._native import Source
from ._sets import ColumnNumbers
from ._tables import TableInput, is_table


def amounts(keyword: str, given: Any, labels: Labels) -> Source:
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


def renaming(keyword: str, given: Any, labels: Labels) -> Source:
    """Aliases or labels: a mapping from old names to new, a table, or rows as in the file."""
    if is_table(given):
        return _table(keyword, given)
    rows: list[Any] = []
    if hasattr(given, "items"):
        for key, value in given.items():
            rows += [(alias, key) for alias in value] if isinstance(value, list | set) else [(key, value)]
    else:
        rows = [[row] if isinstance(row, str) else row for row in given]
    return Source.of_rows(keyword, [_names(keyword, row, labels) for row in rows])


def listed(keyword: str, given: Any, labels: Labels, are_segments: bool) -> Source:
    """Vertices, hyperedges or segments: a result, a table, or any number of them."""
    if isinstance(given, Result):
        # Its name makes the reader skip unknown vertices, since it may have been chosen on other data.
        if hasattr(given, "vertices") and keyword != "require":
            return Source.of_rows(f"{keyword}.json", [[name] for name in _names(keyword, given.vertices, labels)])
        return Source.of_bytes(f"{keyword}.json", given.to_json().encode())
    if is_table(given):
        return _table(keyword, given)
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    if are_segments:
        return Source.of_rows(keyword, [[_segment(segment)] for segment in given])
    return Source.of_rows(keyword, [[name] for name in _names(keyword, given, labels)])


def claim(given: Any) -> Source:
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
    source = TableInput(table, keyword, {}).source
    assert isinstance(source, Source)
    return source
