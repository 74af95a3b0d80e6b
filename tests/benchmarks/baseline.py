"""The study as a researcher would script it in pandas. It shares no code with the product.

It is both the benchmarks' baseline and the tests' independent calculation.
Usage: python -m tests.benchmarks.baseline FOLDER OUTPUT.pickle
"""

import pickle
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

KEY = ["trade_date", "symbol"]
ALPHAS = np.round(np.linspace(0.2, 2, 37), 12)
DELTAS = np.round(np.linspace(0.1, 1, 37), 12)


def read(folder):
    types = {"trade_date": pa.timestamp("s")}
    options = csv.ConvertOptions(column_types=types)
    paths = sorted(Path(folder).glob("*.csv"))
    table = pa.concat_tables(csv.read_csv(path, convert_options=options) for path in paths)
    for name in {"start_time", "end_time"} & set(table.column_names):
        seconds = table[name].cast(pa.int32())
        table = table.set_column(table.column_names.index(name), name, seconds)
    return table.to_pandas()


def judge(orders, bars, members=None):
    """Each order with its bar, and its reason for exclusion or ''. Times are in seconds."""
    d = orders.merge(bars.assign(has_bar=True), on=KEY, how="left")
    usable = (
        (d.low > 0)
        & (d.volume > 0)
        & (d.high > d.low)
        & d.open.between(d.low, d.high)
        & d.close.between(d.low, d.high)
    )
    tests = {
        "netted_to_zero": d.quantity == 0,
        "no_bar": d.has_bar.isna(),
        "unusable_bar": ~usable,
        "exceeds_volume": d.quantity > d.volume,
        "not_in_universe": ~d.symbol.isin(d.symbol if members is None else members),
        "ends_late": d.end_time >= 16 * 3600 + 60,
        "too_short": d.end_time - d.start_time <= 120,
        "high_participation": d.quantity / d.interval_volume.fillna(d.volume) >= 0.3,
    }
    codes = np.select(list(tests.values()), range(1, len(tests) + 1), 0)
    return d.assign(reason=pd.Categorical.from_codes(codes, ["", *tests]))


def measure(kept):
    """The kept metaorders with φ, r and N, and their stock-days."""
    d = kept[[*KEY, "sign"]].assign(
        shares=kept.sign * kept.quantity,
        phi=kept.sign * kept.quantity / kept.volume,
        volume=kept.volume,
        r=np.log(kept.close / kept.open) / ((kept.high - kept.low) / kept.open),
    )
    groups = d.assign(size=d.phi.abs(), square=d.phi**2).groupby(KEY)
    days = groups.agg(
        n=("sign", "size"),
        s=("sign", "sum"),
        shares=("shares", "sum"),
        gross_phi=("size", "sum"),
        square=("square", "sum"),
        volume=("volume", "first"),
        r=("r", "first"),
    ).reset_index()
    days["net_phi"] = days.shares / days.volume
    days["herfindahl"] = days.square / days.gross_phi**2
    days["pairs"] = (days.n * (days.n - 1)).where(days.n > 1)
    days["rho"] = (days.s**2 - days.n) / days.pairs
    d["stock_day"] = groups.ngroup()
    d["n"] = days.n.to_numpy()[d.stock_day]
    return d, days


def crowding(orders, days):
    per_day = days.assign(m=days.s / days.n, product=(days.net_phi**2 - days.square) / days.pairs)
    groups = per_day.groupby("n")
    mean, phi = groups[["rho", "m", "product", "herfindahl"]].mean(), orders.groupby("n").phi
    std = phi.std(ddof=0)
    return pd.DataFrame(
        {
            "n_stock_days": groups.size(),
            "probability": groups.size() / len(days),
            "mean_rho": mean.rho,
            "sign_correlation": (mean.rho - mean.m**2) / (1 - mean.m**2),
            "phi_correlation": (mean["product"] - phi.mean() ** 2) / std**2,
            "phi_std": std,
            "crossover_phi": std * np.sqrt(std.index - 1),
            "mean_herfindahl": mean.herfindahl,
        }
    )


def binned(d, n_bins=30, min_bin_size=100):
    """One segment's curve, from the columns trade_date, size and y."""
    k = min(n_bins, max(1, len(d) // min_bin_size))
    d = d.assign(bin=(d["size"].rank(method="min").astype("int64") - 1) * k // len(d) + 1)
    curve = d.groupby("bin").agg(
        n_observations=("y", "size"),
        mean_abs_phi=("size", "mean"),
        impact=("y", "mean"),
        standard_error=("y", "sem"),
    )
    by_date = d.groupby(["bin", "trade_date"]).y.agg(["sum", "size"])
    misses = (by_date["sum"] - by_date["size"].mul(curve.impact, level="bin")) ** 2
    g = misses.groupby("bin").size()
    spread = np.sqrt(g / (g - 1).where(g > 1) * misses.groupby("bin").sum())
    inside = d[d["size"].between(1e-3, 1e-1)]
    y_ratio = (np.sqrt(inside["size"]) * inside.y).sum() / (inside["size"].sum() or np.nan)
    return curve.assign(
        clustered_standard_error=spread / curve.n_observations,
        normalized_impact=curve.impact / y_ratio if y_ratio > 0 else np.nan,
    )


def curves(orders, days):
    flowing = days[days.net_phi != 0]
    parts = {}
    for whole, split, d, flow in (
        ("all", "by_n", orders, orders.phi),
        ("net_flow", "net_flow_by_n", flowing, flowing.net_phi),
    ):
        points = d[["trade_date"]].assign(size=flow.abs(), y=np.sign(flow) * d.r)
        parts[whole, "all"] = binned(points)
        buckets = pd.cut(d.n, [0, 1, 4, 9, 19, np.inf], labels=["1", "2-4", "5-9", "10-19", "20+"])
        for label, part in points.groupby(buckets, observed=True):
            parts[split, label] = binned(part)
    return pd.concat(parts, names=["curve", "segment"])


def grid(phi, stock_day, r):
    sign, size, rows = np.sign(phi), np.abs(phi), []
    sum_rr = r @ r
    for alpha in ALPHAS:
        terms = size**alpha
        inner = np.bincount(stock_day, sign * terms)
        inner[np.abs(inner) <= 1e-12 * np.bincount(stock_day, terms)] = 0
        direction, flow = np.sign(inner), np.abs(inner)
        for delta in DELTAS:
            x = direction * flow ** (delta / alpha)
            xr, xx = x @ r, x @ x
            rows.append((alpha, delta, xr / xx, xr**2 / (xx * sum_rr)))
    columns = ["alpha", "delta", "y_ratio", "r_squared"]
    return pd.DataFrame(rows, columns=columns).set_index(["alpha", "delta"])


def study(judged):
    orders, days = measure(judged[judged.reason == ""])
    results = {
        "excluded": judged.reason.value_counts().drop(""),
        "stock_days": days.rename(columns={"n": "n_metaorders", "r": "normalized_return"}),
        "crowding_by_n": crowding(orders, days),
        "impact_curves": curves(orders, days),
    }
    started = time.perf_counter()
    results["ansatz_grid"] = grid(
        orders.phi.to_numpy(), orders.stock_day.to_numpy(), days.r.to_numpy()
    )
    return results | {"grid_seconds": time.perf_counter() - started}


def read_market(folder):
    orders = read(folder / "metaorders")
    orders["sign"] = np.where(orders.pop("side") == "buy", 1, -1)
    return orders, read(folder / "bars"), pd.read_csv(folder / "universe/members.csv").symbol


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pickle.dumps(study(judge(*read_market(Path(sys.argv[1]))))))
