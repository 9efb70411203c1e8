"""Costs and lists are read in memory, against the table's vertex names, so they take every form that they do there."""

from array import array
from decimal import Decimal

from .._call import call
from .._dataset import Dataset
from .._input import Input
from .._keywords import Keywords
from .._labels import Labels, text_of
from .._native import Source
from .._results import Evaluation
from .lines import Lines
from .ranking import Conditions


class _Unordered(Labels):
    """Names in no order that the user could know, so that a bare list of costs is refused."""


def read_conditions(lines: Lines, keywords: Keywords) -> tuple[Conditions, set[str]]:
    """What the keywords say of the vertices, and the names in a selection."""
    costs, lists = ({key: keywords[key] for key in own if key in keywords} for own in (["costs"], ["have", "exclude"]))
    if not costs and not lists and "selection" not in keywords:
        return Conditions(), set()
    query = f"select {lines.name} as name from (select distinct vertex from {lines.table}) as vertices"
    names = lines.engine.arrow(query).column(0).to_pylist()
    starts, members = array("I", range(len(names) + 1)), array("I", range(len(names)))
    source = Source.of_sets("the table", names, [], starts.tobytes(), members.tobytes())
    catalogue = call("info", Input([source], _Unordered()), costs | {"quiet": True}, Dataset)
    listed = call(
        "evaluate", catalogue, {"selection": keywords.get("selection", []), **lists, "quiet": True}, Evaluation
    )
    lines.notes += catalogue.notes + listed.notes
    conditions = Conditions(None, set(listed.have), set(listed.exclude))
    if costs:
        _, rows = call("evaluate", catalogue, {"selection": names, "quiet": True}, Evaluation)._table
        conditions.costs = {name: Decimal(text_of(cost)) for name, cost, *_ in rows}
    return conditions, set(listed.vertices)
