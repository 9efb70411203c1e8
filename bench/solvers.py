"""How each solver is given a problem, and how its answer is read back."""

import json
import math
import os
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path

import library_peers
from library_peers import Answer, Task
from problems import Problem
from processes import RunError, run

# The breakpoints algorithm and ANRMA hold a full matrix, so they are left out above these sizes.
BREAKPOINTS_VERTICES = 12_000
ANRMA_CELLS = 5_000 * 5_000

# The seconds given to a run that has no limit of its own, and added to one that has.
GRACE = 120


@dataclass(frozen=True)
class Settings:
    binary: Path
    time_limit: float
    peer_time_limit: float
    threads: int | None
    cpsat_workers: int
    seed: int
    parametric_cut: Path | None
    breakpoints: Path | None
    anrma: Path | None


# Takes a problem, the settings and an empty directory. Gives None if the problem is not of its kind.
Solver = Callable[[Problem, Settings, Path], Answer | None]


def hyperdense(problem: Problem, settings: Settings, scratch: Path) -> Answer:
    case = problem.case
    size = {"densest": ["-k", case.size], "min-union": ["-p", case.size], "min-expansion": []}[case.command]
    options = ["--time-limit", str(settings.time_limit), "--seed", str(settings.seed), "--json"]
    if settings.threads:
        options += ["--threads", str(settings.threads)]
    command = [str(settings.binary), case.command, str(problem.path), *size, *case.flags, *options]
    usage = run(command, scratch / "result.json", patience=settings.time_limit + GRACE)
    result = json.loads((scratch / "result.json").read_bytes(), parse_float=Fraction)
    numbers = {name: number for number, name in enumerate(problem.graph.names)}
    vertices = [numbers[name] for name in result["vertices"]]
    claimed = Fraction(result["weight"], result["cost"]) if case.command == "min-expansion" else result["objective"]
    if problem.recount(vertices) != claimed:
        raise RunError(f"it claims {claimed}, and the recount gives {problem.recount(vertices)}")
    return Answer(vertices, result["status"] == "optimal", usage.seconds)


def library_peer(name: str, problem: Problem, settings: Settings, scratch: Path) -> Answer:
    graph = problem.graph
    densest = problem.case.command == "densest"
    cost_scale = math.lcm(*{cost.denominator for cost in graph.costs})
    weight_scale = math.lcm(*{weight.denominator for weight in graph.edges.values()})
    task = Task(
        densest=densest,
        limit=math.floor(problem.limit() * cost_scale) if densest else math.ceil(problem.limit() * weight_scale),
        costs=[int(cost * cost_scale) for cost in graph.costs],
        edges=[sorted(edge) for edge in graph.edges],
        weights=[int(weight * weight_scale) for weight in graph.edges.values()],
        weight_scale=weight_scale,
        seconds=settings.peer_time_limit,
        workers=settings.cpsat_workers,
        seed=settings.seed,
    )
    (scratch / "task.json").write_text(json.dumps(asdict(task)))
    command = [sys.executable, library_peers.__file__, name, "task.json", "answer.json"]
    run(command, Path(os.devnull), patience=settings.peer_time_limit + GRACE, directory=scratch)
    return Answer(**json.loads((scratch / "answer.json").read_bytes()))


def highs(problem: Problem, settings: Settings, scratch: Path) -> Answer | None:
    return None if problem.case.command == "min-expansion" else library_peer("highs", problem, settings, scratch)


def cp_sat(problem: Problem, settings: Settings, scratch: Path) -> Answer | None:
    return None if problem.case.command == "min-expansion" else library_peer("cpsat", problem, settings, scratch)


def breakpoints(problem: Problem, settings: Settings, scratch: Path) -> Answer | None:
    graph = problem.graph
    fits = graph.sizes() <= {1, 2} and len(graph.costs) <= BREAKPOINTS_VERTICES
    if not (settings.breakpoints and problem.case.command == "densest" and fits):
        return None
    # The peer looks for its cut in the working directory, and writes its files there.
    for name in ("breakpoints_algorithm.py", "QKPsimparamHPF.exe"):
        (scratch / name).symlink_to(settings.breakpoints / name)
    return library_peer("breakpoints", problem, settings, scratch)


def anrma(problem: Problem, settings: Settings, scratch: Path) -> Answer | None:
    graph = problem.graph
    fits = max(graph.sizes(), default=0) > 2 and len(graph.costs) * len(graph.edges) <= ANRMA_CELLS
    if not (settings.anrma and problem.case.command == "densest" and fits and graph.has_whole_numbers()):
        return None
    items = len(graph.edges)
    elements = len(graph.costs)
    # ANRMA counts lines, so the blank ones matter.
    with (scratch / "input.txt").open("w") as file:
        print(f"\n\nm={items}    n={elements}     knapsack size={math.floor(problem.limit())} ", file=file)
        print(f"\nThe profit of {items} items", " ".join(map(str, graph.edges.values())), sep="\n", file=file)
        print(f"\nThe weight of {elements} elements", " ".join(map(str, graph.costs)), sep="\n", file=file)
        print("\nRelation matrix", file=file)
        for edge in graph.edges:
            print(" ".join("1" if vertex in edge else "0" for vertex in range(elements)), file=file)
    command = [str(settings.anrma), "input.txt", str(settings.seed), str(settings.peer_time_limit)]
    usage = run(command, Path(os.devnull), patience=settings.peer_time_limit + GRACE, directory=scratch)
    result = scratch / "input.txt_result.txt"
    if not result.exists():
        raise RunError("it wrote no result")
    taken = result.read_text().split()[-items:]
    vertices = {vertex for edge, flag in zip(graph.edges, taken, strict=True) if flag == "1" for vertex in edge}
    return Answer(sorted(vertices), proved=False, seconds=usage.seconds)


def parametric_cut(problem: Problem, settings: Settings, scratch: Path) -> Answer | None:
    graph = problem.graph
    fits = graph.sizes() == {2} and graph.has_whole_numbers()
    if not (settings.parametric_cut and problem.case.command == "min-expansion" and fits):
        return None
    has_costs = set(graph.costs) != {1}
    has_weights = set(graph.edges.values()) != {1}
    with (scratch / "input.txt").open("w") as file:
        print(len(graph.costs), len(graph.edges), file=file)
        if has_costs:
            print(*graph.costs, sep="\n", file=file)
        for edge, weight in graph.edges.items():
            ends = [vertex + 1 for vertex in sorted(edge)]
            if has_weights:
                print(*ends, weight, file=file)
            else:
                print(*ends, file=file)
    options = []
    if has_costs:
        options.append("--weightedNodes")
    if has_weights:
        options.append("--weightedEdges")
    command = [str(settings.parametric_cut), "--dumpDensest", str(scratch / "answer.txt"), *options]
    usage = run(command, Path(os.devnull), patience=GRACE, source=scratch / "input.txt")
    vertices = [int(number) - 1 for number in (scratch / "answer.txt").read_text().split()]
    return Answer(vertices, proved=True, seconds=usage.seconds)


PEERS: dict[str, Solver] = {
    "highs": highs,
    "cpsat": cp_sat,
    "breakpoints": breakpoints,
    "anrma": anrma,
    "parametric-cut": parametric_cut,
}
