"""Compares the recounted results of all solvers, and sets them out as tables."""

from dataclasses import dataclass

from pages import escaped, table
from problems import Case, Number

OURS = "hyperdense"


@dataclass(frozen=True)
class Result:
    """A recounted objective, or else the reason why there is none."""

    value: Number | None = None
    proved: bool = False
    seconds: float = 0.0
    failure: str = ""

    def __str__(self) -> str:
        if self.value is None:
            return escaped(self.failure)
        mark = " ✓" if self.proved else ""
        places = 3 if self.seconds < 0.1 else 2
        return f"{figure(self.value)}{mark} ({self.seconds:.{places}f} s)"


@dataclass(frozen=True)
class Row:
    """The results of the solvers that took on one case."""

    case: Case
    results: dict[str, Result]

    def beats(self, left: str, right: str) -> bool:
        first = self.results[left].value
        second = self.results[right].value
        return first is not None and (second is None or self.case.prefers(first, second))

    def is_best(self, solver: str) -> bool:
        """Whether no other solver, and no value in the table of cases, is better."""
        value = self.results[solver].value
        rivals = [self.case.best, *(result.value for result in self.results.values())]
        return value is not None and not any(rival is not None and self.case.prefers(rival, value) for rival in rivals)

    def losses(self) -> list[str]:
        """Each way in which hyperdense did worse than a peer, or than the best known value."""
        ours = self.results[OURS]
        found = []
        if self.case.best is not None and (ours.value is None or self.case.prefers(self.case.best, ours.value)):
            found.append(f"the best known value is {figure(self.case.best)}")
        for peer, theirs in self.results.items():
            tied = theirs.value is not None and theirs.value == ours.value
            if self.beats(peer, OURS):
                found.append(f"{peer} is better, {theirs}")
            elif tied and theirs.proved and not ours.proved:
                found.append(f"{peer} proves it, {theirs}")
            # Two runs that both end at their time limits differ by chance, so a small lead does not count.
            elif tied and theirs.proved == ours.proved and theirs.seconds < 0.8 * ours.seconds:
                found.append(f"{peer} ends sooner, {theirs}")
        return found


def figure(number: Number) -> str:
    return f"{int(number):,}" if number.denominator == 1 else f"{float(number):,.6f}"


def summary(rows: list[Row], solvers: list[str]) -> str:
    lines = []
    for solver in solvers:
        taken = [row for row in rows if solver in row.results]
        best = sum(row.is_best(solver) for row in taken)
        proved = sum(row.results[solver].proved for row in taken)
        better = sum(row.beats(solver, OURS) for row in taken)
        worse = sum(row.beats(OURS, solver) for row in taken)
        against = ["", ""] if solver == OURS else [str(better), str(worse)]
        lines.append([solver, str(len(taken)), str(best), str(proved), *against])
    return table(["Solver", "Cases", "Best value", "Proved", "Better than hyperdense", "Worse"], lines)


def details(rows: list[Row], solvers: list[str]) -> str:
    def cell(row: Row, solver: str) -> str:
        if solver not in row.results:
            return ""
        return f"**{row.results[solver]}**" if row.is_best(solver) else str(row.results[solver])

    def line(row: Row) -> list[str]:
        known = "" if row.case.best is None else figure(row.case.best)
        return [escaped(row.case.name), known, *(cell(row, solver) for solver in solvers)]

    return table(["Case", "Best known", *solvers], map(line, rows))


def losses(rows: list[Row]) -> str:
    lost = [row for row in rows if row.losses()]
    lines = [f"- {escaped(row.case.name)}: hyperdense {row.results[OURS]}; {'; '.join(row.losses())}." for row in lost]
    return "\n".join(lines) or "On none of these cases."
