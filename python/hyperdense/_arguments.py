"""From keywords to the command's arguments."""

import os
from collections.abc import Iterable
from difflib import get_close_matches

from ._input import Keywords
from ._labels import text_of

_SWITCHES = {
    *("fill", "polish", "robust", "explain", "skip_unknown", "quiet", "ignore_case", "transpose"),
    *("header", "no_header", "day_first", "month_first", "decimal_comma", "decimal_point"),
}
# Left out, each of these is detected. So False is a choice too.
_OPPOSITES = {"header": "no_header", "day_first": "month_first", "decimal_comma": "decimal_point"}


def checked(function: str, keywords: Keywords, allowed: Iterable[str]) -> Keywords:
    """The keywords that are not `None`.

    Raises:
        TypeError: If one is not allowed.
    """
    for keyword in keywords.keys() - allowed:
        hint = "".join(f"; did you mean {near!r}?" for near in get_close_matches(keyword, allowed, n=1))
        raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")
    return {keyword: value for keyword, value in keywords.items() if value is not None}


def flags(keywords: Keywords) -> list[str]:
    """The command's flags for the keywords."""
    arguments = []
    for keyword, value in keywords.items():
        if keyword not in _SWITCHES:
            arguments.append(f"{_flag(keyword)}={_value(value)}")
        elif value not in (True, False):
            raise TypeError(f"{keyword} has to be True or False, and this is {value!r}")
        elif value or keyword in _OPPOSITES:
            arguments.append(_flag(keyword if value else _OPPOSITES[keyword]))
    return arguments


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _value(value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return ",".join(map(text_of, value)) if isinstance(value, list | tuple) else text_of(value)
