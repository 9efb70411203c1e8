"""Real engines. A test that takes `engine` runs on both."""

import os
import sys

import duckdb
import pyarrow
import pytest


class DuckDB:
    def __init__(self):
        self.connection = duckdb.connect(config={"threads": 1})

    def table(self, columns):
        return self.connection.from_arrow(pyarrow.table(columns))

    def rows(self, frame):
        return sorted(frame.fetchall())

    def leftovers(self):
        names = (
            "select table_name from duckdb_tables() union all select view_name from duckdb_views() where not internal"
        )
        return self.connection.sql(names).fetchall()


class Spark:
    def __init__(self, session):
        self.session = session

    def table(self, columns):
        return self.session.createDataFrame(pyarrow.table(columns))

    def rows(self, frame):
        return sorted(map(tuple, frame.collect()))

    def leftovers(self):
        views = self.session.sql("show views").collect()
        return [*views, *self.session.sparkContext._jsc.getPersistentRDDs().keys()]


@pytest.fixture(scope="session")
def spark_can_start():
    if sys.platform == "win32" and "HADOOP_HOME" not in os.environ:
        pytest.skip("on Windows, Spark needs Hadoop's winutils.exe, and HADOOP_HOME is not set")


@pytest.fixture(scope="session")
def spark_session(spark_can_start, tmp_path_factory):
    from pyspark.sql import SparkSession

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
        # On a few rows, planning and compiling cost more than they save.
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.codegen.wholeStage": "false",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    # The rounds need no Python on a cluster, so any worker that Spark tried to start would fail here.
    os.environ["PYSPARK_PYTHON"] = "no-such-python"
    os.environ["PYSPARK_DRIVER_PYTHON"] = sys.executable
    session = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    yield session
    session.stop()


@pytest.fixture
def duck():
    engine = DuckDB()
    yield engine
    assert engine.leftovers() == []


@pytest.fixture
def spark(spark_session):
    engine = Spark(spark_session)
    yield engine
    assert engine.leftovers() == []


@pytest.fixture(params=["duck", "spark"])
def engine(request):
    return request.getfixturevalue(request.param)
