#!/usr/bin/env python3
"""Switch off each technique in turn, and count the cases that then get a worse or a better result.

A work limit ends each run, so the counts do not depend on the machine's load. The first row changes only the seed,
and so shows how much of a count is chance.
"""

import argparse
import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pages
from problems import Case, read_cases
from processes import DEFAULT_BINARY, existing

HEURISTICS_SOURCE = Path(__file__).resolve().parents[1] / "crates/hyperdense/src/heuristics/mod.rs"
NEVER = 1 << 40


@dataclass(frozen=True)
class Result:
    """The figures of one run. The signs are such that more is better for both questions."""

    objective: float
    bound: float
    is_proved: bool
    techniques: frozenset[str]


@dataclass(frozen=True)
class Switch:
    label: str
    flags: str
    # The name under which a run's statistics show that it used the technique. Without one, every case is run.
    technique: str | None = None


OTHER_SWITCHES = [
    Switch("the pair bound", "--param pairs_most_vertices=0", "pairs"),
    Switch("the partner bound", "--param most_partner_shares=0", "partners"),
    Switch("the semidefinite bound", "--param semidefinite_most_vertices=0", "semidefinite"),
    Switch("sweeps", f"--param sweep_size={NEVER} --param sweep_size_of_graph={NEVER}", "sweeps"),
]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("tables", type=existing, nargs="+", metavar="TABLE", help="of cases, as for compare.py")
    add("--data", type=existing, required=True, help="the folder of their files")
    add("--only", default="", metavar="PATTERN", help="for the names of cases")
    add("--work-limit", default="5e8", metavar="STEPS", help="of each run, on one thread (default 5e8)")
    add("--param", action="append", default=[], metavar="NAME=VALUE", help="try this in place of the usual switches")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    return parser.parse_args()


def switches(arguments: argparse.Namespace) -> list[Switch]:
    if arguments.param:
        return [Switch(f"`{setting}`", f"--param {setting}") for setting in arguments.param]
    source = HEURISTICS_SOURCE.read_text(encoding="utf-8")
    names = re.findall(r'^ +"(\w+)", \w+_share', source, re.MULTILINE)
    return [Switch(f"`{name}`", f"--param {name}_share=0", name) for name in names] + OTHER_SWITCHES


def solve(case: Case, flags: str, arguments: argparse.Namespace) -> Result:
    is_densest = case.command == "densest"
    question = [case.command, case.file, "-k" if is_densest else "-p", case.size, *case.flags]
    settings = f"--json --threads 1 --time-limit inf --work-limit {arguments.work_limit} {flags}".split()
    run = subprocess.run([arguments.binary, *question, *settings], cwd=arguments.data, capture_output=True, check=True)
    answer = json.loads(run.stdout)
    statistics = answer["statistics"]
    sign = 1 if is_densest else -1
    return Result(
        objective=sign * answer["objective"],
        bound=-sign * answer["bound"],
        is_proved=answer["status"] == "optimal",
        techniques=frozenset(used["name"] for used in statistics["heuristics"] + statistics["bounds"]),
    )


def compare(switch: Switch, usual: dict[Case, Result], arguments: argparse.Namespace) -> list[str]:
    """The row of the table for one switch."""
    cases = [
        case for case, result in usual.items() if switch.technique is None or switch.technique in result.techniques
    ]
    with ThreadPoolExecutor(2) as pool:
        switched = pool.map(lambda case: solve(case, switch.flags, arguments), cases)
        pairs = list(zip((usual[case] for case in cases), switched, strict=True))
    counts = [
        len(pairs),
        sum(after.objective < before.objective for before, after in pairs),
        sum(after.objective > before.objective for before, after in pairs),
        sum(after.bound < before.bound for before, after in pairs),
        sum(after.bound > before.bound for before, after in pairs),
        sum(after.is_proved - before.is_proved for before, after in pairs),
    ]
    return [switch.label, *map(str, counts)]


def main() -> None:
    arguments = parse_arguments()
    cases = [case for table in arguments.tables for case in read_cases(table) if re.search(arguments.only, case.name)]
    with ThreadPoolExecutor(2) as pool:
        usual = dict(zip(cases, pool.map(lambda case: solve(case, "", arguments), cases), strict=True))
    control = Switch("nothing, but another seed", "--seed 1")
    rows = [compare(switch, usual, arguments) for switch in [control, *switches(arguments)]]
    header = ["Without", "Cases", "Worse answers", "Better answers", "Worse bounds", "Better bounds", "Proofs gained"]
    pages.publish([pages.table(header, rows)], None)


if __name__ == "__main__":
    main()
