"""Single values of Python, NumPy and Arrow, and their text."""

import struct
from collections.abc import Hashable, Iterable
from contextlib import suppress
from datetime import UTC, date, datetime
from decimal import Decimal
from math import isfinite
from typing import Any

_SHORT_FLOATS = {"float32": "f", "float": "f", "float16": "e", "halffloat": "e"}
"""The names that NumPy, pandas, Polars and Arrow give to short floats, with their code in `struct`."""


def is_missing(value: object) -> bool:
    """Whether a value is `None`, NaN, or the NA or NaT of pandas."""
    if isinstance(value, str | int | tuple):
        return False
    return value is None or type(value).__name__ == "NAType" or (isinstance(value, Hashable) and bool(value != value))


def plain(value: Any) -> Any:
    """Python's own object for one of NumPy's scalars. Any other value is returned as it is."""
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    if value.dtype.kind == "f":
        # Widening a float32 would turn 0.1 into 0.10000000149.
        return float(str(value))
    if value.dtype.kind in "Mm" and isinstance(value.item(), int):
        # Python has no type for nanoseconds, and NumPy would give their count.
        coarse = value.astype(f"{value.dtype.kind}8[us]")
        return coarse.item() if coarse == value else str(value).rstrip("0")
    return value.item()


def values_of(sequence: Any) -> list[Any]:
    """The values of any iterable. Those of a column of short floats are the numbers that they print as."""
    values = sequence.to_pylist() if hasattr(sequence, "to_pylist") else list(sequence)
    kind = str(getattr(sequence, "dtype", getattr(sequence, "type", ""))).lower().removesuffix("[pyarrow]")
    if kind not in _SHORT_FLOATS:
        return values
    return [value if is_missing(value) else _as_printed(float(value), _SHORT_FLOATS[kind]) for value in values]


def _as_printed(value: float, code: str) -> float:
    """The number of fewest digits that is the same short float."""
    for digits in range(1, 10):
        short = float(f"{value:.{digits}g}")
        with suppress(OverflowError):
            if struct.pack(code, short) == struct.pack(code, value):
                return short
    return value


def items_of(mapping: Any) -> Iterable[tuple[Any, Any]]:
    """The keys and values of a mapping or of a pandas series."""
    if hasattr(mapping, "dtype"):
        return zip(values_of(mapping.index), values_of(mapping), strict=True)
    return list(mapping.items())


def text_of(value: object) -> str:
    """A value as it would stand in a CSV file, which is also how the cells of a table are named."""
    value = plain(value)
    match value:
        case bool():
            return str(value).lower()
        case float() if isfinite(value):
            return format(Decimal(repr(value)), "f").removesuffix(".0")
        case Decimal():
            return format(value, "f")
        case datetime() if value.tzinfo is not None:
            return text_of(value.astimezone(UTC).replace(tzinfo=None)) + "Z"
        case datetime():
            text = value.isoformat()
            return text.rstrip("0") if "." in text else text
        case date():
            return value.isoformat()
    return str(value)


def amount_text(value: object) -> str:
    """The text of a value that is no name. Past 15 digits a float has only noise, such as that of 0.1 + 0.2."""
    value = plain(value)
    if isinstance(value, float) and not value.is_integer():
        value = float(f"{value:.15g}")
    return text_of(value)
