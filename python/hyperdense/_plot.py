"""A curve of weight against budget, in Matplotlib."""

from typing import Any

from ._document import Record


def plot_curve(points: list[Record], ax: Any) -> Any:
    """Draws on `ax`, or on a new figure if that is `None`."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots()[1]
    budgets = [point.k for point in points]
    # An answer holds from its own budget on, and a bound up to its own.
    lines: list[tuple[str, str, dict[str, object]]] = [
        ("weight", "hyperdense", {"where": "post", "color": "C0", "linewidth": 2}),
        ("bound", "bound", {"where": "pre", "color": "0.45", "linewidth": 1, "linestyle": "--"}),
        ("baseline", "popularity", {"where": "post", "color": "C1"}),
    ]
    for key, label, style in lines:
        ax.step(budgets, [point[key] for point in points], label=label, **style)
    ax.set(xlabel="budget k", ylabel="covered weight")
    ax.legend()
    return ax
