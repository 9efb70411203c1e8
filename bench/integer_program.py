#!/usr/bin/env python3
"""Time hyperdense beside HiGHS and CP-SAT, which get the program that `hyperdense convert --to lp` writes.

That program holds every rule and limit. Give the input and its flags after `--`, with `-k` or `-p`. Each solver runs
alone, and the peers' time to read the program is not counted. It needs highspy and ortools.
"""

import argparse
import importlib
import json
import sys
import tempfile
import time
from pathlib import Path

from processes import DEFAULT_BINARY, RunError, existing, run

Figures = dict[str, float | None]


def highs(program: Path, seconds: float) -> Figures:
    highspy = importlib.import_module("highspy")
    model = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(name, value)
    model.readModel(str(program))
    # OR-Tools reads another dialect of LP files.
    model.writeModel(str(program.with_suffix(".mps")))
    started = time.perf_counter()
    model.run()
    elapsed = time.perf_counter() - started
    info = model.getInfo()
    has_answer = info.primal_solution_status == highspy.kSolutionStatusFeasible
    objective = info.objective_function_value if has_answer else None
    return {"objective": objective, "bound": info.mip_dual_bound, "seconds": elapsed}


def cp_sat(program: Path, seconds: float) -> Figures:
    builder = importlib.import_module("ortools.linear_solver.python.model_builder")
    model = builder.Model()
    model.import_from_mps_file(str(program.with_suffix(".mps")))
    # A hyperedge's variable is whole in every best answer, and CP-SAT would otherwise have to scale it.
    for variable in model.get_variables():
        variable.is_integral = True
    solver = builder.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters("num_workers:8")
    started = time.perf_counter()
    status = solver.solve(model)
    elapsed = time.perf_counter() - started
    if status not in (builder.SolveStatus.OPTIMAL, builder.SolveStatus.FEASIBLE):
        return {"objective": None, "bound": None, "seconds": elapsed}
    return {"objective": solver.objective_value, "bound": solver.best_objective_bound, "seconds": elapsed}


# HiGHS comes first, since it leaves the file that CP-SAT reads.
PEERS = {"HiGHS": highs, "CP-SAT": cp_sat}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("question", nargs="+", help="the input, its flags, and -k or -p")
    add("--time-limit", type=float, default=3, help="for hyperdense (default 3)")
    add("--peer-time-limit", type=float, default=60, help="default 60")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    # The two libraries cannot always be loaded together, so this script runs itself for each.
    add("--peer", choices=PEERS, help=argparse.SUPPRESS)
    return parser.parse_args()


def compare(arguments: argparse.Namespace, scratch: Path) -> None:
    program = scratch / "program.lp"
    printed = scratch / "printed.json"
    run([arguments.binary, "convert", *arguments.question, "--to", "lp"], program, patience=600)
    task = "min-union" if "-p" in arguments.question else "densest"
    ours = [arguments.binary, task, *arguments.question, "--json", f"--time-limit={arguments.time_limit}"]
    peer = [sys.executable, __file__, str(program), f"--peer-time-limit={arguments.peer_time_limit}", "--peer"]
    commands = {"hyperdense": ours} | {name: [*peer, name] for name in PEERS}
    print("| Solver | Objective | Bound | Seconds |\n|---|--:|--:|--:|")
    for name, command in commands.items():
        try:
            run(command, printed, patience=60 + 1.5 * arguments.peer_time_limit)
        except RunError as error:
            print(f"| {name} | {error} | | |", flush=True)
            continue
        figures = json.loads(printed.read_bytes())
        cells = [
            "none" if figures[key] is None else f"{figures[key]:,.2f}" for key in ("objective", "bound", "seconds")
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    arguments = parse_arguments()
    if arguments.peer:
        print(json.dumps(PEERS[arguments.peer](Path(arguments.question[0]), arguments.peer_time_limit)))
        return
    with tempfile.TemporaryDirectory() as scratch:
        compare(arguments, Path(scratch))


if __name__ == "__main__":
    main()
