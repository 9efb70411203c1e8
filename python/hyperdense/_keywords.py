"""The keywords of each question. They come from the same table as the command's flags."""

import inspect
import os
import textwrap
from collections.abc import Callable
from datetime import timedelta
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

from . import _native
from ._values import amount_text, items_of, plain, text_of, values_of

Keywords = dict[str, Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Left out, each of these is detected. So False is a choice too.
_OPPOSITES = {
    "header": "no_header",
    "day_first": "month_first",
    "decimal_comma": "decimal_point",
    "fill_down": "no_fill_down",
}
_TYPES = {
    "switch": "bool",
    "number": "float | Decimal | str",
    "text": "str",
    "optional": "bool | str",
    "column": "Hashable | list[Hashable]",
    "file": "PathLike | Mapping | DataFrame",
    "list": "Iterable | PathLike | Result",
    "output": "PathLike",
    "assignment": "Mapping[str, object]",
}
_PROGRESS = "Called with a `Progress` for each better answer or bound. `False` hides the progress bar"
_PUSHDOWN = "Solve a DuckDB relation inside DuckDB, and fetch only the rows that matter"
_MEMORY_LIMIT = "With `pushdown` or Spark, the most bytes that the fetched rows may take [default: 2 GB]"
_SEARCHES = ("densest", "min-union", "min-expansion", "layers", "frontier", "order")
IN_DATABASE = ("densest", "min-union", "evaluate")


@cache
def of_task(task: str) -> dict[str, _native.Keyword]:
    """The options of a task, by keyword."""
    return {keyword.name: keyword for keyword in _native.Keyword.of(task)}


READING = frozenset(name for name, keyword in of_task("info").items() if keyword.is_for_reading) - {"data"}
"""The keywords that act while data is read. A `Dataset` has been read, so they do not apply to one."""


def described(task: str) -> dict[str, tuple[str, str]]:
    """The type and the help of every keyword of a task, with those that only Python has."""
    rows = {name: (_TYPES[keyword.kind], keyword.help) for name, keyword in of_task(task).items()}
    if task in _SEARCHES:
        rows["progress"] = ("Callable[[Progress], object] | bool", _PROGRESS)
    if task in IN_DATABASE:
        rows |= {"pushdown": ("bool", _PUSHDOWN), "memory_limit": ("int", _MEMORY_LIMIT)}
    return rows


def takes_keywords(task: str) -> Callable[[Function], Function]:
    """Puts a task's keywords in the place of a function's `**options`, for `help()` and completion."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *leading, _ = signature.parameters.values()
        rows = {name: row for name, row in described(task).items() if name not in signature.parameters}
        named = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Spelled(kind))
            for name, (kind, _) in rows.items()
        ]
        function.__signature__ = signature.replace(parameters=[*leading, *named])  # type: ignore[attr-defined]
        lines = (textwrap.fill(f"{name}: {help}.", 100, subsequent_indent="    ") for name, (_, help) in rows.items())
        function.__doc__ = inspect.cleandoc(function.__doc__ or "") + "\n" + textwrap.indent("\n".join(lines), "    ")
        return function

    return decorate


class _Spelled(str):
    """An annotation that is shown without quotes."""

    def __repr__(self) -> str:
        return str(self)


def checked(task: str, keywords: Keywords, function: str) -> Keywords:
    """The keywords that are not `None`.

    Raises:
        TypeError: If the task has no such keyword.
    """
    allowed = described(task)
    if unknown := keywords.keys() - allowed:
        keyword = next(iter(unknown))
        nearest = get_close_matches(keyword, allowed, n=1)
        hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
        raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")
    return {keyword: plain(value) for keyword, value in keywords.items() if value is not None}


def set_plain(request: _native.Request, keyword: _native.Keyword, value: Any) -> None:
    """Sets an option whose value is a switch, a number, a span, text or a path."""
    name = keyword.name
    if keyword.kind == "switch" or (keyword.kind == "optional" and isinstance(value, bool)):
        if value not in (True, False):
            raise TypeError(f"{name} has to be True or False, and this is {value!r}")
        if value or name in _OPPOSITES:
            request.set(name if value else _OPPOSITES[name], True)
    elif isinstance(value, os.PathLike):
        request.set(name, value)
    elif isinstance(value, timedelta):
        request.set(name, f"{amount_text(value / timedelta(days=1))}d")
    elif hasattr(value, "items") and keyword.kind == "assignment":
        for key, amount in items_of(value):
            request.set(name, f"{text_of(key)}={amount_text(amount)}")
    elif is_several(value):
        texts = list(map(amount_text, values_of(value)))
        if keyword.is_repeated:
            for text in texts:
                request.set(name, text)
        else:
            request.set(name, ",".join(texts))
    else:
        request.set(name, amount_text(value))


def is_several(value: object) -> bool:
    """Whether a keyword has several values: a list, a tuple, or an array such as the columns of a frame."""
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1
