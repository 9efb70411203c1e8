#!/usr/bin/env python3
"""Measure time and peak memory on large generated inputs, recount every answer, and write Markdown.

`graph` runs min-expansion beside the incremental parametric cut, on a graph with skewed degrees.
`orders` runs densest on order logs of growing length from shop.py, by count and by revenue.
"""

import argparse
import itertools
import json
import os
import statistics
import sys
import tempfile
from array import array
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path

import pages
from processes import DEFAULT_BINARY, RunError, Usage, existing, run

PATIENCE = 600


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", choices=["graph", "orders"], help="default: both")
    add("--edges", type=int, default=3_000_000, help="of the graph (default 3 million)")
    add("--vertices", type=int, default=1_000_000, help="that its edges are drawn from (default a million)")
    add("--orders", type=int, nargs="+", default=[300_000, 3_000_000], help="default: 0.3 and 3 million")
    add("--items", type=int, default=200_000, help="that orders are drawn from (default 200,000)")
    add("-k", type=int, default=10_000, help="the budget (default 10,000)")
    add("--gap", type=float, default=0.001, help="at which densest stops (default 0.001)")
    add("--time-limit", type=float, default=20.0, metavar="SECONDS", help="for hyperdense (default 20)")
    add("--repeats", type=int, default=3, help="runs of each program (default 3)")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    add("--parametric-cut", type=existing, metavar="FILE", help="the peer for the graph")
    add("--output", type=Path, metavar="FILE", help="default: standard output")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be positive")
    return arguments


def rows(path: Path) -> Iterator[list[str]]:
    """The items of each line. Nothing is held, because this process's peak is a floor for its children's."""
    with path.open() as file:
        for line in file:
            yield line.replace(",", " ").split()


def covered_edges(path: Path, vertices: Iterable[str]) -> int:
    chosen = set(vertices)
    return sum(chosen.issuperset(row) for row in rows(path))


def recount_orders(path: Path, items: Iterable[str]) -> tuple[dict[str, int], int]:
    """What the items complete by count and by revenue, and how many lines the log has."""
    chosen = set(items)
    completed = {"count": 0, "revenue": 0}
    line_count = 0
    below_header = itertools.islice(rows(path), 1, None)
    for _, group in itertools.groupby(below_header, key=lambda row: row[0]):
        lines = list(group)
        line_count += len(lines)
        if all(item in chosen for _, item, _ in lines):
            completed["count"] += 1
            completed["revenue"] += sum(int(cents) for _, _, cents in lines)
    return completed, line_count


def repeat(command: Sequence[str | Path], output: Path, repeats: int, source: Path | None = None) -> Usage:
    """The median time and the largest peak."""
    usages = [run(command, output, patience=PATIENCE, source=source) for _ in range(repeats)]
    return Usage(statistics.median(usage.seconds for usage in usages), max(usage.peak_bytes for usage in usages))


def solve(question: Sequence[str | Path], result: Path, arguments: argparse.Namespace) -> Usage:
    command = [arguments.binary, *question, "--time-limit", str(arguments.time_limit), "--json"]
    return repeat(command, result, arguments.repeats)


def cells(usage: Usage, first: Usage) -> list[str]:
    """Time and memory, and each as a multiple of the table's first row."""
    return [
        f"{usage.seconds:.2f} s",
        f"{usage.seconds / first.seconds:.1f}",
        f"{usage.peak_bytes / 1e6:,.0f} MB",
        f"{usage.peak_bytes / first.peak_bytes:.1f}",
    ]


USAGE_COLUMNS = ["Time", "Relative time", "Peak memory", "Relative memory"]


def renumber(graph: Path, target: Path, arguments: argparse.Namespace) -> Sequence[int]:
    """Write the peer's input without the vertices that were never drawn, and return the names of the others."""
    numbers = array("I", [0]) * (arguments.vertices + 1)
    for left, right in rows(graph):
        numbers[int(left)] = numbers[int(right)] = 1
    names = array("I", (name for name, drawn in enumerate(numbers) if drawn))
    for number, name in enumerate(names, 1):
        numbers[name] = number
    with target.open("w") as file:
        print(len(names), arguments.edges, file=file)
        file.writelines(f"{numbers[int(left)]} {numbers[int(right)]}\n" for left, right in rows(graph))
    return names


