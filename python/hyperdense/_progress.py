"""What a call tells while it runs."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event, Thread
from time import monotonic
from types import TracebackType
from typing import Any, Self

DEFAULT_TIME_LIMIT = 10
_QUIET_SECONDS = 2.0
"""A run that is shorter than this shows no bar."""
_TICK_SECONDS = 0.25
_CELLS = 20


class Note(UserWarning):
    """A remark on the data that the command would print, such as that a row was skipped."""


@dataclass(frozen=True)
class Progress:
    """How far a search has come."""

    objective: float
    """That of the best answer so far."""
    bound: float
    """No answer can be better than this."""
    seconds: float
    source: str = ""
    """The heuristic or bound that made this progress."""
    round: int | None = None
    """Inside a database, the round that has just ended."""
    rows: int | None = None
    """Inside a database, the rows that are left after that round."""


Listener = Callable[[Progress], object]


class Display:
    """Shows a call's progress as its keywords ask: to a function, in a log, as a bar, or not at all."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        """Takes `progress` out of the keywords, since the solver has no such option."""
        progress = keywords.pop("progress", None)
        is_quiet = keywords.get("quiet")
        is_verbose = keywords.get("verbose")
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress has to be a function, True or False, and this is {progress!r}")
        self._callback: Listener | None = progress if callable(progress) else None
        self._is_verbose = bool(is_verbose)
        is_watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._has_bar = progress is True or (progress is None and is_watched and not is_quiet and not is_verbose)
        self._time_limit = keywords.get("time_limit", DEFAULT_TIME_LIMIT)
        self._latest: Progress | None = None
        self._ended = Event()
        self._thread = Thread(target=self._draw, daemon=True)

    @property
    def is_listening(self) -> bool:
        return self._callback is not None or self._has_bar or self._is_verbose

    def __call__(self, progress: Progress) -> None:
        self._latest = progress
        if self._is_verbose:
            print(f"{progress.seconds:8.3f} s  {_described(progress)}  {progress.source}", file=sys.stderr)
        if self._callback:
            self._callback(progress)

    def __enter__(self) -> Self:
        if self._has_bar:
            self._thread.start()
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._ended.set()
        if self._has_bar:
            self._thread.join()

    def _draw(self) -> None:
        started = monotonic()
        width = 0
        self._ended.wait(_QUIET_SECONDS)
        while not self._ended.is_set():
            seconds = monotonic() - started
            filled = int(_CELLS * min(1, seconds / max(float(str(self._time_limit)), _TICK_SECONDS)))
            state = _described(self._latest) if self._latest else "reading"
            line = f"[{'#' * filled:{_CELLS}}] {seconds:.0f} s  {state}"
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
            width = len(line)
            self._ended.wait(_TICK_SECONDS)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)


def _described(progress: Progress) -> str:
    if progress.round is not None:
        return f"round {progress.round}, {progress.rows:,} rows left"
    return f"best {progress.objective:,}, bound {progress.bound:,}"
