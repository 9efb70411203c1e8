"""A user's table as order lines that mean what they would mean in memory."""

from collections.abc import Iterable
from decimal import Decimal

from .engines import Column, Engine, Frame
from .names import name_of, unsettled_pattern
from .reading import Reading

LARGEST_TOTAL = 10**18
"""All weights together, and all costs, in steps of their last decimal place."""
_MOST_PLACES = 18
_SMALL_TABLE = 5_000_000
"""Up to this many lines, removing the repeated ones first costs little."""


class Lines:
    """The columns `edge_0`, `edge_1`, …, `vertex` and perhaps `amount`, with no value missing."""

    def __init__(self, engine: Engine, reading: Reading) -> None:
        self.engine = engine
        self.notes: list[str] = []
        positions = {f"edge_{number}": position for number, position in enumerate(reading.edge)}
        self._keys = list(positions)
        self.key = ", ".join(self._keys)
        """SQL for the columns that name a hyperedge."""
        positions["vertex"] = reading.vertex
        if reading.weight is not None:
            positions["amount"] = reading.weight
        self._columns = {name: engine.columns[position] for name, position in positions.items()}
        _check_kinds(self._columns)

        self._frame = engine.pick(positions)
        self.table = engine.source(self._frame)
        self.count = self._refuse_missing()
        for name, column in self._columns.items():
            if column.kind == "text":
                self._normalise(name)
        self.is_small = self.count <= _SMALL_TABLE
        self.weight_places = 0
        self.weights = self._weigh(reading.adds_rows) if "amount" in positions else None
        """A table with the `weight` of each hyperedge, in steps of the last decimal place."""

    @property
    def headings(self) -> dict[str, str | None]:
        """The headings of the first column of the key, of the vertices, and of the weights."""
        names = {"edge": self._keys[0], "vertex": "vertex", "weight": "amount"}
        return {role: self._columns[name].heading if name in self._columns else None for role, name in names.items()}

    def _refuse_missing(self) -> int:
        def missing(name: str, column: Column) -> str:
            is_nan = f" or isnan({name})" if column.kind == "float" else ""
            return f"count(case when {name} is null{is_nan} then 1 end)"

        counts = ", ".join(missing(name, column) for name, column in self._columns.items())
        total, *lacking = self.engine.row(f"select count(*), {counts} from {self.table}")
        for column, rows in zip(self._columns.values(), lacking, strict=True):
            if rows:
                raise ValueError(f"the table: a value is missing in {column.heading!r}, in {rows:,} of its rows")
        if not total:
            raise ValueError("the table has no rows")
        return int(total)

    def _normalise(self, name: str) -> None:
        engine = self.engine
        unsettled = engine.matches(name, unsettled_pattern())
        changes = {}
        for (spelling,) in engine.rows(f"select distinct {name} from {self.table} where {unsettled}"):
            normal = name_of(spelling)
            if normal != spelling or not normal:
                changes[spelling] = normal
        if "" in changes.values():
            raise ValueError(
                f"the table: a value is missing in {self._columns[name].heading!r}, which has a blank cell"
            )
        if changes:
            normals = engine.upload({name: list(changes), "normal": list(changes.values())}, [name, "normal"])
            columns = [f"coalesce(normal, {name}) as {name}" if column == name else column for column in self._columns]
            self._frame = engine.select(engine.join(self._frame, normals, [name], "left"), columns)
            self.table = engine.source(self._frame)

    def _weigh(self, adds_rows: bool) -> str:
        """A hyperedge weighs the sum of its rows, unless these repeat one total in every hyperedge."""
        engine = self.engine
        heading = self._columns["amount"].heading
        self.weight_places = self._choose_places()
        units = self._units()
        sums = engine.keep(
            f"select {self.key}, min(units) as lowest, max(units) as highest, cast(sum(units) as bigint) as total"
            f" from (select {self.key}, {units} as units from {self.table}) as counted group by {self.key}"
        )
        differing, negative, repeated = engine.row(
            "select count(case when lowest < highest then 1 end), count(case when total < 0 then 1 end),"
            f" count(case when total <> highest then 1 end) from {sums}"
        )
        if differing:
            self.notes.append(f"the rows of a set differ in {heading!r}, so each set weighs the sum of its rows")
        elif repeated and not adds_rows:
            self.notes.append(f"all rows of a set have the same weight in {heading!r}, so it counts once")
        if negative:
            self.notes.append(f"{negative:,} sets have a negative total in {heading!r}, so they weigh nothing")
        weight = "total" if differing or adds_rows else "highest"
        return f"(select {self.key}, greatest({weight}, 0) as weight from {sums})"

    def _choose_places(self) -> int:
        """The fewest decimal places that hold every amount, or as many as their total leaves room for."""
        column = self._columns["amount"]
        if column.kind == "float":
            # Digits past the fifteenth are noise, such as that of 0.1 + 0.2.
            holds = "abs(number * 1e{0} - round(number * 1e{0})) <= abs(number) * 1e{0} * 2e-15"
            most = _MOST_PLACES
        else:
            holds = "round(amount, {0}) = amount"
            most = min(column.places, _MOST_PLACES)
        cases = " ".join(f"when {holds.format(places)} then {places}" for places in range(most + 1))
        needed, total = self.engine.row(
            f"select max(case {cases} else {most + 1} end), sum(abs(number))"
            f" from (select amount, cast({self._amount} as double) as number from {self.table}) as numbers"
        )
        if not total < LARGEST_TOTAL:
            raise ValueError(f"the table: the values in {column.heading!r} add up to more than 18 digits")
        places = min(needed, most)
        while total * 10**places >= LARGEST_TOTAL:
            places -= 1
        if places < needed:
            self.notes.append(f"the values in {column.heading!r} are rounded to {places} decimal places")
        return int(places)

    @property
    def _amount(self) -> str:
        """SQL for the amount. A float goes through its text, which keeps 0.1 from turning into 0.10000000149."""
        return "cast(amount as string)" if self._columns["amount"].kind == "float" else "amount"

    def _units(self) -> str:
        """SQL for the amount in steps of the last place."""
        # Both engines round a product of decimals that could pass 38 digits, so the factors are kept narrow.
        exact = f"cast({self._amount} as decimal(19, {self.weight_places}))"
        return f"cast({exact} * {10**self.weight_places} as bigint)"

    def as_weight(self, units: int) -> Decimal:
        """Steps of the last place, in the user's units."""
        return Decimal(units).scaleb(-self.weight_places)

    def covered(self, handles: Iterable[str]) -> Frame:
        """The hyperedges that some vertices cover, as a lazy frame that needs none of our tables."""
        engine = self.engine
        named = engine.select(self._frame, [*self._keys, f"{engine.exact_text('vertex')} as handle"])
        lacking = engine.join(named, engine.upload({"handle": list(handles)}, ["handle"]), ["handle"], "anti")
        every = engine.select(self._frame, self._keys).distinct()
        covered = engine.join(every, engine.select(lacking, self._keys), self._keys, "anti")
        return engine.headed(covered, [self._columns[key].heading for key in self._keys])


def _check_kinds(columns: dict[str, Column]) -> None:
    for name, column in columns.items():
        if name == "amount" and column.kind not in ("integer", "decimal", "float"):
            raise TypeError(f"the table: {column.heading!r} has to hold numbers; cast it to a decimal")
        if column.kind == "nested":
            raise TypeError(f"the table: {column.heading!r} has to hold one name in each row; unnest it first")
