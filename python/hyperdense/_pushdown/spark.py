"""Spark as an engine, through its classic API or through Spark Connect."""

from collections.abc import Sequence
from typing import Any, Literal

from .engines import Column, Columns, Engine, Frame, Kind, Table


class Spark(Engine):
    """Tables are checkpoints: a cached frame would keep its plan, which doubles with each round."""

    def __init__(self, data: Frame) -> None:
        super().__init__(data)
        self._session = data.sparkSession
        self.columns = [self._column(field.name, field.dataType) for field in data.schema.fields]
        self._numbered = data.toDF(*map(self._column_at, range(len(self.columns))))
        self._is_classic = "_jdf" in vars(data)
        self._may_lose_executors = self._session.conf.get("spark.dynamicAllocation.enabled", "false").lower() == "true"

    @staticmethod
    def _column(heading: str, data_type: Any) -> Column:
        kinds: dict[str, Kind] = {"decimal": "decimal", "float": "float", "double": "float"}
        kinds |= dict.fromkeys(("byte", "short", "integer", "long"), "integer")
        kinds |= dict.fromkeys(("string", "char", "varchar"), "text")
        kinds |= dict.fromkeys(("array", "struct", "map", "variant", "binary"), "nested")
        return Column(heading, kinds.get(data_type.typeName(), "other"), getattr(data_type, "scale", 0))

    def _column_at(self, position: int) -> str:
        return f"column_{position}"

    def head(self, rows: int) -> Any:
        return self._numbered.limit(rows).toArrow().rename_columns([column.heading for column in self.columns])

    def exact_text(self, expression: str) -> str:
        return f"cast({expression} as string collate utf8_binary)"

    def sorted_array(self, expression: str) -> str:
        return f"array_sort({expression})"

    def select(self, frame: Frame, expressions: Sequence[str]) -> Frame:
        return frame.selectExpr(*expressions)

    def join(self, left: Frame, right: Frame, keys: Sequence[str], how: Literal["left", "anti"]) -> Frame:
        return left.join(right, list(keys), how)

    def headed(self, frame: Frame, headings: Sequence[str]) -> Frame:
        return frame.toDF(*headings)

    def upload(self, columns: Columns, text: Sequence[str]) -> Frame:
        import pyarrow

        # Spark Connect cannot tell the types of an empty table by itself.
        schema = ", ".join(f"{name} {'string' if name in text else 'long'}" for name in columns)
        # An Arrow table reaches the engine with no Python worker, which a cluster need not have.
        arrays = {name: pyarrow.array(cells, "string" if name in text else "int64") for name, cells in columns.items()}
        return self._session.createDataFrame(pyarrow.table(arrays), schema)

    def source(self, frame: Frame) -> str:
        return self.store(frame)

    def store(self, frame: Frame) -> str:
        name, removal = self._new_name()
        # The catalog's own method would also uncache the user's frame, if this one has the same plan.
        removal.callback(self._session.sql, f"drop view if exists {name}")
        frame.createTempView(name)
        return name

    def keep(self, query: str) -> Table:
        frame, blocks = self._checkpoint(self._session.sql(query))
        name = self.store(frame)
        if blocks is not None:
            self._removals[name].callback(blocks.unpersist, True)
        return Table(name, frame.count())

    def _checkpoint(self, frame: Frame) -> tuple[Frame, Any]:
        """The frame without its plan, and the Java RDD to release after it. Spark Connect does that by itself."""
        if not self._may_lose_executors:
            kept = frame.localCheckpoint(eager=False)
            # The classic API has no public way to release a checkpoint.
            return kept, kept._jdf.queryExecution().analyzed().rdd() if self._is_classic else None
        # A local checkpoint is lost with the executor that holds it, and dynamic allocation removes idle executors.
        if self._is_classic:
            # A cached RDD ends the plan too, but Spark can compute its lost parts again.
            blocks = frame._jdf.javaRDD().persist(
                self._session._jvm.org.apache.spark.api.java.StorageLevels.MEMORY_AND_DISK
            )
            kept = self._session._jsparkSession.createDataFrame(blocks, frame._jdf.schema())
            return type(frame)(kept, self._session), blocks
        if self._session.conf.get("spark.checkpoint.dir", None) is None:
            raise ValueError("with dynamic allocation, a Spark Connect server needs the setting spark.checkpoint.dir")
        return frame.checkpoint(), None

    def rows(self, query: str) -> list[Sequence[Any]]:
        return list(self._session.sql(query).collect())

    def arrow(self, query: str) -> Any:
        return self._session.sql(query).toArrow()

    def matches(self, column: str, pattern: str) -> str:
        return f"{column} rlike r'{pattern}'"
