"""How often the intervals hold the truth, on a desk with every habit of a real book at once."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd

from coimpact_py import Warehouse
from tests.support.habits import (
    CROWDED,
    RANGE,
    planted,
    split,
    true_cost_bps,
    true_crowding_bps,
    write,
)

N_SEEDS = 20
# With a real market's noise, and a year of about 10,000 orders.
DESK = replace(CROWDED, noise=0.0125, n_symbols=180, n_days=220)


def one_seed(desk, folder):
    orders, bars, flows = planted(desk)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    warehouse = Warehouse(folder / "coimpact.duckdb")
    write(folder / "in", split(orders, np.random.default_rng(desk.seed)), bars, flows)
    warehouse.run(folder / "in")
    cost = warehouse.estimate(phi=0.01, volatility=RANGE).iloc[0]
    queries = {
        "crowding": "select bps, low_bps, high_bps from cost_summary "
        "where name = 'all' and measure = 'crowding'",
        "next day": "select columns('^remaining') from impact_decay where horizon_days = 1",
    }
    found = {name: warehouse.query(query).iloc[0].tolist() for name, query in queries.items()}
    found["1% estimate"] = cost[
        ["shortfall_bps", "shortfall_low_bps", "shortfall_high_bps"]
    ].tolist()
    truths = true_crowding_bps(orders), desk.keep**0.5, true_cost_bps(desk, orders)
    rows = pd.DataFrame(found, ["value", "low", "high"]).T.assign(truth=truths)
    return rows.assign(forgets=warehouse.query("from cost_model").half_life_days.notna()[0])


def habits(folder):
    runs = pd.concat(one_seed(replace(DESK, seed=s), folder / "habits") for s in range(N_SEEDS))
    runs["covers"] = runs.truth.between(runs.low, runs.high)
    runs["width"] = runs.high - runs.low
    means = dict.fromkeys(["truth", "value", "width"], "mean")
    print(runs.groupby(level=0).agg(means | {"covers": "sum", "forgets": "sum"}).round(3))
