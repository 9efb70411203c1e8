"""A curve of weight against budget, in Matplotlib."""

from typing import Any

from ._result import Record


def plot_curve(points: list[Record], axes: tuple[str, str], knee: float | None, ax: Any, label: str | None) -> Any:
    """Draws on `ax`, or on a new figure if that is `None`."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    budgets = [point.k for point in points]
    # An answer holds from its own budget on, and a bound up to its own.
    weights = [point.weight for point in points]
    (line,) = ax.step(budgets, weights, label=label or "hyperdense", where="post", linewidth=2)
    # Curves that share their axes are told apart by colour, so a named curve gives its colour to all of its lines.
    curve_style = {"color": line.get_color(), "linewidth": 1}
    owner = f"{label}: " if label else ""
    if points and "bound" in points[0]:
        style = curve_style if label else {"color": "0.45", "linewidth": 1}
        ax.step(budgets, [point.bound for point in points], "--", label=f"{owner}bound", where="pre", **style)
    style = (curve_style | {"linestyle": ":"}) if label else {"color": "C1"}
    ax.step(budgets, [point.baseline for point in points], label=f"{owner}popularity", where="post", **style)
    if knee is not None:
        at_knee = max(point.weight for point in points if point.k == knee)
        ax.scatter([knee], [at_knee], color=line.get_color(), zorder=3, label=f"{owner}knee at {knee:,.10g}")
    # A pair of dollar signs in a unit would otherwise be typeset as mathematics.
    ax.set_xlabel(axes[0], parse_math=False)
    ax.set_ylabel(f"{axes[1]} completed", parse_math=False)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    for text in ax.legend().get_texts():
        text.set_parse_math(False)
    return ax
