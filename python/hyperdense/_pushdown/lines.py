"""A user's table as order lines that mean what they would mean in memory."""

from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

from .engines import Column, Engine, Frame
from .names import name_in_sql, name_of, unsettled_pattern

LARGEST_TOTAL = 10**18
"""All weights together, and all costs, in steps of their last decimal place."""
_MOST_PLACES = 12
_SMALL_TABLE = 5_000_000
"""Up to this many lines, removing the repeated ones first costs little."""


class Lines:
    """The columns `edge_0`, `edge_1`, …, `vertex` and perhaps `amount`, with no value missing."""

    def __init__(self, engine: Engine, edge: object, vertex: object, weight_column: object) -> None:
        self.engine = engine
        self.notes: list[str] = []
        if edge is None and vertex is None and len(engine.columns) == 2:
            edge, vertex = (column.heading for column in engine.columns)
        edges, vertices = _positions(engine, "edge", edge), _positions(engine, "vertex", vertex)
        if len(vertices) > 1:
            raise ValueError("in a database, vertex has to be one column; join the columns into one first")
        positions = {f"edge_{number}": position for number, position in enumerate(edges)}
        self._keys = list(positions)
        self.key = ", ".join(self._keys)
        """SQL for the columns that name a hyperedge."""
        positions["vertex"] = vertices[0]
        if weight_column is not None:
            positions["amount"] = _positions(engine, "weight_column", [weight_column])[0]
        self._columns = {name: engine.columns[position] for name, position in positions.items()}
        _check_kinds(self._columns)
        self.name = name_in_sql(self._columns["vertex"].kind)
        """SQL for the name of `vertex`."""

        self._frame = engine.pick(positions)
        self.table = engine.source(self._frame)
        self.count = self._refuse_missing()
        for name, column in self._columns.items():
            if column.kind == "text":
                self._normalise(name)
        self.is_small = self.count <= _SMALL_TABLE
        self.weight_places = 0
        self.weights = self._weigh() if "amount" in positions else None
        """A table with the `weight` of each hyperedge, in steps of the last decimal place."""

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
        spellings = (
            spelling for (spelling,) in engine.rows(f"select distinct {name} from {self.table} where {unsettled}")
        )
        changes = {
            spelling: normal for spelling in spellings if (normal := name_of(spelling)) != spelling or not normal
        }
        if "" in changes.values():
            raise ValueError(
                f"the table: a value is missing in {self._columns[name].heading!r}, which has a blank cell"
            )
        if changes:
            normals = engine.upload({name: list(changes), "normal": list(changes.values())}, [name, "normal"])
            columns = [f"coalesce(normal, {own}) as {own}" if own == name else own for own in self._columns]
            self._frame = engine.select(engine.join(self._frame, normals, [name], "left"), columns)
            self.table = engine.source(self._frame)

    def _weigh(self) -> str:
        """A hyperedge weighs the value that its rows share or, if the rows of any differ, the sum of its rows."""
        engine, heading = self.engine, self._columns["amount"].heading
        units = self._units()
        sums = engine.keep(
            f"select {self.key}, min(units) as lowest, max(units) as highest, cast(sum(units) as bigint) as total"
            f" from (select {self.key}, {units} as units from {self.table}) as counted group by {self.key}"
        )
        differing, negative = engine.row(
            f"select count(case when lowest < highest then 1 end), count(case when total < 0 then 1 end) from {sums}"
        )
        if differing:
            self.notes.append(f"the rows of a set differ in {heading!r}, so each set weighs the sum of its rows")
        if negative:
            self.notes.append(f"{negative:,} sets have a negative total in {heading!r}, so they weigh nothing")
        weight = "total" if differing else "highest"
        return f"(select {self.key}, greatest({weight}, 0) as weight from {sums})"

    def _units(self) -> str:
        """Chooses `weight_places`, and gives SQL for the amount in steps of the last place."""
        column = self._columns["amount"]
        # The way through text keeps a 32-bit 0.1 from turning into 0.10000000149.
        number = "cast(cast(amount as string) as double)" if column.kind == "float" else "cast(amount as double)"
        # Digits past the fifteenth are noise, such as that of 0.1 + 0.2.
        needed = " ".join(
            f"when abs(number * 1e{places} - round(number * 1e{places}))"
            f" <= abs(number) * 1e{places - 15} * 2 then {places}"
            for places in range(_MOST_PLACES + 1 if column.kind == "float" else 1)
        )
        places, total = self.engine.row(
            f"select max(case {needed} else {_MOST_PLACES + 1} end), sum(abs(number))"
            f" from (select {number} as number from {self.table}) as numbers"
        )
        if not total < LARGEST_TOTAL:
            raise ValueError(f"the table: the values in {column.heading!r} add up to more than 18 digits")
        places = places if column.kind == "float" else column.places
        self.weight_places = min(places, _MOST_PLACES)
        while total * 10**self.weight_places >= LARGEST_TOTAL:
            self.weight_places -= 1
        if self.weight_places < places:
            self.notes.append(f"the values in {column.heading!r} are rounded to {self.weight_places} decimal places")
        exact = (
            number
            if column.kind == "float"
            else f"round(cast(amount as decimal(31, {self.weight_places})), {self.weight_places})"
        )
        return f"cast(round({exact} * {10**self.weight_places}) as bigint)"

    def as_weight(self, units: int) -> Decimal:
        """Steps of the last place, in the user's units."""
        return Decimal(units).scaleb(-self.weight_places)

    def covered(self, names: Iterable[str]) -> Frame:
        """The hyperedges that some vertices cover, as a lazy frame that needs none of our tables."""
        engine = self.engine
        named = engine.select(self._frame, [*self._keys, f"{self.name} as name"])
        lacking = engine.join(named, engine.upload({"name": list(names)}, ["name"]), ["name"], "anti")
        every = engine.select(self._frame, self._keys).distinct()
        covered = engine.join(every, engine.select(lacking, self._keys), self._keys, "anti")
        return engine.headed(covered, [self._columns[key].heading for key in self._keys])


def _positions(engine: Engine, keyword: str, given: object) -> list[int]:
    headings = [column.heading for column in engine.columns]
    choices = f"the columns are {', '.join(map(repr, headings))}"
    wanted: Sequence[Hashable] = given if isinstance(given, list | tuple) else [] if given is None else [given]
    if not wanted:
        raise ValueError(f"say which column is the {keyword}, with {keyword}=...; {choices}")

    def position(column: Hashable) -> int:
        if isinstance(column, int) and 1 <= column <= len(headings):
            return column - 1
        exact = [at for at, heading in enumerate(headings) if heading == column]
        found = exact or [
            at for at, heading in enumerate(headings) if name_of(heading).lower() == name_of(column).lower()
        ]
        if len(found) != 1:
            raise ValueError(
                f"{keyword}: there {'are several columns' if found else 'is no column'} {column!r}; {choices}"
            )
        return found[0]

    return list(map(position, wanted))


def _check_kinds(columns: dict[str, Column]) -> None:
    for name, column in columns.items():
        if name == "amount" and column.kind not in ("integer", "decimal", "float"):
            raise TypeError(f"the table: {column.heading!r} has to hold numbers; cast it to a decimal")
        if column.kind == "nested":
            raise TypeError(f"the table: {column.heading!r} has to hold one name in each row; unnest it first")
