"""The tables of public cases agree with the list of their files, and the script says which files it lacks."""

import csv
import shlex
import subprocess
import sys
from pathlib import Path

BENCH = Path(__file__).resolve().parents[2] / "bench"


def rows(table):
    return list(csv.DictReader(table.read_text(encoding="utf-8").splitlines(), delimiter="\t"))


def test_the_list_has_exactly_the_files_that_the_cases_read():
    needed = set()
    for table in (BENCH / "tables").glob("*.tsv"):
        if table.stem in ("files", "generated"):
            continue
        for case in rows(table):
            assert case["best"] and case["best_from"], case
            needed.add(case["file"])
            needed.update(flag for flag in shlex.split(case["flags"]) if "/" in flag)
    assert needed == {row["file"] for row in rows(BENCH / "tables/files.tsv")}


def test_a_missing_file_and_a_changed_one_are_named_with_their_sources(tmp_path):
    (tmp_path / "baskets").mkdir()
    (tmp_path / "baskets/retail.dat").write_bytes(b"1 2 3\n")
    # Listing the files starts no solver, so any program will do for it.
    arguments = [tmp_path, "--list", "--binary", sys.executable, "--output", tmp_path / "list.md"]
    subprocess.run([sys.executable, "-B", BENCH / "whole_collections.py", *arguments], check=True)
    listed = (tmp_path / "list.md").read_text(encoding="utf-8")
    assert "baskets/retail.dat has another checksum. Its source is github.com/" in listed
    assert "baskets/groceries.csv is missing. Its source is github.com/" in listed
