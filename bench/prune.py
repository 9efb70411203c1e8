#!/usr/bin/env python3
"""Switch off each heuristic in turn, and count the cases that then get a worse or a better answer.

A work limit ends each run, so the counts do not depend on the machine's load. Cases that are proved are left out,
since every setting solves them.
"""

import argparse
import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pages
from problems import Case, read_cases
from processes import DEFAULT_BINARY, existing


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("tables", type=existing, nargs="+", metavar="TABLE", help="of cases, as for compare.py")
    add("--data", type=existing, required=True, help="the folder of their files")
    add("--only", default="", metavar="PATTERN", help="for the names of cases")
    add("--work-limit", default="2e8", metavar="STEPS", help="of each run, on one thread (default 2e8)")
    add("--binary", type=existing, default=str(DEFAULT_BINARY), help="hyperdense (default: the release build)")
    return parser.parse_args()


def solve(case: Case, without: str | None, arguments: argparse.Namespace) -> Any:
    size = ["-k" if case.command == "densest" else "-p", case.size]
    flags = f"--json --threads 1 --time-limit inf --work-limit {arguments.work_limit}".split()
    flags += ["--param", f"{without}_share=0"] if without else []
    command = [arguments.binary, case.command, case.file, *size, *case.flags, *flags]
    return json.loads(subprocess.run(command, cwd=arguments.data, capture_output=True, check=True).stdout)


def main() -> None:
    arguments = parse_arguments()
    cases = [case for table in arguments.tables for case in read_cases(table) if re.search(arguments.only, case.name)]
    source = Path(__file__).resolve().parents[1] / "crates/hyperdense/src/heuristics/mod.rs"
    rows = []
    with ThreadPoolExecutor(2) as pool:
        results = zip(cases, pool.map(solve, cases, [None] * len(cases), [arguments] * len(cases)), strict=True)
        unproved = [(case, result) for case, result in results if result["status"] != "optimal"]
        for name in re.findall(r'^ +"(\w+)", \w+_share', source.read_text(), re.MULTILINE):
            used = [
                pair for pair in unproved if any(own["name"] == name for own in pair[1]["statistics"]["heuristics"])
            ]
            runs = [(result, pool.submit(solve, case, name, arguments)) for case, result in used]
            changes = [
                (run.result()["objective"] - usual["objective"]) * (1 if usual["question"] == "densest" else -1)
                for usual, run in runs
            ]
            counts = len(changes), sum(change < 0 for change in changes), sum(change > 0 for change in changes)
            rows.append([f"`{name}`", *map(str, counts)])
    pages.publish([pages.table(["Without", "Cases that use it", "Worse", "Better"], rows)], None)


if __name__ == "__main__":
    main()
