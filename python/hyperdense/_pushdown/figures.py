"""What a run in a database has found. The application makes its result of this, as it does of a run in memory."""

import json
from dataclasses import asdict, dataclass
from decimal import Decimal


@dataclass(frozen=True)
class TableFigures:
    """The whole table."""

    headings: dict[str, str | None]
    """Those of its `edge`, `vertex` and `weight` columns."""
    vertices: int
    edges: int
    incidences: int
    cost: Decimal
    weight: Decimal
    has_costs: bool
    weight_places: int | None
    """It is `None` if every hyperedge weighs 1."""


@dataclass(frozen=True)
class VertexFigures:
    """A vertex that the result mentions."""

    name: str
    cost: Decimal
    is_chosen: bool
    is_owned: bool
    is_excluded: bool


@dataclass(frozen=True)
class SearchFigures:
    """What a search adds to a count."""

    bound: Decimal | None
    """It is `None` if no selection reaches the target."""
    stop_reason: str
    kernel: dict[str, int]
    """The fetched `vertices`, `edges` and `incidences`, and the number of `rounds`."""


@dataclass(frozen=True)
class Figures:
    """All that `ask/figures.rs` in the application reads."""

    table: TableFigures
    vertices: list[VertexFigures]
    weight: Decimal
    """What the chosen vertices cover or, if there is no answer, what all that may be chosen would."""
    owned_weight: Decimal
    """What the owned vertices cover by themselves."""
    baseline: Decimal | None
    search: SearchFigures | None
    notes: list[str]

    def to_json(self) -> str:
        """Decimals are written as text, so that they keep their digits."""
        return json.dumps(asdict(self), default=lambda amount: f"{amount:f}")
