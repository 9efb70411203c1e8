#!/usr/bin/env python3
"""Draw how much of a planted 3-uniform hypergraph each algorithm recovers, over a range of log-densities.

A work limit ends each run, on one thread, so the picture is the same on every machine. It needs matplotlib.
"""

import argparse
import json
import tempfile
from collections import defaultdict
from itertools import product
from pathlib import Path
from statistics import fmean

from matplotlib import pyplot, ticker

from processes import DEFAULT_BINARY, RunError, existing, run

# Colours that the colour-blind can tell apart, each with a marker of its own.
STYLES = {
    "auto": ("#000000", "o"),
    "via-min-union": ("#009e73", "s"),
    "three-uniform": ("#d55e00", "^"),
    "three-uniform-simple": ("#e69f00", "v"),
    "neighborhood-dks": ("#0072b2", "D"),
    "neighborhood": ("#56b4e9", "P"),
    "greedy": ("#cc79a7", "X"),
}
HOST_DENSITIES = [0.25, 0.5, 0.75]
PLANTED_DENSITIES = [0.2, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6]

# The rows of the picture, with their flags. `auto` is ours, and is the same in both.
VARIANTS = {"As published": ["--as-published"], "With our additions": []}

# By the host's log-density, the variant and the algorithm: the mean share at each planted log-density.
Curves = dict[tuple[float, str, str], list[float]]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--vertices", type=int, default=400, metavar="COUNT", help="default 400")
    add("-k", type=int, default=20, metavar="COUNT", help="planted vertices, and the budget (default 20)")
    add("--seeds", type=int, default=5, metavar="COUNT", help="inputs for each point (default 5)")
    add("--work-limit", type=int, default=50_000_000, metavar="STEPS", help="of each run (default 50,000,000)")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    add("--output", type=Path, default=Path("docs/recovery.svg"), metavar="FILE", help="default docs/recovery.svg")
    return parser.parse_args()


def recovered(host: float, planted: float, seed: int, arguments: argparse.Namespace) -> dict[tuple[str, str], float]:
    """For one input, the share of the planted vertices that each variant of each algorithm chooses."""
    drawing = f"--vertices {arguments.vertices} --log-density {host} --planted-log-density {planted} --seed {seed}"
    solving = f"--format lists --json --threads 1 --work-limit {arguments.work_limit} --time-limit 600"
    budget = ["-k", str(arguments.k)]
    shares = {}
    with tempfile.TemporaryDirectory() as directory:
        graph = Path(directory, "graph.txt")
        answer = Path(directory, "answer.txt")
        result = Path(directory, "result.json")
        generate = [arguments.binary, "generate", "planted", *budget, *drawing.split(), "--answer", answer]
        run(generate, graph, patience=60)
        hidden = set(answer.read_text().split())
        for variant, algorithm in product(VARIANTS, STYLES):
            flags = [*budget, *solving.split(), "--algorithm", algorithm, *VARIANTS[variant]]
            run([arguments.binary, "densest", graph, *flags], result, patience=660)
            chosen = json.loads(result.read_text())["vertices"]
            shares[variant, algorithm] = len(hidden.intersection(chosen)) / len(hidden)
    return shares


def measure(arguments: argparse.Namespace) -> Curves:
    curves: Curves = defaultdict(list)
    for host in HOST_DENSITIES:
        for planted in PLANTED_DENSITIES:
            trials = [recovered(host, planted, seed, arguments) for seed in range(arguments.seeds)]
            for variant, algorithm in product(VARIANTS, STYLES):
                curves[host, variant, algorithm].append(fmean(trial[variant, algorithm] for trial in trials))
    return curves


def draw(curves: Curves, output: Path) -> None:
    # Text stays text, and neither a date nor a random id makes two equal pictures differ.
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "recovery", "font.size": 9})
    figure, rows = pyplot.subplots(
        len(VARIANTS), len(HOST_DENSITIES), figsize=(9, 6), sharex=True, sharey=True, layout="constrained"
    )
    for panels, variant in zip(rows, VARIANTS, strict=True):
        for panel, host in zip(panels, HOST_DENSITIES, strict=True):
            for algorithm, (color, marker) in STYLES.items():
                shares = curves[host, variant, algorithm]
                panel.plot(PLANTED_DENSITIES, shares, color=color, marker=marker, ms=4, label=algorithm)
            panel.axvline(host, color="#888888", linestyle=":", label="equal log-densities")
            panel.set(title=f"{variant}: host of log-density {host}", ylim=(0, 1.03))
            panel.title.set_fontsize(9)
            panel.spines[["top", "right"]].set_visible(False)
        panels[0].set_ylabel("Planted vertices recovered")
        panels[0].yaxis.set_major_formatter(ticker.PercentFormatter(1))
    for panel in rows[-1]:
        panel.set_xlabel("Log-density of the planted part")
    figure.legend(*rows[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(output, metadata={"Date": None} if output.suffix == ".svg" else None)


def main() -> None:
    arguments = parse_arguments()
    try:
        draw(measure(arguments), arguments.output)
    except RunError as error:
        raise SystemExit(f"error: {error}") from error


if __name__ == "__main__":
    main()
