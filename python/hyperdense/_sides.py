"""Data in memory for the options that the command reads from files: costs, weights, aliases and lists."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from ._graphs import ColumnNumbers
from ._input import Input, library_of
from ._labels import Labels, Objects
from ._native import Dataset, Source
from ._result import Record, Result
from ._tables import TableInput, is_table
from ._values import amount_text, is_missing, items_of, plain, text_of, values_of

JSON_START = '{\n  "schema"'
"""How the JSON of a result begins."""


def with_input(keyword: str, given: Any, input: Input, is_transposed: bool) -> Source:
    """Data that is read together with the input."""
    vertices = input.edges if is_transposed else input.vertices
    edges = input.vertices if is_transposed else input.edges
    if keyword in ("costs", "weights"):
        return _amounts(keyword, given, vertices if keyword == "costs" else edges)
    if keyword in ("substitutes", "prerequisites", "groups") and hasattr(given, "items") and not is_table(given):
        pairs = []
        for key, value in given.items():
            partners = value if isinstance(value, list | set) else [value]
            for partner in partners:
                pairs.append((key, partner))
        given = pairs
    return _renaming(keyword, given, input.vertices if keyword == "labels" else vertices)


def after_reading(keyword: str, given: Any, input: Input, dataset: Dataset) -> Source:
    """Data that speaks of an input that has been read."""
    if keyword == "result":
        return _claim(given)
    if keyword == "require":
        return _listed(keyword, given, input.edges, False)
    # An alternative or a layer stands for its vertices.
    if isinstance(given, Record) and "vertices" in given:
        given = given.get("copies") or given["vertices"]
    if dataset.has_copies and keyword != "exclude" and _has_counts(given):
        return _counted(keyword, dict(items_of(given)), input.vertices)
    if _is_counted_series(given):
        given = given.index
    return _listed(keyword, given, input.vertices, dataset.format in ("bed", "intervals"))


def _has_counts(given: object) -> bool:
    return (isinstance(given, Mapping) and "schema" not in given) or _is_counted_series(given)


def _is_counted_series(given: Any) -> bool:
    """Whether it is a pandas series from labels to counts, as `value_counts()` gives. Any other holds the labels."""
    return (
        "pandas" in library_of(given) and hasattr(given, "iloc") and getattr(given, "name", None) in ("count", "copies")
    )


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
    has_floats = False
    entries = items_of(given) if is_named else enumerate(values_of(given))
    for label, amount in entries:
        if is_missing(amount) or is_missing(label):
            raise ValueError(f"{keyword}, row {label!r}: a value is missing")
        rows.append([labels.name(label), amount_text(amount)] if is_named else [amount_text(amount)])
        has_floats |= isinstance(plain(amount), float)
    return Source.of_rows(keyword, rows) if has_floats else Source.of_exact_rows(keyword, rows)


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
            counts = getattr(given, "copies", None) or dict.fromkeys(given.vertices)
            return _counted(keyword, counts, labels).as_result()
        return Source.of_bytes(keyword, given.to_json().encode())
    if is_table(given):
        return _table(keyword, given)
    if isinstance(given, Mapping) and "schema" in given:
        return Source.of_bytes(keyword, json.dumps(given, default=text_of).encode())
    if isinstance(given, str) and given.startswith(JSON_START):
        return Source.of_bytes(keyword, given.encode())
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    if are_segments:
        return Source.of_rows(keyword, [[_segment(segment)] for segment in given])
    return Source.of_rows(keyword, [[name] for name in _names(keyword, values_of(given), labels)])


def _counted(keyword: str, counts: Mapping[Any, Any], labels: Labels) -> Source:
    """Vertices with their numbers of copies, as the table of a result has them. `None` is no count."""
    cells = ("" if count is None else text_of(count) for count in counts.values())
    rows = [[name, cell] for name, cell in zip(_names(keyword, counts, labels), cells, strict=True)]
    return Source.of_rows(keyword, [["vertex", "copies"], *rows])


def _claim(given: Any) -> Source:
    """What `verify` checks: a result, its JSON, or that JSON parsed."""
    if not isinstance(given, Result | str | dict):
        raise TypeError(f"expected a result, its JSON, or the path of either, but found a {type(given).__name__}")
    if isinstance(given, dict):
        text = json.dumps(given, default=_for_json)
    else:
        text = given.to_json() if isinstance(given, Result) else given
    return Source.of_bytes("the result", text.encode())


def _for_json(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"the result holds a {type(value).__name__}, which JSON does not have")
    return values_of(value) if value.ndim else plain(value)


def is_label(text: str, labels: Labels) -> bool:
    """Whether a string is known to be a label, and so is neither a path nor a list with commas."""
    return isinstance(labels, Objects) and text in labels.names


def _segment(segment: Any) -> str:
    if isinstance(segment, str):
        return segment
    if isinstance(segment, Mapping):
        segment = [segment[key] for key in ("track", "start", "end") if key in segment]
    *track, start, end = segment
    return ":".join([*map(text_of, track), f"{amount_text(start)}..{amount_text(end)}"])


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
