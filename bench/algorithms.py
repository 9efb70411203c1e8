#!/usr/bin/env python3
"""Run each of the paper's algorithms beside auto, recount every answer, and write a Markdown table.

Each runs as published, and then with our additions. Two inputs are generated, with a planted answer. The real
ones are added when their files are given.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pages
from processes import DEFAULT_BINARY, RunError, existing, run

ALGORITHMS = {
    "densest": [
        "auto",
        "greedy",
        "neighborhood",
        "neighborhood-dks",
        "three-uniform-simple",
        "three-uniform",
        "log-density",
        "via-min-union",
    ],
    "min-union": ["auto", "sqrt-m", "three-uniform", "via-densest --inner neighborhood"],
}


@dataclass(frozen=True)
class Planting:
    """The size of a generated input, and of the answer that is hidden in it."""

    vertices: int
    edges: int
    planted_vertices: int
    planted_edges: int


PLANTED = {
    "sparse": Planting(vertices=1000, edges=5000, planted_vertices=20, planted_edges=100),
    "dense": Planting(vertices=2000, edges=100_000, planted_vertices=50, planted_edges=500),
}

Edges = list[frozenset[str]]


@dataclass(frozen=True)
class Case:
    name: str
    edges: Edges
    budget: int
    target: int
    # The planted vertices, which answer both questions.
    planted: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Run:
    value: int
    bound: int
    time: str


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--contacts", type=existing, metavar="FILE", help="hyperedges-contact-high-school-classes.txt")
    add("--grqc", type=existing, metavar="FILE", help="CA-GrQc.txt")
    add("--only", choices=[*PLANTED, "contacts", "grqc"], help="one input (default: all)")
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="of each run (default 10)")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    add("--output", type=Path, metavar="FILE", help="default: standard output")
    return parser.parse_args()


def read_edges(path: Path) -> Edges:
    lines = (line for line in path.read_text().splitlines() if not line.startswith("#"))
    return [frozenset(line.replace(",", " ").split()) for line in lines]


def covered(edges: Edges, vertices: frozenset[str]) -> int:
    return sum(edge <= vertices for edge in edges)


def cases(arguments: argparse.Namespace, directory: Path) -> Iterator[Case]:
    graph = directory / "generated.txt"
    answer = directory / "planted.txt"
    for name, planting in PLANTED.items():
        budget = planting.planted_vertices
        host = f"--vertices {planting.vertices} --edges {planting.edges}"
        settings = f"{host} -k {budget} --planted-edges {planting.planted_edges} --seed 1".split()
        run([arguments.binary, "generate", "planted", *settings, "--answer", answer], graph, patience=60)
        edges = read_edges(graph)
        planted = frozenset(answer.read_text().split())
        yield Case(name, edges, budget, covered(edges, planted), planted)
    if arguments.contacts:
        small = [edge for edge in read_edges(arguments.contacts) if len(edge) <= 3]
        yield Case("contacts", small, budget=25, target=500)
    if arguments.grqc:
        # The file lists both directions of each edge, and some loops.
        pairs = [edge for edge in dict.fromkeys(read_edges(arguments.grqc)) if len(edge) == 2]
        yield Case("grqc", pairs, budget=30, target=1000)


def solve(case: Case, question: str, algorithm: str, arguments: argparse.Namespace, path: Path) -> Run:
    goal = ["-k", str(case.budget)] if question == "densest" else ["-p", str(case.target)]
    flags = f"--format lists --json --time-limit {arguments.time_limit} --algorithm {algorithm}".split()
    output = path.with_suffix(".json")
    usage = run([arguments.binary, question, path, *goal, *flags], output, patience=arguments.time_limit + 30)
    result = json.loads(output.read_text())
    chosen = frozenset(result["vertices"])
    weight = covered(case.edges, chosen)
    if question == "densest":
        value = weight
        is_feasible = len(chosen) <= case.budget
    else:
        value = len(chosen)
        is_feasible = weight >= case.target
    if not is_feasible or value != result["objective"]:
        raise RunError(f"{algorithm} gave a wrong answer to {question} on {case.name}")
    time = "limit" if result["stop_reason"] == "time_limit" else f"{usage.seconds:.2f} s"
    return Run(value, result["bound"], time)


def cell(runs: list[Run]) -> str:
    """The value of each run, and the time of the last."""
    return " / ".join(f"{outcome.value:,}" for outcome in runs) + f" ({runs[-1].time})"


def column(case: Case, arguments: argparse.Namespace, directory: Path) -> dict[str, str]:
    """One input's cells, by the label of their row."""
    path = directory / "input.txt"
    path.write_text("".join(" ".join(sorted(edge)) + "\n" for edge in case.edges))
    rank = max(map(len, case.edges))
    cells = {"vertices; hyperedges": f"{len(frozenset().union(*case.edges)):,}; {len(case.edges):,}"}
    for question, algorithms in ALGORITHMS.items():
        is_densest = question == "densest"
        cells[f"**{question}**"] = f"k = {case.budget:,}" if is_densest else f"p = {case.target:,}"
        runs: dict[str, list[Run]] = {}
        for algorithm in algorithms:
            if rank <= 2 or algorithm != "log-density":
                variants = [algorithm] if algorithm == "auto" else [f"{algorithm} --as-published", algorithm]
                runs[algorithm] = [solve(case, question, variant, arguments, path) for variant in variants]
        bounds = [outcome.bound for variants in runs.values() for outcome in variants]
        planted = case.target if is_densest else case.budget
        cells[f"{question}: planted"] = f"{planted:,}" if case.planted else ""
        cells[f"{question}: best bound"] = f"{min(bounds) if is_densest else max(bounds):,}"
        for algorithm in algorithms:
            cells[f"{question}: `{algorithm}`"] = cell(runs[algorithm]) if algorithm in runs else ""
    return cells


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        chosen = (case for case in cases(arguments, directory) if arguments.only in (None, case.name))
        try:
            columns = {case.name: column(case, arguments, directory) for case in chosen}
        except RunError as error:
            raise SystemExit(f"error: {error}") from error
    if not columns:
        raise SystemExit(f"error: --only {arguments.only} needs --{arguments.only} FILE")
    labels = next(iter(columns.values()))
    rows = ([label.rpartition(": ")[2], *(cells[label] for cells in columns.values())] for label in labels)
    pages.publish([pages.hardware(arguments.binary), pages.table(["", *columns], rows)], arguments.output)


if __name__ == "__main__":
    main()
