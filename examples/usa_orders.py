#!/usr/bin/env python3
"""Print a year of invented order lines for the importer in usa/. They are the same every time."""

import argparse
import csv
import math
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random

Row = dict[str, str]

YEAR = 2026
SEASON = [0.75, 0.75, 0.85, 0.9, 0.9, 0.85, 0.85, 0.95, 1.05, 1.45, 1.85, 1.35]
# By the last word of a customer's name: the chance of an order on a day, and the mean units in a line.
HABITS = {"chain": (0.33, 45.0), "store": (0.18, 16.0), "boutique": (0.22, 1.2)}
CHANCE_OF_EACH_PRODUCT = 0.45
CUSTOMER_COLUMNS = ["City", "State", "ZIP", "Country"]
ITEM_COLUMNS = ["Weight (lb)", "Unit Cost"]


def read_table(name: str) -> list[Row]:
    with (Path(__file__).parent / "usa" / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def order_lines() -> Iterator[tuple[date, Row, Row, int]]:
    # Only random() is promised to give the same numbers in every version of Python.
    draw = Random(YEAR).random
    customers, items = read_table("customers.csv"), read_table("items.csv")
    for day in (date(YEAR, 1, 1) + timedelta(days=number) for number in range(365)):
        # The peak brings both more orders and larger ones.
        lift = math.sqrt(SEASON[day.month - 1])
        for customer in customers:
            chance, units = HABITS[customer["Customer Name"].split()[-1]]
            if draw() >= chance * lift:
                continue
            for item in items:
                if draw() < CHANCE_OF_EACH_PRODUCT:
                    yield day, customer, item, math.ceil(units * lift * (0.2 + 1.6 * draw()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flat", action="store_true", help="add each customer's address and each product's figures")
    flat = parser.parse_args().flat
    of_customer, of_item = (CUSTOMER_COLUMNS, ITEM_COLUMNS) if flat else ([], [])
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["Order Date", "Customer ID", *of_customer, "SKU", *of_item, "Qty"])
    for day, customer, item, units in order_lines():
        address = [customer[column] for column in of_customer]
        figures = [item[column] for column in of_item]
        writer.writerow([f"{day:%m/%d/%Y}", customer["Customer ID"], *address, item["SKU"], *figures, units])


if __name__ == "__main__":
    main()
