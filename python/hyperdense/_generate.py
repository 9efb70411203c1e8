"""Random inputs, which are those of the command's `generate` for the same seed."""

from collections.abc import Iterable
from typing import Any

from . import _native
from ._values import plain

_UNIFORM: dict[str, object] = {"vertices": None, "rank": None, "edges": None, "log_density": None}
_KEYWORDS: dict[str, dict[str, object]] = {
    "random": _UNIFORM,
    "planted": _UNIFORM | {"planted_vertices": 20, "planted_edges": None, "planted_log_density": 1.0},
    "orders": {"orders": None, "items": None, "size": None, "exact_size": False, "distinct": False},
    "intervals": dict.fromkeys(("intervals", "tracks", "track_length", "mean_length", "planted_intervals", "window")),
}
"""The keywords of each kind with their defaults. `None` leaves the default to the library."""

_RIVALS = (("edges", "log_density"), ("planted_edges", "planted_log_density"), ("k", "planted_vertices"))


class Generated(list[tuple[Any, ...]]):
    """A random input, which any question takes. It lists sets of numbers, or intervals as `(track, start, end)`."""

    def __init__(self, kind: str, rows: Iterable[Iterable[Any]], planted: list[Any]) -> None:
        super().__init__(map(tuple, rows))
        self.kind = kind
        self.planted = planted
        """The vertices of the hidden hypergraph, or the hidden window as the one interval of a list."""


def generate(kind: str, *, seed: int = 0, **options: Any) -> Generated:
    """Makes a random input.

    Examples:
        >>> sets = generate("planted", vertices=200, k=12, planted_edges=100)
        >>> len(sets.planted)
        12

    Args:
        kind: `"random"`, `"planted"`, `"orders"` or `"intervals"`.
        seed: The seed of every random choice.
        options: The flags of the command's `generate`, as keywords. `random` takes `vertices`, `rank`, and `edges` or
            `log_density`. `planted` also takes `k`, and `planted_edges` or `planted_log_density`. `orders` takes
            `orders`, `items`, `size`, `exact_size` and `distinct`. `intervals` takes `intervals`, `tracks`,
            `track_length`, `mean_length`, and `planted_intervals` with `window`.
    """
    settings = _settings(kind, options) | {"seed": seed}
    try:
        if kind == "orders":
            return Generated(kind, _native.generate_orders(settings), [])
        if kind == "intervals":
            return Generated(kind, *_native.generate_intervals(settings))
        nothing_planted = _KEYWORDS["planted"] | {"planted_vertices": None}
        return Generated(kind, *_native.generate_uniform(nothing_planted | settings))
    except TypeError as error:
        if isinstance(error.__cause__, OverflowError):
            # The extension's message ends with the keyword, after the name of a Rust type.
            keyword = str(error).rpartition(".")[2]
            raise ValueError(f"{keyword} is negative or too large") from None
        raise


def _settings(kind: str, options: dict[str, Any]) -> dict[str, object]:
    """A value for every keyword of the kind."""
    if kind not in _KEYWORDS:
        raise ValueError(f"there is no kind {kind!r}; the kinds are {', '.join(_KEYWORDS)}")
    given = {keyword: plain(value) for keyword, value in options.items() if value is not None}
    for first, second in _RIVALS:
        if first in given and second in given:
            raise ValueError(f"{first} cannot be used with {second}")
    if kind == "planted" and "k" in given:
        given["planted_vertices"] = given.pop("k")
    if ("planted_intervals" in given) != ("window" in given):
        raise ValueError("planted_intervals and window need each other")

    settings = dict(_KEYWORDS[kind])
    for keyword, value in given.items():
        if keyword not in settings:
            raise TypeError(f"generate({kind!r}) got an unexpected keyword argument {keyword!r}")
        # A count may be written as 1e6.
        settings[keyword] = int(value) if isinstance(value, float) and value.is_integer() else value
    return settings
