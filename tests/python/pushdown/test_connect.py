"""Spark Connect, on a real local server. It has a process of its own, since one process has one kind of session."""

import os
import subprocess
import sys

PROGRAM = """
import hyperdense, pyarrow
from pyspark.sql import SparkSession

settings = {
    "spark.connect.grpc.binding.address": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
}
session = SparkSession.builder.remote("local[1]").config(map=settings).getOrCreate()
lines = session.createDataFrame(pyarrow.table({"order": [1, 1, 2, 2, 3, 4], "product": list("abbcad")}))
assert "connect" in type(lines).__module__
result = hyperdense.densest(lines, 2, exclude=["d"])
nothing = hyperdense.evaluate(lines, [])
print(result.status, result.vertices, sorted(row[0] for row in result.edges.collect()), nothing.edges.count())
print(session.sql("show views").count())
session.stop()
"""


def test_spark_connect_gives_the_answer_and_leaves_nothing(spark_can_start):
    # With the second variable the server takes any free port.
    environment = os.environ | {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_TESTING": "1"}
    command = [sys.executable, "-c", PROGRAM]
    done = subprocess.run(
        command, env=environment, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    assert done.stdout.splitlines() == ["optimal ['a', 'b'] [1, 3] 0", "0"], done.stderr
