"""Tables of cases, the hypergraph of each, and the recount of an answer."""

import csv
import json
import shlex
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

Number = int | Fraction

TABLES = Path(__file__).with_name("tables")
COMMANDS = ("densest", "min-union", "min-expansion")


@dataclass(frozen=True)
class Case:
    name: str
    file: str
    flags: tuple[str, ...]
    command: str
    size: str
    best: Fraction | None
    # The arguments of `hyperdense generate` that make the file, if it is not in the data directory.
    generate: tuple[str, ...]

    def prefers(self, left: Number, right: Number) -> bool:
        """Whether the objective `left` is strictly better than `right`."""
        return left < right if self.command == "min-union" else left > right


def read_cases(table: Path) -> list[Case]:
    """Read a table of cases, and exit with the line and the cause if it is malformed."""
    cases = []
    rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines(), delimiter="\t", restval="")
    for row in rows:
        try:
            if row["command"] not in COMMANDS:
                raise ValueError(f"the command must be one of {', '.join(COMMANDS)}")
            if row["command"] != "min-expansion":
                # The size stays text, and is parsed here only so that a bad one is refused with its line.
                Fraction(row["size"].removesuffix("%"))
            flags = tuple(shlex.split(row.get("flags", "")))
            generate = tuple(shlex.split(row.get("generate", "")))
            best = Fraction(row["best"]) if row.get("best") else None
            cases.append(Case(row["case"], row["file"], flags, row["command"], row["size"], best, generate))
        except KeyError as error:
            raise SystemExit(f"error: {table} has no column {error}") from error
        except ValueError as error:
            raise SystemExit(f"error: {table}, line {rows.line_num}: {error}") from error
    return cases


@dataclass(frozen=True)
class Hypergraph:
    """Vertices are numbered from 0. Equal hyperedges are merged, which only helps the peers."""

    names: list[str]
    costs: list[Number]
    edges: dict[frozenset[int], Number]

    @classmethod
    def from_hif(cls, path: Path) -> "Hypergraph":
        """Read what `hyperdense convert --to hif` wrote."""
        document = json.loads(path.read_bytes(), parse_float=Fraction)
        numbers = {node["node"]: number for number, node in enumerate(document["nodes"])}
        members = defaultdict(list)
        for incidence in document["incidences"]:
            members[incidence["edge"]].append(numbers[incidence["node"]])
        edges: dict[frozenset[int], Number] = defaultdict(int)
        for edge in document["edges"]:
            edges[frozenset(members[edge["edge"]])] += edge.get("weight", 1)
        costs = [node.get("weight", 1) for node in document["nodes"]]
        return cls([str(name) for name in numbers], costs, dict(edges))

    def sizes(self) -> set[int]:
        return {len(edge) for edge in self.edges}

    def has_whole_numbers(self) -> bool:
        return all(number.denominator == 1 for number in (*self.costs, *self.edges.values()))


@dataclass(frozen=True)
class Problem:
    case: Case
    path: Path
    graph: Hypergraph

    def limit(self) -> Fraction:
        """The budget of `densest`, or the weight that `min-union` must reach."""
        if self.case.size.endswith("%"):
            return Fraction(self.case.size[:-1]) / 100 * sum(self.graph.edges.values())
        return Fraction(self.case.size)

    def recount(self, vertices: Iterable[int]) -> Number | None:
        """The objective of an answer, or None if the answer is not feasible."""
        chosen = frozenset(vertices)
        cost = sum(self.graph.costs[vertex] for vertex in chosen)
        weight = sum(weight for edge, weight in self.graph.edges.items() if edge <= chosen)
        if self.case.command == "densest":
            return weight if cost <= self.limit() else None
        if self.case.command == "min-union":
            return cost if weight >= self.limit() else None
        return Fraction(weight, cost) if cost else None
