"""From a call's keywords to a search or a count in the engine."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Context, Decimal, InvalidOperation, localcontext
from math import ceil, floor
from time import monotonic
from typing import Any

from .. import _native
from .._call import Outcome
from .._frames import interruptible, is_duckdb
from .._input import Input, library_of
from .._keywords import IN_DATABASE, Keywords, of_task, set_plain
from .._labels import Labels
from .._progress import DEFAULT_TIME_LIMIT, Display, Note, Progress
from .._values import amount_text
from .conditions import read_conditions
from .duck import DuckDB
from .figures import Figures, SearchFigures, TableFigures, VertexFigures
from .goal import Goal
from .lines import LARGEST_TOTAL, Lines
from .ranking import Conditions, Ranking, Vertex
from .reading import choose_reading
from .search import Effort, Search
from .spark import Spark

_PLAIN = ("k", "p", "time_limit", "threads", "seed", "quiet")
_SUPPORTED = {*_PLAIN, "edge", "vertex", "weight_column", "costs", "have", "exclude", "selection", "progress"}
_DEFAULT_MEMORY_LIMIT = 2 * 10**9
_EXACT = Context(prec=100, rounding=ROUND_HALF_EVEN, Emin=-999, Emax=999, clamp=0, traps=[InvalidOperation])
"""The caller's decimal context could round an amount. This one holds any product of two."""


@dataclass(frozen=True)
class _Finding:
    """What a count or a search has found. `Figures` says what the fields mean."""

    chosen: list[Vertex]
    weight: int
    baseline: Decimal | None
    search: SearchFigures | None = None


class _Fetched(Labels):
    """The labels of the vertices that have been fetched."""

    def __init__(self, vertices: Iterable[Vertex]) -> None:
        self._labels = {vertex.name: vertex.label for vertex in vertices}

    def label(self, name: str | int) -> Any:
        return self._labels[str(name)]


def is_in_database(task: str, data: object, keywords: Keywords) -> bool:
    """Whether the engine that holds the data is to do the work. It takes `pushdown` out of the keywords."""
    is_asked = keywords.pop("pushdown", False)
    is_spark = "pyspark" in library_of(data)
    if is_spark and task not in IN_DATABASE:
        raise TypeError("only densest, min_union and evaluate take a Spark data frame; fetch it with toArrow()")
    if is_asked and not (is_spark or is_duckdb(data)):
        raise TypeError(f"pushdown needs a DuckDB relation or a Spark data frame, not a {type(data).__name__}")
    if "memory_limit" in keywords and not (is_spark or is_asked):
        raise TypeError("memory_limit applies only with pushdown=True, or to a Spark data frame")
    return is_spark or bool(is_asked)


def ask_in_database(task: str, data: object, keywords: Keywords, outcome: type[Outcome]) -> Outcome:
    """Answers a question, and leaves nothing behind in the engine."""
    started = monotonic()
    memory_limit = keywords.pop("memory_limit", _DEFAULT_MEMORY_LIMIT)
    request = _request(task, keywords, memory_limit)
    kind = DuckDB if is_duckdb(data) else Spark
    with localcontext(_EXACT), interruptible(), Display(keywords) as display, kind(data) as engine:
        lines = Lines(engine, choose_reading(engine, keywords))
        conditions, selection = read_conditions(lines, keywords)
        budget = None
        if "k" in keywords:
            budget = min(floor(_amount(keywords["k"]).scaleb(conditions.cost_places)), LARGEST_TOTAL)
        ranking = Ranking(lines, conditions, budget)
        have = ranking.find(conditions.have) if conditions.have else []
        exclude = ranking.find(conditions.exclude) if conditions.exclude else []
        if task == "evaluate":
            finding = _evaluate(ranking, selection, have)
        else:
            finding = _search(ranking, budget, keywords, memory_limit, display, started)
        owned_weight = ranking.recount({vertex.rank for vertex in have})[1] if have else 0
        edges = lines.covered(vertex.handle for vertex in [*finding.chosen, *have])
        vertices = sorted({*finding.chosen, *have, *exclude}, key=lambda vertex: vertex.rank)
        figures = _figures(ranking, conditions, vertices, finding, owned_weight)
    answer = request.answer_figures(figures.to_json())
    result = outcome._of(answer, Input([], _Fetched(vertices)), lines.notes)
    vars(result)["edges"] = edges
    if not keywords.get("quiet"):
        for note in result.notes:
            warnings.warn(note, Note, stacklevel=4)
    return result


