#!/usr/bin/env python3
"""Write the order lines of a made-up shop as CSV, with the columns `order`, `item` and `cents`.

Independent draws would make popularity nearly right, and the problem easy. So, as in a real log, regular customers buy
the same things again, some items go together, and a few large orders carry much of the revenue.
"""

import argparse
import math
import random
import sys
from collections.abc import Iterator

ORDERS_PER_CUSTOMER = 50
FAVOURITES = 40
FAVOURITE_CHANCE = 0.5
COMPANION_CHANCE = 0.3
# The number of picks in an order, and the price of an item in cents, are log-normal.
MEDIAN_PICKS = 3.5
PICKS_SPREAD = 1.1
MOST_PICKS = 120
MEDIAN_CENTS = 250
CENTS_SPREAD = 0.7
# Popularity falls as 1 / (rank + FLATNESS), so no single item is in most orders.
FLATNESS = 30


class Shop:
    def __init__(self, items: int, customers: int, seed: int) -> None:
        self.random = random.Random(seed)
        self.items = items
        self.cents = [math.ceil(MEDIAN_CENTS * self.random.lognormvariate(0, CENTS_SPREAD)) for _ in range(items)]
        self.companions = [self.nearby(item) for item in range(items)]
        self.favourites = [[self.popular() for _ in range(FAVOURITES)] for _ in range(customers)]

    def popular(self) -> int:
        return int(FLATNESS * ((1 + self.items / FLATNESS) ** self.random.random() - 1))

    def nearby(self, item: int) -> int:
        """An item that sells between half and twice as well."""
        return self.random.randint(item // 2, min(2 * item, self.items - 1))

    def order(self) -> set[int]:
        draw = self.random
        # Squaring makes some customers come far more often than others.
        favourites = self.favourites[int(len(self.favourites) * draw.random() ** 2)]
        picks = min(MOST_PICKS, math.ceil(MEDIAN_PICKS * draw.lognormvariate(0, PICKS_SPREAD)))
        basket = set()
        for _ in range(picks):
            item = draw.choice(favourites) if draw.random() < FAVOURITE_CHANCE else self.popular()
            basket.add(item)
            if draw.random() < COMPANION_CHANCE:
                basket.add(self.companions[item])
        return basket

    def lines(self, orders: int) -> Iterator[str]:
        for number in range(orders):
            yield "".join(f"{number},{item},{self.cents[item]}\n" for item in self.order())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orders", type=int)
    parser.add_argument("--items", type=int, default=200_000, help="in the catalogue (default 200,000)")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    shop = Shop(arguments.items, arguments.orders // ORDERS_PER_CUSTOMER + 1, arguments.seed)
    sys.stdout.write("order,item,cents\n")
    sys.stdout.writelines(shop.lines(arguments.orders))


if __name__ == "__main__":
    main()
