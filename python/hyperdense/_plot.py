"""A curve of weight against budget, in Matplotlib."""

from typing import Any

from ._result import Record


def plot_curve(points: list[Record], axes: tuple[str, str], ax: Any) -> Any:
    """Draws on `ax`, or on a new figure if that is `None`."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    budgets = [point.k for point in points]
    # An answer holds from its own budget on, and a bound up to its own.
    lines: list[tuple[str, str, dict[str, object]]] = [
        ("weight", "hyperdense", {"where": "post", "color": "C0", "linewidth": 2}),
        ("bound", "bound", {"where": "pre", "color": "0.45", "linewidth": 1, "linestyle": "--"}),
        ("baseline", "popularity", {"where": "post", "color": "C1"}),
    ]
    for key, label, style in lines:
        ax.step(budgets, [point[key] for point in points], label=label, **style)
    # A pair of dollar signs in a unit would otherwise be typeset as mathematics.
    ax.set_xlabel(axes[0], parse_math=False)
    ax.set_ylabel(f"{axes[1]} completed", parse_math=False)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    ax.legend()
    return ax
