#!/usr/bin/env python3
"""Solve a generated order log inside DuckDB or Spark, beside the time that the engine takes to group it by order."""

import argparse
import os
import tempfile
import time
from pathlib import Path
from typing import Any

import duckdb

import hyperdense
import pages


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("engine", choices=["duckdb", "spark"])
    add("--orders", type=int, help="default: 20 million for DuckDB, and 2 million for Spark")
    add("--items", type=int, default=1_000_000, help="that orders are drawn from (default a million)")
    add("-k", type=int, default=10_000, help="the budget (default 10,000)")
    add("--log", type=Path, metavar="FILE", help="keep the Parquet file here, and use it again if it exists")
    return parser.parse_args()


def generate(log: Path, orders: int, items: int) -> None:
    """Orders of 1 to 9 lines, in which item i is about as likely as 1/i. Hashes keep it repeatable on any threads."""
    lines: Any = duckdb.sql(
        """select basket, cast(pow($items + 1, hash(basket * 16 + line) / 2^64) as integer) as product from (
            select range as basket, unnest(range(1 + cast(hash(-range) % 9 as integer))) as line
            from range($orders))""",
        params={"orders": orders, "items": items},
    )
    lines.write_parquet(str(log))


def in_duckdb(log: Path, scratch: Path) -> tuple[Any, Any]:
    """The table, and a query that has to group all of it."""
    table = duckdb.connect(config={"memory_limit": "2GB", "temp_directory": str(scratch)}).read_parquet(str(log))
    grouped = table.aggregate("list(product) as products", "basket")
    return table, grouped.aggregate("sum(len(products)), max(products)").fetchall


def in_spark(log: Path, scratch: Path) -> tuple[Any, Any]:
    from pyspark.sql import SparkSession

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings: dict[str, Any] = {
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "4",
        "spark.sql.warehouse.dir": str(scratch),
    }
    session = SparkSession.builder.master("local-cluster[2,1,2048]").config(map=settings).getOrCreate()
    table = session.read.parquet(str(log))
    grouped = table.groupBy("basket").agg({"product": "collect_list"}).toDF("basket", "products")
    return table, grouped.selectExpr("sum(size(products))", "max(products)").collect


def main() -> None:
    arguments = parse_arguments()
    is_spark = arguments.engine == "spark"
    with tempfile.TemporaryDirectory() as folder:
        log = arguments.log or Path(folder, "orders.parquet")
        if not log.exists():
            generate(log, arguments.orders or (2_000_000 if is_spark else 20_000_000), arguments.items)
        open_log = in_spark if is_spark else in_duckdb
        table, group = open_log(log, Path(folder))
        started = time.perf_counter()
        rows = group()[0][0]
        grouping = time.perf_counter() - started
        result = hyperdense.densest(table, arguments.k, edge="basket", vertex="product", pushdown=True)
    kernel = result.kernel
    figures = {
        "Rows": f"{rows:,}",
        "Fetched": f"{kernel.incidences:,} ({kernel.incidences / rows:.2%})",
        "Rounds": str(kernel.rounds),
        "Covered": f"{result.objective:,}",
        "Gap": f"{result.gap:.4%}",
        "Time": f"{result.seconds:.1f} s",
        "Grouping": f"{grouping:.1f} s",
    }
    pages.publish([pages.table(list(figures), [list(figures.values())])], None)


if __name__ == "__main__":
    main()
