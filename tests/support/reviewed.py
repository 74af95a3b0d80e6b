"""The demo's quarter, after a desk has signed off exceptions and sent its orders again."""

import io
import shutil

import numpy as np
import pandas as pd

from tests.support.commands import coimpact


def build(quarter, warehouse, folder):
    shutil.copy(quarter.path, warehouse.path)
    folder.mkdir()
    printed = coimpact("query", "exceptions_to_review", "--csv", db=warehouse.path).stdout
    sheet = pd.read_csv(io.StringIO(printed), dtype=str).set_index("rule", drop=False)
    sheet.loc[["fill_off_market", "fill_through_limit"], ["reviewer", "note"]] = "AB", "<b>seen"
    sheet.to_csv(folder / "signed.csv", index=False)
    warehouse.load("signoffs", folder / "signed.csv")

    orders = pd.read_csv(quarter.path.parent / "in/orders/orders.csv")
    orders["limit_price"] += 0.01
    # Half were dealt by a wheel. Of the rest, one broker got those that turned out cheap.
    paid = quarter.query("select order_id, total_cost / paper_value as cost from parent_orders")
    is_random = np.random.default_rng(0).random(len(orders)) < 0.5
    is_easy = orders.merge(paid).cost < -0.003
    orders.loc[is_easy & ~is_random, "broker"] = "BROKER_A"
    orders["dealt_at_random"] = np.where(is_random, "yes", "no")
    warehouse.load("orders", orders, options={"when_in_doubt": "replace"})
    warehouse.build(full_refresh=True)
