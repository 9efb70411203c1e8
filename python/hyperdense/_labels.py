"""The solver knows vertices and hyperedges by name. A label is the Python object that a name stands for."""

import operator
import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from ._values import plain, text_of

_BLANKS = "\0\ufeff\u200b"
_INTEGER = re.compile("0|-?[1-9][0-9]*")
_BREAKS = re.compile("\r\n|[\r\n\x1e\x1f]")


def clean(text: str) -> str:
    """A name as the readers keep it: trimmed, and on one line."""
    while text != (trimmed := text.strip().strip(_BLANKS)):
        text = trimmed
    return _BREAKS.sub(" ", text)


class Labels:
    """The labels of a file, which are its names themselves."""

    def name(self, label: Any) -> str:
        """What the solver calls a label. An unknown label gets a name too, for the message about it."""
        return text_of(label)

    def label(self, name: str | int) -> Any:
        """The label for a name in a result, where a number is a position from 1."""
        return name


class Objects(Labels):
    """Any objects. Those that differ get names that differ, even if they print alike, as 1 and "1" do."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.names: dict[Hashable, str] = {}
        taken = {""}
        for label in dict.fromkeys(labels):
            name = str(label) if type(label) is int else clean(text_of(label))
            repeat = 0
            while (compared := unicodedata.normalize("NFKC", name)) in taken:
                repeat += 1
                name = clean(repr(label)) + (f" #{repeat}" if repeat > 1 else "")
            taken.add(compared)
            self.names[label] = name

    @cached_property
    def by_name(self) -> dict[str, Hashable]:
        return {name: label for label, name in self.names.items()}

    def name(self, label: Any) -> str:
        return self.names.get(label) or self.names.get(plain(label)) or text_of(label)

    @cached_property
    def _are_integers(self) -> bool:
        return all(type(plain(label)) is int for label in self.names)

    def label(self, name: str | int) -> Any:
        if str(name) in self.by_name:
            return self.by_name[str(name)]
        # An item that only the catalogue has is of the same type as the others.
        return int(name) if self._are_integers and _INTEGER.fullmatch(str(name)) else name


class Positions(Labels):
    """The labels of rows that the solver knows by their position from 1. Without labels, a row has its index from 0."""

    def __init__(self, labels: Sequence[Hashable] | None = None) -> None:
        self._labels = labels

    @cached_property
    def _listed(self) -> list[Hashable]:
        return [] if self._labels is None else list(self._labels)

    @cached_property
    def _positions(self) -> dict[Hashable, int | None]:
        """`None` marks a label that several rows have."""
        positions: dict[Hashable, int | None] = {}
        for position, label in enumerate(self._listed, 1):
            positions[label] = None if label in positions else position
        return positions

    def name(self, label: Any) -> str:
        if self._labels is None and hasattr(label, "__index__"):
            return str(operator.index(label) + 1)
        label = label if label in self._positions else plain(label)
        # The ends of a graph's edge may come in either order.
        spellings = (label, label[::-1]) if isinstance(label, tuple) else (label,)
        for spelling in spellings:
            if spelling in self._positions:
                if self._positions[spelling] is None:
                    raise ValueError(f"several rows have the label {label!r}")
                return str(self._positions[spelling])
        return f"labelled {label!r}"

    def label(self, name: str | int) -> Any:
        if isinstance(name, str) and not name.isdecimal():
            return name
        return int(name) - 1 if self._labels is None else self._listed[int(name) - 1]
