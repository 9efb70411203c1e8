"""The keywords of each question. They are the command's options, with `_` for `-`."""

from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

if TYPE_CHECKING:
    from ._call import Progress

Path: TypeAlias = str | PathLike[str]
Number: TypeAlias = float | Decimal | str
"""A number, or its text. A share may also be written as `"20%"`."""
Columns: TypeAlias = Hashable | list[Hashable]
Labelled: TypeAlias = Path | Iterable[Any]
"""Labels, or the path of a file that lists them."""


class Reading(TypedDict, total=False):
    """How the data is read. A `Dataset` has been read, so these do not apply to one."""

    format: str | None
    edge: Columns
    vertex: Columns
    cost_column: Hashable
    weight_column: Hashable
    start_column: Hashable
    end_column: Hashable
    costs: object
    weights: object
    aliases: object
    labels: object
    ignore_case: bool
    transpose: bool
    sheet: str | int | None
    header: bool | None
    no_header: bool
    skip_rows: int | None
    separator: str | None
    split: str | None
    encoding: str | None
    day_first: bool | None
    month_first: bool
    decimal_comma: bool | None
    decimal_point: bool


class ReadOptions(Reading, total=False):
    """The keywords of `read`."""

    threads: int | None
    nouns: tuple[str, str] | str | None
    quiet: bool


class VerifyOptions(ReadOptions, total=False):
    """The keywords of `verify`."""

    have: Labelled | None
    exclude: Labelled | None
    require: Labelled | None
    skip_unknown: bool


class EvaluateOptions(VerifyOptions, total=False):
    """The keywords of `evaluate`."""

    explain: bool
    holdout: Number | None


class SearchOptions(EvaluateOptions, total=False):
    """The keywords of every question that searches."""

    algorithm: str | None
    time_limit: Number | None
    work_limit: Number | None
    gap: Number | None
    seed: int | None
    start: object
    progress: "Callable[[Progress], object] | None"


class CurveOptions(SearchOptions, total=False):
    """The keywords of `frontier` and `order`."""

    report: Path | None


class ExpansionOptions(SearchOptions, total=False):
    """The keywords of `min_expansion`."""

    certificate: Path | None


class UnionOptions(CurveOptions, ExpansionOptions, total=False):
    """The keywords of `min_union`."""

    inner: str | None
    epsilon: float | None
    polish: bool
    robust: bool


class DensestOptions(UnionOptions, total=False):
    """The keywords of `densest`."""

    fill: bool