def _figures(
    ranking: Ranking, conditions: Conditions, vertices: list[Vertex], finding: _Finding, owned_weight: int
) -> Figures:
    lines = ranking.lines
    table = TableFigures(
        headings=lines.headings,
        vertices=ranking.vertices.rows,
        edges=ranking.edges.rows,
        incidences=lines.count,
        cost=ranking.as_cost(ranking.total_cost),
        weight=lines.as_weight(ranking.total_weight),
        has_costs=any(cost != 1 for cost in (conditions.costs or {}).values()),
        weight_places=lines.weight_places if lines.weights else None,
    )
    chosen = {vertex.rank for vertex in finding.chosen}
    mentioned = [
        VertexFigures(
            name=vertex.name,
            cost=ranking.as_cost(vertex.cost),
            is_chosen=vertex.rank in chosen,
            is_owned=vertex.is_owned,
            is_excluded=vertex.handle in conditions.exclude,
        )
        for vertex in vertices
    ]
    return Figures(
        table,
        mentioned,
        lines.as_weight(finding.weight),
        lines.as_weight(owned_weight),
        finding.baseline,
        finding.search,
        lines.notes,
    )


def _request(task: str, keywords: Keywords, memory_limit: object) -> _native.Request:
    """The request of the plain keywords. It refuses what is wrong before the first pass over the table."""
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
    return request


def _amount(given: object) -> Decimal:
    try:
        return Decimal(amount_text(given).removesuffix("%"))
    except InvalidOperation:
        raise ValueError(f"inside a database, write {given!r} as a plain number") from None


def _evaluate(ranking: Ranking, selection: set[str], have: list[Vertex]) -> _Finding:
    chosen = [vertex for vertex in ranking.find(selection) if not vertex.is_owned]
    _, weight = ranking.recount({vertex.rank for vertex in [*chosen, *have]})
    _, popular = ranking.popular(Goal(True, sum(vertex.cost for vertex in chosen)))
    return _Finding(chosen, weight, ranking.lines.as_weight(popular.weight))


def _search(
    ranking: Ranking, budget: int | None, keywords: Keywords, memory_limit: int, display: Display, started: float
) -> _Finding:
    lines = ranking.lines
    if budget is not None:
        goal = Goal(True, budget)
        shown = lines.as_weight
    else:
        amount = _amount(keywords["p"])
        is_share = amount_text(keywords["p"]).endswith("%")
        target = ceil(amount * ranking.total_weight / 100 if is_share else amount.scaleb(lines.weight_places))
        goal = Goal(False, target)
        shown = ranking.as_cost

    def tell(objective: int, bound: int, rounds: int, rows: int | None) -> None:
        progress = Progress(
            objective=float(shown(objective)),
            bound=float(shown(bound)),
            seconds=monotonic() - started,
            source="kernel" if rows is None else "presolve",
            round=None if rows is None else rounds,
            rows=rows,
        )
        display(progress)

    for_solver = {keyword: keywords[keyword] for keyword in keywords.keys() & {"threads", "seed"}}
    time_limit = float(keywords.get("time_limit", DEFAULT_TIME_LIMIT))
    search = Search(ranking, goal, Effort(memory_limit, time_limit, for_solver, tell))
    if not goal.is_densest and not goal.is_passed_by(ranking.allowed):
        return _Finding([], ranking.allowed.weight, None, SearchFigures(None, search.stop_reason, search.kernel))
    search.run()
    figures = SearchFigures(shown(search.bound), search.stop_reason, search.kernel)
    return _Finding(search.chosen, search.best.weight, shown(search.baseline), figures)
