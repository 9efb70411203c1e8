#!/usr/bin/env python3
"""Measure the table "Whole collections" of docs/performance.md on a folder of the public files.

It names the files that are missing or differ from tables/files.tsv, and leaves their cases out. `hyperdense verify`
recounts every answer. Exits 1 if a run fails or is wrong, or if no case could be run.
"""

import argparse
import csv
import gzip
import hashlib
import json
import re
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import pages
from problems import TABLES, Case, read_cases
from processes import DEFAULT_BINARY, RunError, existing, run
from standings import figure

# How long a process may outlast its time limit before it is killed.
GRACE_SECONDS = 30


@dataclass(frozen=True)
class Collection:
    """One row of the table."""

    title: str
    table: str
    seconds: float
    # An answer counts if it is no more than this share short of the best known value.
    tolerance: Fraction = Fraction(0)
    # A pattern for the names of the cases.
    only: str = ""


COLLECTIONS = [
    Collection("Real data of many kinds", "real", 0.1),
    Collection("Real data of many kinds", "real", 1),
    Collection("Real data of many kinds", "real", 10),
    Collection("Dense Quadratic Knapsack, k-cluster and diversity", "dense-graphs", 3),
    Collection("The small ones of those", "dense-graphs", 5, only="^(standard|kcluster[48]0_)"),
    Collection("Large sparse Quadratic Knapsack", "sparse-knapsack", 2),
    Collection("Set-Union Knapsack", "set-union-knapsack", 1),
    Collection("Rules", "rules", 1),
    Collection("A retailer's baskets", "baskets", 1.5, Fraction(1, 100)),
    Collection("A retailer's baskets", "baskets", 10, Fraction(1, 1000)),
    Collection("Those baskets under rules", "baskets-with-rules", 2, Fraction(5, 1000)),
    Collection("Those baskets under limits", "baskets-with-limits", 3, Fraction(1, 1000)),
    Collection("Covering", "covering", 10),
]


@dataclass(frozen=True)
class Outcome:
    is_reached: bool
    is_proved: bool


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("data", type=existing, help="the folder that holds the files of tables/files.tsv")
    add("--only", default="", metavar="PATTERN", help="for the names of tables, such as '^real$'")
    add("--list", action="store_true", help="only say which files are missing")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    add("--output", type=Path, metavar="FILE", help="default: standard output")
    return parser.parse_args()


def checksum(path: Path) -> str:
    """The SHA-256 of a file's content. A gzipped file is unpacked first, since its bytes depend on who packed it."""
    content = path.read_bytes()
    return hashlib.sha256(gzip.decompress(content) if path.suffix == ".gz" else content).hexdigest()


def unusable_files(data: Path) -> dict[str, str]:
    """For each file that cannot be used, the reason and where to get it."""
    unusable = {}
    lines = (TABLES / "files.tsv").read_text(encoding="utf-8").splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        path = data / row["file"]
        source = f"Its source is {row['source']} ({row['form']})."
        try:
            if checksum(path) != row["sha256"]:
                unusable[row["file"]] = f"has another checksum. {source}"
        except FileNotFoundError:
            unusable[row["file"]] = f"is missing. {source}"
        except (OSError, EOFError) as error:
            unusable[row["file"]] = f"cannot be read: {error}. {source}"
    return unusable


def solve(case: Case, collection: Collection, arguments: argparse.Namespace) -> Outcome:
    """Run one case, and have its answer recounted."""
    if case.best is None:
        raise RunError("the table has no best known value")
    patience = collection.seconds + GRACE_SECONDS
    question = [case.command, case.file, "-k" if case.command == "densest" else "-p", case.size, *case.flags]
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch, "result.json")
        command = [arguments.binary, *question, "--time-limit", str(collection.seconds), "--json"]
        usage = run(command, result, patience=patience, directory=arguments.data)
        recount = [arguments.binary, "verify", case.file, result, *case.flags]
        run(recount, Path(scratch, "verdict.txt"), patience=patience, directory=arguments.data)
        answer = json.loads(result.read_bytes(), parse_float=Fraction)

    objective = answer["objective"]
    if case.prefers(case.best, answer["bound"]):
        raise RunError(f"the bound {figure(answer['bound'])} excludes the best known value")
    slack = collection.tolerance * case.best
    enough = case.best - slack if case.command == "densest" else case.best + slack
    figures = f"{figure(objective)}, best known {figure(case.best)}, bound {figure(answer['bound'])}"
    print(f"{case.name:28} {figures}, {answer['status']} in {usage.seconds:.2f} s", file=sys.stderr)
    return Outcome(is_reached=not case.prefers(enough, objective), is_proved=answer["status"] == "optimal")


def main() -> int:
    arguments = parse_arguments()
    unusable = unusable_files(arguments.data)
    missing = "\n".join(f"- {pages.escaped(f'{file} {reason}')}" for file, reason in unusable.items())
    if arguments.list:
        pages.publish([missing or "No file is missing."], arguments.output)
        return 0

    rows = []
    failures = []
    cases_run = 0
    for collection in COLLECTIONS:
        if not re.search(arguments.only, collection.table):
            continue
        listed = read_cases(TABLES / f"{collection.table}.tsv")
        wanted = [case for case in listed if re.search(collection.only, case.name)]
        cases = [case for case in wanted if unusable.keys().isdisjoint([case.file, *case.flags])]
        outcomes = []
        for case in cases:
            try:
                outcomes.append(solve(case, collection, arguments))
            except RunError as error:
                failures.append(f"- {pages.escaped(f'{case.name} failed: {error}')}")
        cases_run += len(cases)
        rows.append(
            [
                collection.title,
                str(len(cases)) if cases == wanted else f"{len(cases)} of {len(wanted)}",
                f"{collection.seconds:g} s",
                f"{float(collection.tolerance * 100):g}%",
                str(sum(outcome.is_reached for outcome in outcomes)),
                str(sum(outcome.is_proved for outcome in outcomes)),
            ]
        )
    header = ["Collection", "Cases", "Time limit", "Tolerance", "Reach the best known", "Proved optimal"]
    sections = [pages.table(header, rows), pages.hardware(arguments.binary), missing, "\n".join(failures)]
    pages.publish([section for section in sections if section], arguments.output)
    return int(bool(failures) or cases_run == 0)


if __name__ == "__main__":
    sys.exit(main())
