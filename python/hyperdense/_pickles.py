"""Opens results that release 0.1 pickled."""

import csv
import io
from typing import Any


def migrated(state: dict[str, Any]) -> dict[str, Any]:
    """The state of today's result. That release kept its table as CSV text, or not at all."""
    keys = [key for key in state if not key.startswith("_")]
    records: list[dict[str, Any]] = state.get("points") or state.get("steps") or state.get("segments") or []
    if "worth" in state and "vertices" in state:
        records = [{"vertex": row.vertex, "cost": row.cost, "worth": row.weight} for row in state["worth"]]
    elif "_csv" in state and "vertices" in state:
        costs = (row["cost"] for row in csv.DictReader(io.StringIO(state["_csv"])))
        numbers = (int(cost) if cost.isdecimal() else float(cost) for cost in costs)
        records = [{"vertex": vertex, "cost": cost} for vertex, cost in zip(state["vertices"], numbers, strict=True)]
    columns = list(records[0]) if records else []
    rows = [list(record.values()) for record in records]
    page = {"_page": state["_page"].encode()} if "_page" in state else {}
    derived = {"_keys": keys, "_table": (columns, rows), "_account": ("", []), "_axes": ("Budget", "Weight")}
    return state | page | derived
