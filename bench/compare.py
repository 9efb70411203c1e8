#!/usr/bin/env python3
"""Run hyperdense and its peers on a table of cases, recount every answer, and write Markdown.

Exits 1 if hyperdense fails a case or gives a wrong answer.
"""

import argparse
import re
import sys
import tempfile
from dataclasses import fields
from importlib import metadata
from pathlib import Path

import pages
import solvers
import standings
from problems import TABLES, Case, Hypergraph, Problem, read_cases
from processes import DEFAULT_BINARY, RunError, existing, run
from solvers import GRACE, PEERS, Settings, Solver
from standings import OURS, Result, Row

PACKAGES = {"highs": "highspy", "cpsat": "ortools"}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cases", type=existing, default=TABLES / "generated.tsv", help="the table of cases")
    add("--data", type=existing, default=".", help="the directory of the table's files")
    add("--only", type=re.compile, default="", metavar="PATTERN", help="keep the cases whose name matches")
    add("--every", type=int, default=1, metavar="N", help="of those, keep the first and every Nth after it")
    add("--peers", nargs="*", choices=PEERS, help="default: all that are installed or given by path")
    add("--time-limit", type=float, default=2.0, metavar="SECONDS", help="for hyperdense (default 2)")
    add("--peer-time-limit", type=float, metavar="SECONDS", help="default: the same")
    add("--threads", type=int, help="for hyperdense (default: all cores)")
    add("--cpsat-workers", type=int, default=8, help="default 8, since fewer leave out parts of its search")
    add("--seed", type=int, default=0)
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    add("--parametric-cut", type=existing, metavar="FILE", help="the incremental parametric cut")
    add("--breakpoints", type=existing, metavar="DIRECTORY", help="the breakpoints algorithm, with its cut compiled")
    add("--anrma", type=existing, metavar="FILE", help="the Set-Union Knapsack solver")
    add("--output", type=Path, metavar="FILE", help="default: standard output")
    arguments = parser.parse_args()
    arguments.peer_time_limit = arguments.peer_time_limit or arguments.time_limit
    if min(arguments.every, arguments.time_limit, arguments.peer_time_limit) <= 0:
        parser.error("--every and the time limits must be positive")
    usable = [peer for peer in PEERS if version(peer) or vars(arguments).get(peer.replace("-", "_"))]
    for peer in set(arguments.peers or ()) - set(usable):
        remedy = f"`pip install {PACKAGES[peer]}`" if peer in PACKAGES else f"--{peer}"
        parser.error(f"{peer} needs {remedy}")
    if arguments.peers is None:
        arguments.peers = usable
    return arguments


def version(peer: str) -> str | None:
    """The version of a peer that is an installed package."""
    try:
        return metadata.version(PACKAGES[peer]) if peer in PACKAGES else None
    except metadata.PackageNotFoundError:
        return None


def prepare(case: Case, data: Path, binary: Path, scratch: Path) -> Problem:
    path = (scratch if case.generate else data) / case.file
    if case.generate:
        run([binary, "generate", *case.generate], path, patience=GRACE)
    converted = scratch / "converted.hif"
    run([binary, "convert", path, *case.flags, "--to", "hif"], converted, patience=GRACE)
    return Problem(case, path, Hypergraph.from_hif(converted))


def attempt(solver: Solver, problem: Problem, settings: Settings) -> Result | None:
    try:
        with tempfile.TemporaryDirectory() as scratch:
            answer = solver(problem, settings, Path(scratch))
    except RunError as error:
        return Result(failure=str(error))
    if answer is None:
        return None
    if answer.vertices is None:
        return Result(failure="no answer")
    value = problem.recount(answer.vertices)
    if value is None:
        return Result(failure="not feasible")
    return Result(value, answer.proved, answer.seconds)


def contest(problem: Problem, peers: list[str], settings: Settings) -> Row:
    entrants: dict[str, Solver] = {OURS: solvers.hyperdense, **{peer: PEERS[peer] for peer in peers}}
    row = Row(problem.case, {})
    for name, solver in entrants.items():
        if result := attempt(solver, problem, settings):
            row.results[name] = result
            print(f"{problem.case.name:28} {name:15} {result}", file=sys.stderr)
    for name, result in row.results.items():
        if result.proved and not row.is_best(name):
            row.results[name] = Result(failure=f"wrongly proved {result}")
    return row


def method(settings: Settings, peers: list[str]) -> str:
    limit = f"{settings.peer_time_limit:g} s"
    program = "on the textbook integer program, timed without building the model"
    notes = {
        OURS: f"{settings.time_limit:g} s, threads: {settings.threads or 'all'}; the whole process, reading included",
        "highs": f"HiGHS {version('highs')}, {limit}, no gap allowed, {program}",
        "cpsat": f"CP-SAT {version('cpsat')}, {limit}, {settings.cpsat_workers} workers, {program}",
        "breakpoints": "Hochbaum, Baumann, Goldschmidt and Zhang; graphs only; run to its end, and timed by itself",
        "anrma": f"Wei, Yu, Hao and Ren; one thread, {limit} of processor time; the whole process",
        "parametric-cut": "Hochbaum and Irribarra; graphs only; run to its end; the whole process",
    }
    opening = (
        f"{pages.hardware(settings.binary)} One run each with seed {settings.seed}, one at a time. Every value is"
        " recounted from the answer's vertices. Peers get the input with equal hyperedges merged."
        " ✓ means proved optimal, and bold that no better value is known."
    )
    return "\n".join([opening, "", *(f"- {name}: {notes[name]}." for name in [OURS, *peers])])


def main() -> int:
    arguments = parse_arguments()
    settings = Settings(**{field.name: getattr(arguments, field.name) for field in fields(Settings)})
    matching = [case for case in read_cases(arguments.cases) if arguments.only.search(case.name)]
    cases = matching[:: arguments.every]
    if not cases:
        raise SystemExit("error: no case is selected")
    rows = []
    for case in cases:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                problem = prepare(case, arguments.data, settings.binary, Path(scratch))
                rows.append(contest(problem, arguments.peers, settings))
            except RunError as error:
                print(f"{case.name}: {error}", file=sys.stderr)
                rows.append(Row(case, {OURS: Result(failure=str(error))}))
    peers = [peer for peer in arguments.peers if any(peer in row.results for row in rows)]
    tables = [standings.summary(rows, [OURS, *peers]), standings.details(rows, [OURS, *peers])]
    losses = ["### Where hyperdense loses", standings.losses(rows)]
    pages.publish([*tables, *losses, "### Method", method(settings, peers)], arguments.output)
    return int(any(row.results[OURS].value is None for row in rows))


if __name__ == "__main__":
    sys.exit(main())
