"""From a call's keywords to a search or a count in the engine."""

import warnings
from decimal import Decimal, InvalidOperation
from math import ceil, floor
from time import monotonic
from typing import Any

from .. import _native
from .._call import Outcome
from .._input import library_of
from .._keywords import IN_DATABASE, Keywords, of_task, set_plain
from .._labels import text_of
from .._progress import DEFAULT_TIME_LIMIT, Display, Note, Progress
from .conditions import read_conditions
from .engines import DuckDB, Spark
from .goal import Goal, Point, gap
from .lines import LARGEST_TOTAL, Lines
from .ranking import Conditions, Ranking, Vertex
from .results import result_of
from .search import Effort, Search

_PLAIN = ("k", "p", "time_limit", "threads", "seed", "quiet")
_SUPPORTED = {*_PLAIN, "edge", "vertex", "weight_column", "costs", "have", "exclude", "selection", "progress"}
_DEFAULT_MEMORY_LIMIT = 2 * 10**9


def is_in_database(task: str, data: object, keywords: Keywords) -> bool:
    """Whether the engine that holds the data is to do the work. It takes `pushdown` out of the keywords."""
    libraries, is_asked = library_of(data), keywords.pop("pushdown", False)
    is_spark, is_duckdb = "pyspark" in libraries, bool(libraries & {"duckdb", "_duckdb"})
    if is_spark and task not in IN_DATABASE:
        raise TypeError("only densest, min_union and evaluate take a Spark data frame; fetch it with toArrow()")
    if is_asked and not (is_spark or is_duckdb):
        raise TypeError(f"pushdown needs a DuckDB relation or a Spark data frame, not a {type(data).__name__}")
    if "memory_limit" in keywords and not (is_spark or is_asked):
        raise TypeError("memory_limit applies only with pushdown=True, or to a Spark data frame")
    return is_spark or bool(is_asked)


def ask_in_database(task: str, data: object, keywords: Keywords, outcome: type[Outcome]) -> Outcome:
    """Answers a question, and leaves nothing behind in the engine."""
    started, memory_limit = monotonic(), keywords.pop("memory_limit", _DEFAULT_MEMORY_LIMIT)
    _check(task, keywords, memory_limit)
    with Display(keywords) as display, (Spark if "pyspark" in library_of(data) else DuckDB)(data) as engine:
        lines = Lines(engine, keywords.get("edge"), keywords.get("vertex"), keywords.get("weight_column"))
        conditions, selection = read_conditions(lines, keywords)
        budget = (
            min(floor(_amount(keywords["k"]).scaleb(conditions.cost_places)), LARGEST_TOTAL)
            if "k" in keywords
            else None
        )
        ranking = Ranking(lines, conditions, budget)
        have, exclude = (ranking.find(names) if names else [] for names in (conditions.have, conditions.exclude))
        if task == "evaluate":
            chosen, keys = _evaluate(ranking, conditions, selection, have)
        else:
            chosen, keys = _search(ranking, budget, keywords, memory_limit, display, started)
        keys |= {
            "have": have,
            "exclude": exclude,
            "require": [],
            "total_cost": ranking.as_cost(ranking.total_cost),
            "total_weight": lines.as_weight(ranking.total_weight),
            "cost": ranking.as_cost(sum(vertex.cost for vertex in chosen)),
            "vertices": chosen,
        }
        edges = lines.covered(vertex.name for vertex in [*chosen, *have])
    result = result_of(outcome, {"schema": 1, "question": task, **keys, "notes": lines.notes}, edges, ranking)
    for note in () if keywords.get("quiet") else result.notes:
        warnings.warn(note, Note, stacklevel=4)
    return result


def _check(task: str, keywords: Keywords, memory_limit: object) -> None:
    """Refuses what is wrong before the first pass over the table."""
    for keyword in sorted(keywords.keys() - _SUPPORTED):
        if keywords[keyword] is not False:
            raise TypeError(f"{keyword} does not work inside a database; fetch the table to use it")
    if not isinstance(memory_limit, int | float) or not memory_limit > 0:
        raise ValueError(f"memory_limit has to be a number of bytes, and this is {memory_limit!r}")
    if task == "densest" and "k" not in keywords:
        raise ValueError("densest needs a budget: say how many vertices to choose, such as k=10")
    request = _native.Request(task)
    for keyword in keywords.keys() & _PLAIN:
        set_plain(request, of_task(task)[keyword], keywords[keyword])


def _amount(given: object) -> Decimal:
    try:
        return Decimal(text_of(given).removesuffix("%"))
    except InvalidOperation:
        raise ValueError(f"inside a database, write {given!r} as a plain number") from None


def _evaluate(
    ranking: Ranking, conditions: Conditions, selection: set[str], have: list[Vertex]
) -> tuple[list[Vertex], dict[str, Any]]:
    chosen = [vertex for vertex in ranking.find(selection) if not vertex.is_owned]
    _, weight = ranking.recount({vertex.rank for vertex in [*chosen, *have]})
    _, popular = ranking.popular(Goal(True, sum(vertex.cost for vertex in chosen)))
    return chosen, {
        "baseline": ranking.lines.as_weight(popular.weight),
        "excluded": [vertex for vertex in chosen if vertex.name in conditions.exclude],
        "unmet": [],
        "weight": ranking.lines.as_weight(weight),
    }


def _search(
    ranking: Ranking, budget: int | None, keywords: Keywords, memory_limit: int, display: Display, started: float
) -> tuple[list[Vertex], dict[str, Any]]:
    lines = ranking.lines
    keys: dict[str, Any]
    if budget is not None:
        goal, shown, keys = Goal(True, budget), lines.as_weight, {"budget": _amount(keywords["k"])}
    else:
        amount, is_share = _amount(keywords["p"]), text_of(keywords["p"]).endswith("%")
        target = ceil(amount * ranking.total_weight / 100 if is_share else amount.scaleb(lines.weight_places))
        goal, shown, keys = Goal(False, target), ranking.as_cost, {"target": f"{amount}%" if is_share else amount}

    def tell(objective: int, bound: int, rounds: int, rows: int | None) -> None:
        figures = float(shown(objective)), float(shown(bound)), monotonic() - started
        display(Progress(*figures, "kernel" if rows is None else "presolve", None if rows is None else rounds, rows))

    own = {keyword: keywords[keyword] for keyword in keywords.keys() & {"threads", "seed"}}
    search = Search(
        ranking, goal, Effort(memory_limit, float(keywords.get("time_limit", DEFAULT_TIME_LIMIT)), own, tell)
    )
    if goal.is_densest or goal.is_passed_by(ranking.allowed):
        search.run()
        objective = goal.objective(search.best)
        is_proved = objective == search.bound
        keys |= {
            "status": "optimal" if is_proved else "feasible",
            "objective": shown(objective),
            "bound": shown(search.bound),
            "gap": gap(objective, search.bound),
            "baseline": shown(search.baseline),
        }
    else:
        is_proved, search.best = True, Point(0, 0)
        keys |= {"status": "infeasible", **dict.fromkeys(("objective", "bound", "gap", "baseline"))}
    incidences, vertices = (search.fetched.incidences, search.fetched.vertices.rows) if search.fetched else (0, 0)
    return [vertex for vertex in search.chosen if not vertex.is_owned], keys | {
        "algorithm": "auto",
        "guarantee": None,
        "stop_reason": "proved" if is_proved else search.stop_reason,
        "seconds": monotonic() - started,
        "kernel": {"incidences": incidences, "vertices": vertices, "rounds": search.rounds},
        "weight": lines.as_weight(search.best.weight),
    }