def graph_section(arguments: argparse.Namespace, scratch: Path) -> list[str]:
    graph = scratch / "graph.txt"
    result = scratch / "graph.json"
    dump = scratch / "dump.txt"
    shape = ["--orders", str(arguments.edges), "--items", str(arguments.vertices), "--size", "2"]
    run([arguments.binary, "generate", "orders", *shape, "--exact-size", "--distinct"], graph, patience=PATIENCE)
    usages = {"hyperdense": solve(["min-expansion", graph, "--format", "graph"], result, arguments)}
    answers = {}
    if arguments.parametric_cut:
        source = scratch / "counted.txt"
        names = renumber(graph, source, arguments)
        command = [arguments.parametric_cut, "--dumpDensest", dump]
        usages["parametric-cut"] = repeat(command, Path(os.devnull), arguments.repeats, source)
        answers["parametric-cut"] = [str(names[int(number) - 1]) for number in dump.read_text().split()]
    ours = json.loads(result.read_bytes())
    answers["hyperdense"] = ours["vertices"]
    densities = {name: Fraction(covered_edges(graph, answer), len(answer)) for name, answer in answers.items()}
    if densities["hyperdense"] != Fraction(ours["weight"], ours["cost"]):
        raise RunError("min-expansion claims a density that the recount does not give")
    lines = [
        [name, f"{float(densities[name]):.6f}", f"{len(answers[name]):,}", *cells(usage, usages["hyperdense"])]
        for name, usage in usages.items()
    ]
    return [
        f"`min-expansion` on {arguments.edges:,} edges whose ends are drawn log-uniformly"
        f" from {arguments.vertices:,} vertices:",
        pages.table(["Solver", "Density", "Vertices", *USAGE_COLUMNS], lines),
    ]


def orders_section(arguments: argparse.Namespace, scratch: Path) -> list[str]:
    for count in arguments.orders:
        shop = [sys.executable, str(Path(__file__).with_name("shop.py")), str(count), "--items", str(arguments.items)]
        run(shop, scratch / f"{count}.csv", patience=PATIENCE)
    # All runs come before any result is loaded, which would raise the floor of the later peaks.
    usages = {}
    for measure, weights in (("count", []), ("revenue", ["--weight-column", "cents", "--weight-by", "sum"])):
        for count in arguments.orders:
            question = ["densest", str(scratch / f"{count}.csv"), "--edge", "order", "--vertex", "item", *weights]
            question += ["-k", str(arguments.k), "--gap", str(arguments.gap)]
            usages[measure, count] = solve(question, scratch / f"{measure}-{count}.json", arguments)
    lines = []
    for (measure, count), usage in usages.items():
        result = json.loads((scratch / f"{measure}-{count}.json").read_bytes())
        completed, line_count = recount_orders(scratch / f"{count}.csv", result["vertices"])
        if completed[measure] != result["objective"] or len(result["vertices"]) > arguments.k:
            raise RunError(f"densest on {count} orders by {measure} gives an answer that fails the recount")
        gain = f"{result['objective'] / max(result['baseline'], 1) - 1:.1%}"
        gap = f"{1 - result['objective'] / max(result['bound'], 1):.2%}"
        usage_cells = cells(usage, usages[measure, arguments.orders[0]])
        bytes_a_line = f"{usage.peak_bytes / line_count:.1f}"
        lines.append([measure, f"{count:,}", f"{line_count:,}", gain, gap, *usage_cells, bytes_a_line])
    return [
        f"`densest -k {arguments.k} --gap {arguments.gap:g} --time-limit {arguments.time_limit:g}`"
        f" on the orders of a made-up shop with {arguments.items:,} items:",
        pages.table(["By", "Orders", "Lines", "Gain on popularity", "Gap", *USAGE_COLUMNS, "Bytes a line"], lines),
    ]


def main() -> None:
    arguments = parse_arguments()
    sections = []
    try:
        for name, section in (("graph", graph_section), ("orders", orders_section)):
            if arguments.only in (None, name):
                with tempfile.TemporaryDirectory() as scratch:
                    sections += section(arguments, Path(scratch))
    except RunError as error:
        raise SystemExit(f"error: {error}") from error
    method = (
        f"{pages.hardware(arguments.binary)} Each figure is for the whole process, reading and writing included:"
        f" the median time and the largest resident memory (runs: {arguments.repeats}, one at a time)."
        " Every answer is recounted from its vertices."
    )
    pages.publish([*sections, method], arguments.output)


if __name__ == "__main__":
    main()
