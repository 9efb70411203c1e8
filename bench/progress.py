#!/usr/bin/env python3
"""Draw the quality of answers against the time limit, for hyperdense and for the integer programs.

Each point is a run of its own, on a case that has a best known value. It needs matplotlib, highspy and ortools.
"""

import argparse
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from matplotlib import pyplot, ticker

import solvers
from compare import attempt, prepare
from problems import Problem, read_cases
from processes import DEFAULT_BINARY, existing
from solvers import Settings, Solver


@dataclass(frozen=True)
class Entrant:
    solver: Solver
    color: str
    time_limits: list[float]


# The colour-blind can tell these colours apart.
ENTRANTS = {
    "hyperdense": Entrant(solvers.hyperdense, "#0072b2", [0.03, 0.1, 0.3, 1, 3]),
    "HiGHS": Entrant(solvers.highs, "#d55e00", [0.3, 1, 3, 10]),
    "CP-SAT": Entrant(solvers.cp_sat, "#009e73", [0.3, 1, 3, 10]),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cases", type=existing, required=True, help="the table of cases")
    add("--data", type=existing, default=".", help="the directory of the table's files")
    add("--only", type=re.compile, default="", metavar="PATTERN", help="keep the cases whose name matches")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    add("--output", type=Path, default=Path("docs/progress.svg"), metavar="FILE", help="default docs/progress.svg")
    return parser.parse_args()


def quality(solver: Solver, problem: Problem, seconds: float, binary: Path) -> float:
    """The recounted value as a share of the best known, or 0 without an answer."""
    settings = Settings(
        binary=binary,
        time_limit=seconds,
        peer_time_limit=seconds,
        threads=None,
        cpsat_workers=8,
        seed=0,
        parametric_cut=None,
        breakpoints=None,
        anrma=None,
    )
    result = attempt(solver, problem, settings)
    if not (result and result.value and problem.case.best):
        return 0
    share = float(result.value / problem.case.best)
    return share if problem.case.command == "densest" else 1 / share


def main() -> None:
    arguments = parse_arguments()
    cases = [case for case in read_cases(arguments.cases) if case.best and arguments.only.search(case.name)]
    if not cases:
        raise SystemExit("error: no case is selected")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "progress", "font.size": 9})
    figure, panels = pyplot.subplots(1, len(cases), figsize=(9, 3.2), sharey=True, squeeze=False, layout="constrained")
    for panel, case in zip(panels[0], cases, strict=True):
        with tempfile.TemporaryDirectory() as scratch:
            problem = prepare(case, arguments.data, arguments.binary, Path(scratch))
            for name, entrant in ENTRANTS.items():
                limits = entrant.time_limits
                shares = [quality(entrant.solver, problem, seconds, arguments.binary) for seconds in limits]
                panel.plot(limits, shares, color=entrant.color, marker="o", ms=4, label=name)
        panel.set(title=case.name, xscale="log", xlabel="Time limit in seconds", ylim=(-0.03, 1.03))
        panel.xaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        panel.spines[["top", "right"]].set_visible(False)
    panels[0][0].set_ylabel("Share of the best known value")
    panels[0][0].yaxis.set_major_formatter(ticker.PercentFormatter(1))
    figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(arguments.output, metadata={"Date": None} if arguments.output.suffix == ".svg" else None)


if __name__ == "__main__":
    main()
