"""What all results share: the keys of the JSON as attributes, with labels in place of names."""

from collections.abc import Sequence
from functools import cached_property
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._input import Input
from ._pickles import migrated

_MOST_SHOWN_ROWS = 10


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

    _answer: _native.Answer
    _input: Input
    _inputs: list[Path]
    _SHOWN: tuple[str, ...] = ()
    """The attributes in the `repr`."""

    @classmethod
    def _of(cls, answer: _native.Answer, input: Input, notes: list[str]) -> Self:
        result = cls()
        result._answer = answer
        result._input = input
        result._inputs = answer.inputs
        result.notes = notes
        return result

    @cached_property
    def _json(self) -> str:
        return self._answer.printed("json").decode()

    @cached_property
    def _summary(self) -> str:
        return self._answer.printed("summary").decode().rstrip()

    @cached_property
    def _keys(self) -> list[str]:
        return self._answer.keys

    @cached_property
    def _table(self) -> tuple[list[str], list[list[Any]]]:
        return self._answer.table(self._makers)

    @cached_property
    def _account(self) -> tuple[str, list[tuple[str, str]]]:
        return self._answer.account

    @property
    def _makers(self) -> "_native.Makers":
        return self._input.vertices.label, self._input.edges.label, Record

    @property
    def _is_answered(self) -> bool:
        return getattr(self, "status", None) not in ("infeasible", "unknown")

    def to_json(self) -> str:
        """What the command prints with `--json`: names are strings, and numbers have exactly their digits."""
        return self._json

    def save(self, path: str | PathLike[str]) -> None:
        """Writes what the command's `-o` does. The endings `.json`, `.csv`, `.xlsx` and `.html` choose the form.

        Any other ending gives the summary.
        """
        if "_answer" in self.__dict__:
            contents = self._answer.printed_for(path)
        else:
            contents = self._pickled_form(Path(path).suffix.lower())
        _native.Answer.write(path, contents, self._inputs)

    def _pickled_form(self, ending: str) -> bytes:
        if ending in (".csv", ".xlsx"):
            raise TypeError(f"a pickled result has left its data behind; save it as {ending} before pickling")
        if ending == ".json":
            return self._json.encode()
        page: bytes = self.__dict__.get("_page", b"") if ending in (".html", ".htm") else b""
        return page or f"{self._summary}\n".encode()

    def to_dict(self) -> dict[str, Any]:
        """Every key of the JSON, with the value of its attribute."""
        return {key: getattr(self, key) for key in self._keys}

    if not TYPE_CHECKING:
        # Labels are found when they are first asked for. Type checkers know the attributes that each class declares.
        def __getattr__(self, key):
            if key.startswith("_") or key not in self._keys:
                raise AttributeError(f"this {type(self).__name__} has no {key!r}")
            value = self._answer.field(key, self._makers)
            self.__dict__[key] = value
            return value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._keys})

    def __getstate__(self) -> dict[str, Any]:
        """All that the result can show, since the data stays behind."""
        kept = {name: getattr(self, name) for name in ("_json", "_summary", "_keys", "_table", "_account", "notes")}
        return {**self.to_dict(), **kept, "_inputs": []}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state if "_keys" in state else migrated(state))

    def __str__(self) -> str:
        """The command's summary."""
        return self._summary

    def __repr__(self) -> str:
        def brief(value: object) -> str:
            if not isinstance(value, list):
                return repr(value)
            shown = [] if value and isinstance(value[0], Record) else list(map(repr, value[:5]))
            if len(value) > len(shown):
                shown.append(f"... {len(value)} in all")
            return f"[{', '.join(shown)}]"

        shown = (f"{key}={brief(getattr(self, key))}" for key in self._SHOWN if key in self._keys)
        return f"{type(self).__name__}({', '.join(shown)})"

    def _repr_html_(self) -> str:
        headline, facts = self._account
        columns, rows = self._table
        if not headline:
            headline, _, rest = self._summary.partition("\n\n")
            body = f"<pre>{escape(rest)}</pre>"
        else:
            body = _html_table([], [*facts, *(("Note", note) for note in self.notes)])
            if rows:
                body += _html_table(columns, rows[:_MOST_SHOWN_ROWS])
            if len(rows) > _MOST_SHOWN_ROWS:
                body += f"<p>and {len(rows) - _MOST_SHOWN_ROWS:,} more rows, which <code>to_pandas()</code> gives</p>"
        # Without these classes, a notebook would typeset what stands between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(headline)}</strong></p>{body}</div>'


def _html_table(columns: list[str], rows: Sequence[Sequence[object]]) -> str:
    def cell(value: object, tag: str) -> str:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if isinstance(value, list):
            value = ", ".join(map(str, value[:5])) + (f" and {len(value) - 5:,} more" if len(value) > 5 else "")
        return f'<{tag} style="text-align: {"right" if is_number else "left"}">{escape(str(value))}</{tag}>'

    head = f"<thead><tr>{''.join(cell(column, 'th') for column in columns)}</tr></thead>" if columns else ""
    body = ""
    for row in rows:
        cells = "".join(cell(value, "td") for value in row)
        body += f"<tr>{cells}</tr>"
    return f'<table style="margin-left: 0">{head}<tbody>{body}</tbody></table>'
