"""Runs a program, and measures its wall time and peak memory."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

DEFAULT_BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "hyperdense"


class RunError(Exception):
    """A program failed or gave no answer. The message says which."""


@dataclass(frozen=True)
class Usage:
    seconds: float
    # The system counts from before the program replaces this process's copy, so a figure below
    # this process's own peak cannot be seen.
    peak_bytes: int


def run(
    command: Sequence[str | Path],
    output: Path,
    *,
    patience: float,
    source: Path | None = None,
    directory: Path | None = None,
) -> Usage:
    """Run `command` from `source` into `output`, and kill it after `patience` seconds."""
    with open(source or os.devnull, "rb") as stdin, output.open("wb") as stdout, tempfile.TemporaryFile() as stderr:
        started = time.perf_counter()
        try:
            process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr, cwd=directory)
        except OSError as error:
            raise RunError(f"cannot start {command[0]}: {error.strerror}") from error
        watchdog = threading.Timer(patience, process.kill)
        watchdog.start()
        try:
            # Unlike `Popen.wait`, this gives the memory of one child alone, and does not poll.
            _, status, resources = os.wait4(process.pid, 0)
        finally:
            watchdog.cancel()
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode and seconds >= patience:
            raise RunError(f"stopped after {patience:g} s")
        if process.returncode:
            stderr.seek(0)
            complaint = stderr.read().decode(errors="replace").strip().splitlines()[-1:]
            raise RunError(": ".join([f"exit {process.returncode}", *complaint]))
    return Usage(seconds, resources.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def existing(text: str) -> Path:
    """An argument's path, made absolute because some peers run in a directory of their own."""
    path = Path(text).resolve()
    if not path.exists():
        raise SystemExit(f"error: {text} does not exist")
    return path
