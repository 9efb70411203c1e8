from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, Self, TypeAlias, final

__all__ = ["VERSION", "Answer", "Column", "Dataset", "Keyword", "Message", "Request", "Source", "Table", "run"]

VERSION: str
Makers: TypeAlias = tuple[Callable[[str], Any], Callable[[str | int], Any], type]

def run(arguments: list[str]) -> int: ...

@final
class Column:
    @staticmethod
    def of_stream(capsule: object) -> list[tuple[str, Column]]: ...
    @staticmethod
    def of_numbers(dtype: str, bytes: bytes) -> Column: ...
    @staticmethod
    def of_texts(array: object) -> Column | None: ...
    @staticmethod
    def of_lists(values: list[list[str | None] | None]) -> Column: ...
    @property
    def kind(self) -> str | None: ...
    def first_missing(self) -> int | None: ...
    def spellings(self) -> list[str]: ...

@final
class Table:
    def __new__(cls, columns: list[tuple[str, Column | None]]) -> Self: ...

@final
class Source:
    @staticmethod
    def of_bytes(name: str, contents: bytes) -> Source: ...
    @staticmethod
    def of_rows(name: str, rows: list[list[str]]) -> Source: ...
    @staticmethod
    def of_table(name: str, table: Table) -> Source: ...
    @staticmethod
    def of_sets(name: str, vertices: list[str], edges: list[str], starts: bytes, members: bytes) -> Source: ...
    def as_result(self) -> Source: ...

@final
class Keyword:
    name: str
    kind: str
    help: str
    heading: str
    is_for_reading: bool
    is_repeated: bool
    @staticmethod
    def of(task: str) -> list[Keyword]: ...

@final
class Message:
    file: str | None
    line: int | None
    text: str

@final
class Request:
    def __new__(cls, task: str) -> Self: ...
    def set(self, name: str, value: bool | str | PathLike[str] | Source) -> None: ...
    def read(self) -> Dataset: ...
    def ask(self, dataset: Dataset, progress: Callable[[float, float, float, str], object] | None) -> Answer: ...

@final
class Dataset:
    format: str
    notes: list[Message]
    edge_columns: list[int]
    vertex_columns: list[int]
    def corners(self, is_budget: bool, amount: int) -> list[tuple[int, int]]: ...

@final
class Answer:
    inputs: list[Path]
    notes: list[Message]
    keys: list[str]
    axes: tuple[str, str]
    account: tuple[str, list[tuple[str, str]]]
    def field(self, key: str, makers: Makers) -> Any: ...
    def table(self, makers: Makers) -> tuple[list[str], list[list[Any]]]: ...
    def at(self, k: str) -> Answer: ...
    def printed(self, form: str) -> bytes: ...
    @staticmethod
    def write(path: str | PathLike[str], contents: bytes, inputs: list[Path]) -> None: ...
