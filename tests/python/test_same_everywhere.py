"""One random table gives the same answer as a file, in pandas and Polars, and in DuckDB with and without pushdown."""

import csv
import json
import random
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

import duckdb
import pandas
import polars
import pyarrow
import pytest

import hyperdense

LABELS = [
    lambda number: number * 7,
    lambda number: f"item {number}",
    lambda number: (
        ["007", "7", "Gin", "gin", "cr\u00e8me", "a,b", 'say "x"', "=1+1", "x;y"][number % 9] + "!" * (number // 9)
    ),
    lambda number: date(2025, 1, 1) + timedelta(number),
    lambda number: datetime(2025, 1, 1, 9, 30) + timedelta(hours=number),
    lambda number: Decimal(100 + 25 * number).scaleb(-2),
]
VALUES = [
    lambda draw: draw.randint(1, 3),
    lambda draw: draw.randint(-50, 999) / 100,
    lambda draw: Decimal(draw.randint(0, 10**7)).scaleb(-4),
]
SAME_KEYS = ("status", "objective", "bound", "total_weight", "total_cost", "have", "exclude")


@dataclass
class RandomTable:
    # The cells under each heading, with the columns in a random order.
    columns: dict
    # The keywords that read those columns.
    keywords: dict
    # Each product once.
    products: list


def random_table(draw):
    order_label = draw.choice(LABELS[:2])
    product_label = draw.choice(LABELS)
    value = draw.choice(VALUES)
    has_totals = draw.random() < 0.4
    rows = []
    for order in range(draw.randint(2, 12)):
        total = value(draw)
        # A product may stand on several lines of an order.
        for product in draw.choices(range(8), k=draw.randint(1, 4)):
            rows.append((order_label(order), product_label(product), total if has_totals else value(draw), "x"))
    if draw.random() < 0.5:
        draw.shuffle(rows)
    headings = ["order", "product", draw.choice(["value", "price", "order total"]), "unused"]
    columns = list(zip(headings, map(list, zip(*rows, strict=True)), strict=True))
    draw.shuffle(columns)
    keywords = {"edge": "order", "vertex": draw.choice(["product", "Product", "prod*"])}
    if draw.random() < 0.7:
        keywords["weight_column"] = headings[2]
    products = list(dict.fromkeys(product for _, product, _, _ in rows))
    return RandomTable(dict(columns), keywords, products)


def as_file(columns):
    with open("lines.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        for row in zip(*columns.values(), strict=True):
            writer.writerow(cell.isoformat() if isinstance(cell, date) else cell for cell in row)
    return "lines.csv"


@pytest.mark.parametrize("seed", range(60))
def test_every_kind_of_table_gives_the_answer_of_the_file(seed):
    draw = random.Random(seed)
    table = random_table(draw)
    keywords = table.keywords
    products = table.products
    draw.shuffle(products)
    if draw.random() < 0.5:
        keywords["costs"] = {product: draw.choice([0.5, 1, 2]) for product in products}
    if draw.random() < 0.5:
        keywords |= {"have": products[:1], "exclude": products[1:2]}
    question, size = draw.choice([(hyperdense.densest, draw.randint(0, 5)), (hyperdense.min_union, "60%")])

    def ask(data, **further):
        result = question(data, size, **keywords, **further, quiet=True)
        stated = json.loads(result.to_json(), parse_float=Decimal)
        return result, {key: stated.get(key) for key in SAME_KEYS}

    path = as_file(table.columns)
    _, expected = ask(path)
    relation = duckdb.from_arrow(pyarrow.table(table.columns))
    for kind, data, further in (
        ("pandas", pandas.DataFrame(table.columns), {}),
        ("Polars", polars.DataFrame(table.columns), {}),
        ("DuckDB", relation, {}),
        ("pushdown", relation, {"pushdown": True}),
    ):
        result, stated = ask(data, **further)
        assert stated == expected, kind
        if result.status == "optimal":
            assert hyperdense.evaluate(path, result, **keywords, quiet=True).weight == result.weight, kind
