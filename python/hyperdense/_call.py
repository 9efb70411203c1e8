"""One call of a question, from Python's data and keywords to its result."""

import os
import sys
import warnings
from typing import Any, TypeVar

from . import _native, _sides
from ._dataset import Dataset
from ._generate import Generated
from ._graphs import is_dense_graph
from ._input import Input
from ._keywords import READING, Keywords, of_task, set_plain
from ._progress import Display, Note, Progress
from ._result import Result
from ._sets import sets_input
from ._tables import TableInput, is_table, ungrouped

Outcome = TypeVar("Outcome", bound=Result)


def call(task: str, data: object, keywords: Keywords, outcome: type[Outcome]) -> Outcome:
    """Reads the data unless it has been read, and asks the question."""
    display = Display(keywords)
    input = _input_of(data, keywords)
    options = of_task(task)
    request = _native.Request(task)
    in_memory = {key: value for key, value in keywords.items() if _is_in_memory(options[key], value, input)}
    for key in keywords.keys() - in_memory.keys():
        set_plain(request, options[key], keywords[key])

    with display:
        if isinstance(data, Dataset):
            dataset = data._dataset
            notes = []
        else:
            shows_reasons = task == "info" and bool(keywords.get("verbose"))
            dataset = _read(request, input, in_memory, bool(keywords.get("transpose")), shows_reasons)
            notes = input.notes + [input.locate(note) for note in dataset.notes]
        for key in in_memory.keys() - READING:
            request.set(key, _sides.after_reading(key, in_memory[key], input, dataset))
        listener = (lambda *figures: display(Progress(*figures))) if display.is_listening else None
        answer = request.ask(dataset, listener)

    result = outcome._of(answer, input, notes + list(map(str, answer.notes)))
    if isinstance(result, Dataset):
        result._dataset = dataset
    for form in keywords.keys() & {"certificate", "report"}:
        if form == "certificate" or result._is_answered:
            answer.write(keywords[form], answer.printed(form), answer.inputs)
    if not keywords.get("quiet"):
        for note in result.notes:
            warnings.warn(note, Note, stacklevel=4)
    return result


def _input_of(data: Any, keywords: Keywords) -> Input:
    if isinstance(data, Dataset):
        if misplaced := keywords.keys() & READING:
            keyword = next(iter(misplaced))
            raise TypeError(f"this data has been read already, so give {keyword} to read()")
        return data._input
    if isinstance(data, Input):
        return data
    if isinstance(data, Generated) and data.kind == "intervals":
        bed = "".join(f"{track}\t{start}\t{end}\n" for track, start, end in data)
        return Input([_native.Source.of_bytes("intervals.bed", bed.encode())])
    if isinstance(data, str | os.PathLike):
        return Input([os.fsdecode(data)])
    if isinstance(data, list | tuple) and data and all(map(_is_path, data)):
        return Input(list(map(os.fsdecode, data)))
    data = ungrouped(data, keywords)
    if is_table(data) and not is_dense_graph(data, keywords):
        return TableInput(data, "the table", keywords)
    if hasattr(data, "read"):
        contents = data.read()
        name = str(getattr(data, "name", "the file"))
        return Input([_native.Source.of_bytes(name, contents.encode() if isinstance(contents, str) else contents)])
    if hasattr(data, "collect"):
        raise TypeError(f"cannot read a {type(data).__name__}: collect() it first")
    return sets_input(data, keywords)


def _is_path(value: object) -> bool:
    return isinstance(value, os.PathLike) or (isinstance(value, str) and os.path.exists(value))


def _is_in_memory(keyword: _native.Keyword, value: object, input: Input) -> bool:
    """Whether a keyword that could name a file has data instead."""
    if keyword.kind not in ("file", "list") or isinstance(value, os.PathLike):
        return False
    if not isinstance(value, str):
        return True
    if keyword.name == "result":
        return value.lstrip().startswith("{")
    if keyword.kind == "list" and value.startswith(_sides.JSON_START):
        return True
    labels = input.edges if keyword.name == "require" else input.vertices
    return keyword.kind == "list" and _sides.is_label(value, labels)


def _read(
    request: _native.Request, input: Input, in_memory: Keywords, is_transposed: bool, shows_reasons: bool
) -> _native.Dataset:
    for source in input.sources:
        request.set("data", source)
    for key in in_memory.keys() & READING:
        request.set(key, _sides.with_input(key, in_memory[key], input, is_transposed))
    try:
        dataset = request.read()
    except ValueError as error:
        message = getattr(error, "_message", None)
        if message is None:
            raise ValueError(str(error)) from None
        if shows_reasons:
            _show(message.reasons)
        raise ValueError(input.locate(message)) from None
    if shows_reasons:
        _show(dataset.reasons)
    input.settle(dataset)
    if is_transposed:
        input.vertices, input.edges = input.edges, input.vertices
    return dataset


def _show(lines: list[str]) -> None:
    for line in lines:
        print(line, file=sys.stderr)
