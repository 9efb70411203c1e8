"""One call of a question, from Python's data and keywords to the solver's document."""

import json
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from . import _native, _sides
from ._arguments import flags
from ._dataset import Dataset
from ._document import Result
from ._input import Input, Keywords
from ._options import Reading
from ._sets import sets_input
from ._tables import TableInput, is_table

Outcome = TypeVar("Outcome", bound=Result)

_READ_WITH_INPUT = ("costs", "weights", "aliases", "labels")
_LISTS = ("have", "exclude", "require", "start", "selection", "result")
_POSITIONAL = ("selection", "result")


class Note(UserWarning):
    """A remark on the data that the command would print, such as that a row was skipped."""


@dataclass(frozen=True)
class Progress:
    """How far a search has come."""

    objective: float
    """That of the best answer so far."""
    bound: float
    """No answer can be better than this."""
    seconds: float


def call(question: str, data: object, keywords: Keywords, outcome: type[Outcome]) -> Outcome:
    """Reads the data unless it has been read, and asks the question."""
    progress = _observer(keywords.pop("progress", None))
    input = _input_of(data, keywords)
    in_memory = {key: keywords.pop(key) for key in (*_READ_WITH_INPUT, *_LISTS) if _is_in_memory(key, keywords, input)}
    paths = [os.fsdecode(keywords[key]) for key in _LISTS if key in keywords]
    request = _request(question, input, keywords, in_memory)

    if isinstance(data, Dataset):
        dataset, notes = data._dataset, []
    else:
        dataset = _read(request, input, in_memory, bool(keywords.get("transpose")))
        notes = input.notes + [input.locate(note) for note in dataset.notes]
    for keyword in in_memory.keys() & _LISTS:
        labels = input.edges if keyword == "require" else input.vertices
        are_segments = dataset.format in ("bed", "intervals") and keyword != "require"
        source = _sides.claim(in_memory[keyword]) if keyword == "result" else None
        request.supply(keyword, source or _sides.listed(keyword, in_memory[keyword], labels, are_segments))

    document = request.ask(dataset, paths, progress)
    result = outcome._of(document, input, dataset, notes + document.notes)
    if "certificate" in keywords:
        document.write(keywords["certificate"], document.certificate(), document.inputs)
    if "report" in keywords and getattr(result, "status", None) == "infeasible":
        result.notes.append("there is no answer, so no report was written")
    elif "report" in keywords:
        document.write(keywords["report"], document.report(), document.inputs)
    for note in () if keywords.get("quiet") else result.notes:
        warnings.warn(note, Note, stacklevel=3)
    return result


def _input_of(data: Any, keywords: Keywords) -> Input:
    if isinstance(data, Dataset):
        for keyword in keywords.keys() & Reading.__optional_keys__:
            raise TypeError(f"this data has been read already, so give {keyword} to read()")
        return data._input
    if isinstance(data, str | os.PathLike):
        return Input(os.fsdecode(data))
    if is_table(data):
        return TableInput(data, "the table", keywords)
    if hasattr(data, "read"):
        contents, name = data.read(), str(getattr(data, "name", "the file"))
        return Input(_native.Source.of_bytes(name, contents.encode() if isinstance(contents, str) else contents))
    if hasattr(data, "collect"):
        raise TypeError(f"cannot read a {type(data).__name__}: collect() it first")
    return sets_input(data, keywords)


def _is_in_memory(keyword: str, keywords: Keywords, input: Input) -> bool:
    """Whether a keyword has a value that the command would not understand as an argument."""
    value = keywords.get(keyword)
    if isinstance(value, str) and keyword == "result":
        return value.lstrip().startswith("{")
    if isinstance(value, str):
        return keyword in _LISTS and _sides.is_label(value, input.edges if keyword == "require" else input.vertices)
    return value is not None and not isinstance(value, os.PathLike)


def _request(question: str, input: Input, keywords: Keywords, in_memory: Keywords) -> _native.Request:
    # A positional argument that is in memory needs a stand-in until it is supplied.
    files = [input.source if isinstance(input.source, str) else "data"]
    files += [os.fsdecode(keywords.pop(key, key)) for key in _POSITIONAL if key in keywords or key in in_memory]
    return _native.Request([question, *flags(keywords), "--", *files])


def _read(request: _native.Request, input: Input, in_memory: Keywords, is_transposed: bool) -> _native.Dataset:
    if not isinstance(input.source, str):
        request.supply("data", input.source)
    vertices, edges = (input.edges, input.vertices) if is_transposed else (input.vertices, input.edges)
    owners = {"costs": vertices, "weights": edges, "aliases": vertices, "labels": input.vertices}
    for keyword in in_memory.keys() & owners:
        convert = _sides.amounts if keyword in ("costs", "weights") else _sides.renaming
        request.supply(keyword, convert(keyword, in_memory[keyword], owners[keyword]))
    try:
        dataset = request.read()
    except ValueError as error:
        raise ValueError(input.locate(str(error))) from None
    input.settle(dataset)
    if is_transposed:
        input.vertices, input.edges = input.edges, input.vertices
    return dataset


def _observer(progress: Callable[[Progress], object] | None) -> Callable[[str, str, float], object] | None:
    if progress is None:
        return None
    if not callable(progress):
        raise TypeError(f"progress has to be a function, and this is {progress!r}")
    return lambda objective, bound, seconds: progress(Progress(json.loads(objective), json.loads(bound), seconds))
