"""A result from a database has all that it shows in itself, as a pickled one does."""

import json
from decimal import Decimal
from typing import Any

from .._call import Outcome
from .._result import Record
from .engines import Frame
from .ranking import Ranking, Vertex

_MOST_NAMED = 20


def result_of(outcome: type[Outcome], keys: dict[str, Any], edges: Frame, ranking: Ranking) -> Outcome:
    """`keys` are those of the JSON, with decimals for amounts and a `Vertex` for each vertex."""
    headline, facts = _account(keys)
    chosen: list[Vertex] = keys["vertices"]
    # As in any summary, a name cannot steer the terminal.
    names = ", ".join(own.name if own.name.isprintable() else repr(own.name) for own in chosen[:_MOST_NAMED])
    more = f" and {len(chosen) - _MOST_NAMED:,} more" if len(chosen) > _MOST_NAMED else ""
    result = outcome()
    result.__dict__.update(
        _object(keys),
        edges=edges,
        _keys=list(keys),
        _json=_json(keys) + "\n",
        _account=(headline, facts),
        _summary="\n".join(
            [headline, "", *(f"  {label:<11}{fact}" for label, fact in facts), "", f"  {names}{more}"]
        ).rstrip(),
        _table=(["vertex", "cost"], [[own.label, _object(ranking.as_cost(own.cost))] for own in chosen]),
        _page=b"",
        _inputs=[],
    )
    return result


def _object(value: Any) -> Any:
    match value:
        case Vertex():
            return value.label
        case Decimal():
            return int(value) if value == int(value) else float(value)
        case list():
            return list(map(_object, value))
        case dict():
            return Record({key: _object(own) for key, own in value.items()})
    return value


def _json(value: Any) -> str:
    """The `json` module cannot write a decimal with exactly its digits."""
    match value:
        case Decimal():
            return f"{value.normalize():f}"
        case list():
            return f"[{', '.join(map(_json, value))}]"
        case dict():
            return "{" + ", ".join(f'"{key}": {_json(own)}' for key, own in value.items()) + "}"
    return json.dumps(value.name if isinstance(value, Vertex) else value, ensure_ascii=False)


def _account(keys: dict[str, Any]) -> tuple[str, list[tuple[str, str]]]:
    shown = {key: f"{value.normalize():,f}" for key, value in keys.items() if isinstance(value, Decimal)}
    if keys.get("status") == "infeasible":
        return "No answer: no choice reaches the target.", []
    verb = "needs" if "target" in keys else "completes"
    facts = [
        (
            "Popularity",
            f"taking the most popular first {verb} {shown['baseline']}",
        )
    ]
    if kernel := keys.get("kernel"):
        quality = f"within {keys['gap']:.2%} of the bound {shown['bound']}" if keys["gap"] else "proved optimal"
        fetched = f"{kernel['incidences']:,} rows were fetched after {kernel['rounds']:,} rounds"
        facts.insert(0, ("Status", f"{quality} in {keys['seconds']:.2f} s"))
        facts.append(("Kernel", f"{fetched}; the time limit applies only to solving those"))
    count = len(keys["vertices"])
    return f"{count:,} items, which cost {shown['cost']}, complete {shown['weight']} of {shown['total_weight']}.", facts
