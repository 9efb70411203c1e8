"""Runs a peer that is a Python library: `library_peers.py NAME TASK.json ANSWER.json`.

Each gets a process of its own, so that one that overruns its limit can be stopped, and because
HiGHS and OR-Tools cannot always be loaded together. Only the solver's own call is timed.

The integer program is the textbook one: a binary x per vertex and y per hyperedge, y <= x for
each incidence, and one knapsack row.
"""

import importlib
import json
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path


@dataclass(frozen=True)
class Task:
    """A problem in whole numbers. A weight is `weight_scale` times the input's."""

    densest: bool
    limit: int
    costs: list[int]
    edges: list[list[int]]
    weights: list[int]
    weight_scale: int
    seconds: float
    workers: int
    seed: int


@dataclass(frozen=True)
class Answer:
    """What a solver claims. `vertices` is None if it found nothing."""

    vertices: list[int] | None
    proved: bool
    seconds: float


def highs(task: Task) -> Answer:
    highspy = importlib.import_module("highspy")
    model = highspy.Highs()
    # Its default gap would call an answer optimal that is only within 0.01%.
    options = {"output_flag": False, "time_limit": task.seconds, "mip_rel_gap": 0.0, "random_seed": task.seed}
    for name, value in options.items():
        model.setOptionValue(name, value)
    count = len(task.costs) + len(task.edges)
    x = range(len(task.costs))
    y = range(len(task.costs), count)
    weights = [weight / task.weight_scale for weight in task.weights]
    model.addVars(count, [0] * count, [1] * count)
    model.changeColsIntegrality(count, range(count), [int(highspy.HighsVarType.kInteger)] * count)
    for column, members in zip(y, task.edges, strict=True):
        for vertex in members:
            model.addRow(-highspy.kHighsInf, 0, 2, [column, vertex], [1, -1])
    if task.densest:
        model.addRow(-highspy.kHighsInf, task.limit, len(x), x, task.costs)
        model.changeColsCost(len(y), y, weights)
        model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    else:
        model.addRow(task.limit / task.weight_scale, highspy.kHighsInf, len(y), y, weights)
        model.changeColsCost(len(x), x, task.costs)
    started = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - started
    if model.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(None, proved=False, seconds=seconds)
    values = model.getSolution().col_value
    proved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Answer([vertex for vertex in x if values[vertex] > 0.5], proved, seconds)


def cp_sat(task: Task) -> Answer:
    cp_model = importlib.import_module("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in task.costs]
    y = [model.new_bool_var("") for _ in task.edges]
    for covered, members in zip(y, task.edges, strict=True):
        for vertex in members:
            model.add_implication(covered, x[vertex])
    cost = cp_model.LinearExpr.weighted_sum(x, task.costs)
    weight = cp_model.LinearExpr.weighted_sum(y, task.weights)
    if task.densest:
        model.add(cost <= task.limit)
        model.maximize(weight)
    else:
        model.add(weight >= task.limit)
        model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = task.seconds
    solver.parameters.num_workers = task.workers
    solver.parameters.random_seed = task.seed
    started = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - started
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, proved=False, seconds=seconds)
    chosen = [vertex for vertex, held in enumerate(x) if solver.value(held)]
    return Answer(chosen, proved=status == cp_model.OPTIMAL, seconds=seconds)


def breakpoints(task: Task) -> Answer:
    """The working directory must hold the peer's module and its compiled cut."""
    sys.path.append(str(Path.cwd()))
    peer = importlib.import_module("breakpoints_algorithm")
    pairs = zip(task.edges, task.weights, strict=True)
    profits = {(min(edge), max(edge)): weight / task.weight_scale for edge, weight in pairs}
    result = peer.run_bp_algorithm(list(range(len(task.costs))), profits, task.costs, [task.limit]).iloc[0]
    # Its own figure leaves out the time that it takes to evaluate and tabulate its answer.
    return Answer([int(vertex) for vertex in result["elements"]], proved=False, seconds=float(result["cpu"]))


if __name__ == "__main__":
    peer_name, task_path, answer_path = sys.argv[1:]
    solve = {"highs": highs, "cpsat": cp_sat, "breakpoints": breakpoints}[peer_name]
    answer = solve(Task(**json.loads(Path(task_path).read_bytes())))
    Path(answer_path).write_text(json.dumps(asdict(answer)))
