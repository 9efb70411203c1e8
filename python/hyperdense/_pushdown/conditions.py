"""Costs and lists are read in memory, against the table's vertex names, so they take every form that they do there."""

from array import array
from decimal import Decimal
from typing import Any

from .._call import call
from .._dataset import Dataset
from .._input import Input
from .._keywords import Keywords
from .._labels import Labels
from .._native import Source
from .._results import Evaluation
from .lines import Lines
from .ranking import Conditions
from .vertices import Naming


class _Handles(Labels):
    """Takes the user's labels in, and gives the engine's handles out."""

    def __init__(self, naming: Naming, handles: list[str]) -> None:
        self._labels = naming.labels
        self._handles = dict(zip(naming.names, handles, strict=True))

    def name(self, label: Any) -> str:
        return self._labels.name(label)

    def label(self, name: str | int) -> str:
        return self._handles[str(name)]


def read_conditions(lines: Lines, keywords: Keywords) -> tuple[Conditions, set[str]]:
    """What the keywords say of the vertices, and the handles of those in a selection."""
    costs = {key: keywords[key] for key in keywords.keys() & {"costs"}}
    lists = {key: keywords[key] for key in keywords.keys() & {"have", "exclude", "selection"}}
    if not costs and not lists:
        return Conditions(), set()
    engine = lines.engine
    distinct = f"(select distinct vertex from {lines.table}) as vertices"
    rows = engine.arrow(f"select vertex, {engine.exact_text('vertex')} as handle from {distinct}")
    naming = Naming.of(rows)
    handles = _Handles(naming, rows["handle"].to_pylist())

    # Each vertex is a hyperedge by itself.
    starts = array("I", range(rows.num_rows + 1))
    source = Source.of_sets("the table", list(naming.names), [], starts.tobytes(), starts[:-1].tobytes())
    catalogue = call("info", Input([source], handles), costs | {"quiet": True}, Dataset)
    listed = call("evaluate", catalogue, {"selection": [], **lists, "quiet": True}, Evaluation)
    lines.notes += catalogue.notes + listed.notes
    conditions = Conditions(None, set(listed.have), set(listed.exclude))
    if costs:
        conditions.costs = {handles.label(name): Decimal(cost) for name, cost in catalogue._dataset.costs()}
    return conditions, set(listed.vertices)
