"""What the paper's fit is tried against: look-alikes, the unseen crowd, the filters, and time."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pyarrow as pa

from coimpact_py.arrays import Floats
from coimpact_py.fits.checks import SHARE_LIMITS, Check, check_growth, check_share
from coimpact_py.fits.decay import HORIZON, fit_decay
from coimpact_py.fits.status import DETECTION, critical_value
from coimpact_py.fits.unseen import fit_unseen_crowd
from coimpact_py.sql_text import literal
from coimpact_py.store.relations import Relation, arrays_of, rows_of, table_of

_FLOW_PARTS = {"market_move": "market_move", "follows_past_returns": "previous_move + opening_gap"}
# A market's days are one run, unless it goes unseen for longer than any holiday.
_LONGEST_BREAK = np.timedelta64(12, "D")
_PANEL_BARS = 3_000_000


def checks(move_sums: Relation, cost_fit: Relation, moves: Relation | None = None) -> pa.Table:
    subjects = {"orders": _of_orders(move_sums, cost_fit), "flows": _of_flows(moves)}
    return table_of(
        (asdict(check) | {"subject": name} for name, found in subjects.items() for check in found),
        string="subject check_name verdict lacks",
        float64="value standard_error share",
    )


def _of_orders(move_sums: Relation, cost_fit: Relation) -> Iterator[Check]:
    sums = move_sums.filter("dimension = 'all'")
    totals = "sum(n_metaorders), sum(before_arrival.n)"
    n_orders, n_with_arrival = (n or 0 for n in sums.aggregate(totals).fetchall()[0])
    for name in SHARE_LIMITS:
        columns = f"trade_date, {name}.part, {name}.day, {name}.n"
        by_date = arrays_of(sums.filter(f"{name}.n > 0").select(columns).order("1, 2"))
        check = check_share(name, *by_date.values())
        # So few are no fair sample: often they are just the orders that start at the open.
        if name == "before_arrival" and 2 * n_with_arrival < n_orders and check.verdict != "fails":
            check = Check(name, "cannot_check", lacks="input")
        yield check
    (fit,) = rows_of(cost_fit)
    if fit["stopping"] == "suspected":
        yield Check("grows_with_size", "cannot_check", lacks="ordered")
    elif fit["status"] != "ok":
        yield Check("grows_with_size", "cannot_check", lacks="input")
    else:
        growth = check_growth(fit["growth"], fit["growth_error"], fit["n_dates"])
        # Against the open, timing may hide most of a rise, so a small one is not held against it.
        is_rising = (growth.value or 0) > critical_value(fit["n_dates"], DETECTION) * (
            growth.standard_error or 0
        )
        if fit["benchmark"] == "open" and growth.verdict == "fails" and is_rising:
            growth = replace(growth, verdict="cannot_check", lacks="precision")
        yield growth
    yield Check(
        "keeps_drifting",
        *(fit["drift_verdict"], fit["drift_slope"], fit["drift_slope_error"]),
        lacks=fit["drift_lacks"],
    )


def _of_flows(moves: Relation | None) -> Iterator[Check]:
    if moves is None or moves.filter("outside_phi != 0").fetchone() is None:
        return
    for name, part in _FLOW_PARTS.items():
        sums = f"sum(1e4 * sign(outside_phi) * ({part})), sum(1e4 * sign(outside_phi) * day_move)"
        known = moves.filter(f"outside_phi != 0 and {part} is not null")
        by_date = known.aggregate(f"trade_date, {sums}, count(*)", "trade_date").order("trade_date")
        yield check_share(name, *arrays_of(by_date).values())


def unseen_crowd(cells: Relation) -> pa.Table:
    columns = arrays_of(cells.select("size, impact, trade_date, count").order("trade_date, size"))
    return table_of(
        [asdict(fit_unseen_crowd(*columns.values()))],
        string="status",
        float64="shift shift_low shift_high intercept y_ratio power_advantage",
        bool="rejects_root",
    )


def decay(moves: Relation) -> pa.Table:
    return table_of(
        map(asdict, fit_decay(panels(moves))),
        int32="horizon_days",
        string="reason",
        float64="remaining_share remaining_low remaining_high naive_share",
    )


def panels(moves: Relation, max_bars: int = _PANEL_BARS) -> Iterator[tuple[Any, Floats, Floats]]:
    """Each market's runs of days, in parts. A part repeats the days that its first lags need."""
    for exchange, first, last in (
        moves.filter("net_phi != 0")
        .aggregate("coalesce(exchange, ''), min(trade_date), max(trade_date)")
        .fetchall()
    ):
        market = moves.filter(f"coalesce(exchange, '') = {literal(exchange)}")
        # Outside the span of the orders, the flow is unknown rather than zero.
        days, n_bars = arrays_of(
            _between(market, first, last).aggregate("trade_date, count(*)").order("trade_date")
        ).values()
        step = max(max_bars // n_bars.max(), HORIZON)
        for run in np.split(days, np.flatnonzero(np.diff(days) > _LONGEST_BREAK) + 1):
            for start in range(0, run.size - HORIZON, step):
                yield _panel(market, run[start : start + HORIZON + step])


def _between(moves: Relation, first: object, last: object) -> Relation:
    return moves.filter(f"trade_date between '{first}' and '{last}'")


def _panel(market: Relation, days: Any) -> tuple[Any, Floats, Floats]:
    columns = "trade_date, hash(symbol) as symbol, net_phi, adjusted_return"
    bars = arrays_of(_between(market, days[0], days[-1]).select(columns))
    row = np.searchsorted(days, bars["trade_date"])
    symbols, column = np.unique(bars["symbol"], return_inverse=True)
    flows = np.zeros((days.size, symbols.size))
    returns = np.full_like(flows, np.nan)
    flows[row, column], returns[row, column] = bars["net_phi"], bars["adjusted_return"]
    return days, flows, returns
