"""The planted markets that the tests share."""

from dataclasses import replace

import duckdb
import numpy as np

from coimpact_py.synthetic.desk import Desk
from coimpact_py.synthetic.flows import draw_flows, draw_returns
from coimpact_py.synthetic.market import Market
from tests.support.books import CROWDED, DESK

QUARTER = Desk(n_symbols=32, n_days=63)  # About 2,000 orders.
# About 200,000 orders, with prices from a path.
_PATH = Market(n_symbols=260, n_days=260, prices="path", n_brokers=12, flawed_share=0.01)
# Orders come seldom to a stock, so that each one's impact can be seen fading by itself.
_SPARSE = replace(DESK, n_symbols=400, n_days=130, activity=0.08, close_share=1, noise=0.3)
PLANTED = {
    "carrying": replace(_SPARSE, keep_per_day=0.5, parent_share=0.08),
    "forgetting": replace(_SPARSE, keep_per_day=1e-9, parent_share=0.08),
    # Six brokers, of whom one is 6 basis points worse and one gives up early. All use limits.
    "limits": replace(
        DESK,
        limit_share=0.9,
        passive_share=0.05,
        quitter_limit=0.3,
        broker_cost_bps=6,
        spread_bps=8,
    ),
    "crowded": replace(
        CROWDED, hidden_share=0.6, sign_correlation=0.3, flow_persistence=0.5, noise=0.3
    ),
    "priced": replace(_PATH, broker_cost_bps=8, flow_persistence=0.5, lasting_share=0.5, seed=5),
    "chasing_the_stock": replace(_PATH, n_symbols=130, y_ratio=0, chase_stock=0.3, seed=6),
    "chasing_the_market": replace(_PATH, n_symbols=130, y_ratio=0, chase_market=0.3, seed=7),
    # At a real market's noise, the share that stays has an error of 0.15 on 200,000 orders.
    "fading": replace(_PATH, n_symbols=90, flow_persistence=0.8, lasting_share=0.5, noise=0.1),
    "steeper": Market(n_symbols=100, n_days=130, delta=0.8, noise=0.01, seed=9),
    "a_tenth": replace(_PATH, n_symbols=600, hidden_share=0.9, noise=0.1, seed=8),
    "square_root": Market(n_symbols=250, n_days=200, noise=0.25, seed=1),
    "additive": Market(
        n_symbols=150, n_days=130, alpha=0.6, delta=0.6, y_ratio=0.4, noise=0.1, seed=2
    ),
    "half_normal": Market(n_symbols=500, n_days=200, sizes="half_normal", noise=0.1, seed=3),
    "episodes": Market(
        n_symbols=400, n_days=130, delta=0.7, y_ratio=0.9, noise=0.15, episode_share=4e-4, seed=4
    ),
}
# The other markets are built on one thread. So are the copies that tests compare with these.
ON_TWO_THREADS = "additive", "priced"
# No test reads what these paid, and costs are over half of a build.
FOR_THE_STUDY = "half_normal", "episodes", "steeper"


def drop_prices(folder):
    for path in folder.glob("metaorders/*.csv"):
        orders = duckdb.read_csv(str(path), all_varchar=True).select("* exclude (price)")
        orders.to_csv(str(path), use_tmp_file=True)


def metaorder_arrays(market, seed):
    """The arguments of `fit_ansatz`, without files or a database."""
    rng = np.random.default_rng(seed)
    day = np.repeat(np.arange(market.n_days), market.n_symbols)
    flows = draw_flows(market, day, rng)
    phi = flows.sign * flows.size
    returns = draw_returns(market, phi, flows.stock_day, day, rng)
    return phi, flows.stock_day, returns[flows.stock_day], day[flows.stock_day]
