"""What every kind of data becomes."""

from collections.abc import Sequence

from . import _native
from ._labels import Labels


class Input:
    """Something for the solver to read, and the labels of what it will find there."""

    def __init__(
        self, sources: Sequence[str | _native.Source], vertices: Labels | None = None, edges: Labels | None = None
    ) -> None:
        self.sources = sources
        """Paths, or data in memory."""
        self.vertices = vertices or Labels()
        self.edges = edges or Labels()
        self.notes: list[str] = []

    def settle(self, dataset: _native.Dataset) -> None:
        """Takes in how the data was read.

        Raises:
            ValueError: If a value that turns out to matter is missing.
        """

    def locate(self, message: _native.Message) -> str:
        """A reader's message, with its line as the user knows that place."""
        return str(message)


def library_of(data: object) -> set[str]:
    """The packages that define an object's class and its bases, which tells a type without importing it."""
    return {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
