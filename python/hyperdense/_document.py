"""What all results share: the keys of the JSON as attributes, with labels in place of names."""

import json
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._input import Input

_VERTEX_KEYS = {"vertex", "vertices", "have", "exclude", "excluded", "added", "removed", "lacks"}
_EDGE_KEYS = {"edge", "edges", "require", "unmet", "completes"}
# In these objects, the keys above hold counts.
_COUNTING_KEYS = {"holdout", "conditions"}


class Record(dict[str, Any]):
    """An object within a result, such as a point of a frontier. Its keys are also its attributes."""

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(key) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Result:
    """The result of a question. Each key of the command's JSON is an attribute."""

    schema: int
    question: str
    notes: list[str]
    """What the command would have printed about the data and the run."""

    _document: _native.Document
    _input: Input
    _inputs: list[Path]
    _SHOWN: tuple[str, ...] = ()
    """The attributes in the `repr`."""

    @classmethod
    def _of(cls, document: _native.Document, input: Input, dataset: _native.Dataset, notes: list[str]) -> Self:
        result = cls()
        result._document, result._input, result._inputs, result.notes = document, input, document.inputs, notes
        return result

    @cached_property
    def _json(self) -> str:
        return self._document.json()

    @cached_property
    def _summary(self) -> str:
        return self._document.summary().rstrip()

    @cached_property
    def _values(self) -> dict[str, Any]:
        values: dict[str, Any] = json.loads(self._json)
        return values

    def to_json(self) -> str:
        """What the command prints with `--json`: names are strings, and numbers have exactly their digits."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """Every key of the JSON, with the value of its attribute."""
        return {key: getattr(self, key) for key in self._values}

    if not TYPE_CHECKING:
        # Labels are found when they are first asked for. Type checkers know the attributes that each class declares.
        def __getattr__(self, key):
            if key.startswith("_") or key not in self._values:
                raise AttributeError(f"this {type(self).__name__} has no {key!r}")
            value = self.__dict__[key] = self._labelled(key, self._values[key])
            return value

    def _labelled(self, key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return Record(value if key in _COUNTING_KEYS else {own: self._labelled(own, value[own]) for own in value})
        labels = self._input.vertices if key in _VERTEX_KEYS else self._input.edges if key in _EDGE_KEYS else None
        if not isinstance(value, list):
            return labels.label(value) if labels else value
        if labels and value and not isinstance(value[0], dict):
            return list(map(labels.label, value))
        return [self._labelled(key, item) for item in value]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._values})

    def __getstate__(self) -> dict[str, Any]:
        """All that the result can show, since the data stays behind."""
        return {**self.to_dict(), "notes": self.notes, "_json": self._json, "_summary": self._summary, "_inputs": []}

    def __str__(self) -> str:
        """The command's summary."""
        return self._summary

    def __repr__(self) -> str:
        def brief(value: object) -> str:
            if not isinstance(value, list):
                return repr(value)
            shown = [] if value and isinstance(value[0], Record) else list(map(repr, value[:5]))
            return f"[{', '.join(shown + [f'... {len(value)} in all'] * (len(value) > len(shown)))}]"

        shown = (f"{key}={brief(getattr(self, key))}" for key in self._SHOWN if key in self._values)
        return f"{type(self).__name__}({', '.join(shown)})"

    def _repr_html_(self) -> str:
        headline, _, rest = self._summary.partition("\n\n")
        # Without these classes, a notebook would typeset what stands between two dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f'<p style="white-space: pre-line"><strong>{escape(headline)}</strong></p><pre>{escape(rest)}</pre></div>'
        )
