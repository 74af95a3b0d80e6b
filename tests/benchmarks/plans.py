"""Time and memory of a basket's plan, and one order's beside slippage-tca's scheduler."""

import numpy as np
import pandas as pd
from slippage.impact import PowerLawImpact
from slippage.scheduling import solve_schedule

from coimpact_py import CostModel, Warehouse
from coimpact_py.planning.schedule import Basket
from coimpact_py.synthetic.market import Market
from tests.benchmarks.measuring import market_files, measured, timed
from tests.support.commands import COIMPACT


def plans(folder):
    files = market_files(folder / "universe", Market(n_symbols=5000, n_days=45))
    warehouse = Warehouse(folder / "universe.duckdb")
    warehouse.load("bars", files / "bars")
    warehouse.build()
    volumes = warehouse.query("""select symbol, avg(volume) as volume from daily_bars
        where symbol < 'X' group by symbol order by symbol""")
    rng = np.random.default_rng(0)
    for n_orders in (500, 5000):
        basket = volumes.head(n_orders)
        shares = np.ceil(basket.volume * rng.uniform(0.01, 0.5, n_orders))
        orders = {"symbol": basket.symbol, "side": rng.choice(["buy", "sell"], n_orders)}
        pd.DataFrame(orders | {"quantity": shares}).to_csv(folder / "basket.csv", index=False)
        command = "plan", folder / "basket.csv", "--days=10", "--db", warehouse.path
        print(f"{n_orders:,} orders over 10 days: {measured(folder / 'log', *COIMPACT, *command)}")
    one_order()


def one_order(days=10, size=0.3, lots=1000):
    """A root with nothing carried overnight, and risk. Costs are in basis points of the order."""
    one, is_open, deviation, urgency = np.ones(1), np.ones((1, days)), 0.015, 1.0
    model = CostModel.given(0.33)
    basket = Basket(
        model, size * one, one, 0.025 * one, is_open, 0 * is_open, 0 * one, deviation * one
    )
    basket.best(urgency)  # Its imports are not timed, and nor are theirs.
    ours, our_seconds = timed(lambda: basket.best(urgency))
    theirs, their_seconds = timed(
        lambda: (
            solve_schedule(
                quantity=lots,
                horizon=days,
                periods=days,
                volatility=1e4 * deviation / lots,
                impact=PowerLawImpact(gamma=0, eta=250 * 0.33 * size**0.5 / lots**1.5, beta=0.5),
                risk_aversion=1e-4 * urgency,
                lot_size=1,
            ).trades
        )
    )
    gap = np.abs(ours[0] - np.array(theirs) / lots).max()
    print(f"one order: {our_seconds:.3f} s; slippage-tca, in {lots:,} lots: {their_seconds:.3f} s")
    print(f"  no day's share differs by more than {gap:.4f}")
