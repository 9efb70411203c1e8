"""Markdown for the benchmarks' results."""

import os
import platform
import re
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path


def escaped(text: str) -> str:
    """Text from a table of cases or from a program, with nothing left that Markdown would act on."""
    return re.sub(r"[\\`*\[\]<>|&]|\b_|_\b", r"\\\g<0>", " ".join(text.split()))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose first column is set left and the others right."""
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def hardware(binary: Path) -> str:
    """A sentence on the machine, and on the version that ran on it."""
    details = Path("/proc/cpuinfo")
    text = details.read_text() if details.exists() else ""
    model = re.search(r"^model name\s*: (.+)", text, re.MULTILINE)
    processor = model[1] if model else platform.processor() or platform.machine()
    vectors = ""
    if " avx512bw" in text:
        vectors = " with AVX-512"
    elif " avx2" in text:
        vectors = " with AVX2"
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    version = subprocess.run([binary, "--version"], capture_output=True, text=True, check=True).stdout.strip()
    return f"{version} on {os.cpu_count()} cores of {processor}{vectors}, {memory:.0f} GiB, {platform.system()}."


def publish(sections: Iterable[str], output: Path | None) -> None:
    page = "\n\n".join(sections) + "\n"
    if output:
        output.write_text(page, encoding="utf-8")
    else:
        print(page, end="")
