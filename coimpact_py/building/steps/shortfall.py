"""The shortfall model, its test on later months, and the rankings."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pyarrow as pa

from coimpact_py.building.steps.cost_cells import chosen_sample
from coimpact_py.costs.attribution import Attribution
from coimpact_py.costs.book import fit_book
from coimpact_py.costs.ranking import Excesses, compare_with_others, q_values, shrunk, stands_out
from coimpact_py.costs.sample import CostSample
from coimpact_py.costs.validation import forecasts
from coimpact_py.planning.decay import decay_of
from coimpact_py.planning.parents import parent_forecasts
from coimpact_py.store.relations import (
    Relation,
    arrays_of,
    rows_of,
    schema_of,
    setting_texts,
    table_of,
)

_FIT = schema_of(
    string="status source benchmark stopping drift_verdict drift_lacks",
    int64="n_orders n_dates n_crowded_orders",
    float64="""intercept y_ratio shift participation_effect crowd_effect usual_crowd min_size
        max_size growth growth_error usual_participation_level usual_participation_slope
        critical_value spread_effect usual_spread thinness_effect usual_thinness data_weight timing
        drift_slope drift_slope_error drift_rate drift_rate_error drift_y_ratio own_constant
        own_y_ratio own_participation_effect own_spread_effect own_thinness_effect rest_constant
        rest_y_ratio market_effect crowding_effect crowding_effect_error""",
)
_FIT_LISTS = {
    "covariance": pa.list_(pa.float64()),
    "usual_lives": pa.list_(pa.float64()),
    "relative_errors": pa.map_(pa.string(), pa.float64()),
}


def shortfall_fit(cells: Relation) -> pa.Table:
    benchmark, _, sample = chosen_sample(cells)
    book = fit_book(sample, benchmark)
    drift, lives = book.drift, sample.usual_lives
    row = asdict(book.model) | {
        "benchmark": benchmark,
        "timing": book.timing,
        "stopping": book.stopping,
        "usual_lives": None if lives is None else lives.tolist(),
        "drift_verdict": drift.check.verdict,
        "drift_lacks": drift.check.lacks,
        "drift_slope": drift.check.value,
        "drift_slope_error": drift.check.standard_error,
        "drift_rate": drift.rate,
        "drift_rate_error": drift.rate_error,
        "drift_y_ratio": float(np.clip(drift.y_ratio, 0, book.model.y_ratio or 0)),
        "n_crowded_orders": int(sample.count[sample.crowding != 0].sum()),
    }
    if book.attribution is not None:
        row |= _explaining(book.attribution)
    return pa.Table.from_pylist([row], pa.schema([*_FIT, *_FIT_LISTS.items()]))


def _explaining(fit: Attribution) -> dict[str, Any]:
    """Its coefficients, named apart from those that price an order."""
    own = ("constant", "y_ratio", "participation_effect", "spread_effect", "thinness_effect")
    errors = {
        "impact": (fit.y_ratio_error, fit.y_ratio),
        "spread": (fit.spread_effect_error, fit.spread_effect or fit.thinness_effect),
        "crowding": (fit.crowding_effect_error, fit.crowding_effect),
    }
    row = {f"own_{name}" if name in own else name: value for name, value in asdict(fit).items()}
    row["relative_errors"] = [
        (n, abs(e / value)) for n, (e, value) in errors.items() if e and value
    ]
    return row


def shortfall_forecasts(
    cells: Relation, of_parents: tuple[Relation, Relation, Relation] | None = None
) -> pa.Table:
    """Sums by month, size bin and model. `of_parents` is their days, the fit and the decay."""
    benchmark, columns, sample = chosen_sample(cells)
    rows = _summed(columns | {"month": sample.month}, forecasts(sample))
    if of_parents and benchmark == "arrival":
        rows += _of_parents(sample, *of_parents)
    return table_of(
        rows,
        date32="month",
        int32="size_bin",
        string="model",
        float64="n_orders sum_size sum_measured sum_predicted sum_squares sum_explained",
    )


def _of_parents(
    sample: CostSample, days: Relation, fit: Relation, decay: Relation
) -> list[dict[str, Any]]:
    columns = arrays_of(days.order("parent_id, trade_date"))
    if not columns["size"].size:
        return []
    _, first, parent = np.unique(columns["parent_id"], return_index=True, return_inverse=True)
    began, traded = (columns[name].astype("datetime64[D]") for name in ("first_date", "trade_date"))
    month = began.astype("datetime64[M]").astype(np.int64)
    predicted = parent_forecasts(
        sample,
        decay_of(rows_of(fit)[0], rows_of(decay)),
        *(parent, month, np.busday_count(began, traded), columns["size"]),
    )
    parents = {name: columns[name][first] for name in ("volatility", "shortfall_bps")}
    size = np.bincount(parent, columns["size"])
    shortfall = np.clip(parents["shortfall_bps"] / 1e4 / parents["volatility"], -3, 3)
    parents |= {"month": month[first], "size": size, "size_bin": np.floor(10 * np.log10(size))}
    return _summed(
        parents | {"count": 1, "shortfall": shortfall, "mean_square": shortfall**2}, predicted
    )


def _summed(orders: dict[str, Any], predictions: dict[str, Any]) -> list[dict[str, Any]]:
    # As one complex number, which sorts far more quickly than a pair.
    keys, group = np.unique(orders["month"] + 1j * orders["size_bin"], return_inverse=True)
    rows = []
    for model, predicted in predictions.items():
        terms = {
            "n_orders": np.ones(group.size),
            "sum_size": orders["size"],
            "sum_measured": orders["shortfall_bps"],
            "sum_predicted": 1e4 * predicted * orders["volatility"],
            "sum_squares": orders["mean_square"],
            "sum_explained": predicted * (2 * orders["shortfall"] - predicted),
        }
        sums = {n: np.bincount(group, orders["count"] * v, len(keys)) for n, v in terms.items()}
        rows += [
            {
                "month": np.datetime64(int(month), "M").item(),
                "size_bin": int(size_bin),
                "model": model,
            }
            | {name: values[at] for name, values in sums.items()}
            for at, (month, size_bin) in enumerate(zip(keys.real, keys.imag, strict=True))
            if np.isfinite(sums["sum_predicted"][at])
        ]
    return rows


def rankings(cost_sums: Relation, symbols: Relation, settings: Relation) -> pa.Table:
    """Costs are one family of tests, across all their dimensions. Symbols' crowding is another."""
    rate = float(setting_texts(settings)["false_discovery_rate"])
    sums = arrays_of(cost_sums.order("dimension, name, trade_date"))
    costs = {
        dimension: compare_with_others(
            *(
                sums[n][sums["dimension"] == dimension]
                for n in ("name", "trade_date", "weight", "unexplained")
            )
        )
        for dimension in dict.fromkeys(sums["dimension"])
    }
    crowding = Excesses(
        *arrays_of(
            symbols.select("symbol, excess_rho, tested_error, n_shared_days::double")
        ).values()
    )
    rows = []
    for family, members in (("cost", costs), ("crowding", {"symbol": crowding})):
        q = q_values(np.concatenate([[], *(found.p_value for found in members.values())]))
        for dimension, found in members.items():
            own, q = q[: found.names.size], q[found.names.size :]
            columns = {
                "name": found.names,
                "excess": found.excess,
                "error": found.error,
                "effective_dates": found.effective_dates,
                "shrunk_excess": shrunk(
                    found.excess, np.where(np.isfinite(own), found.error, np.nan)
                ),
                "q_value": own,
                "stands_out": stands_out(own, rate),
            }
            rows += [
                {"family": family, "dimension": dimension}
                | {name: None if v != v else v for name, v in zip(columns, values, strict=True)}
                for values in zip(*(column.tolist() for column in columns.values()), strict=True)
            ]
    return table_of(
        rows,
        string="family dimension name",
        float64="excess error effective_dates shrunk_excess q_value",
        bool="stands_out",
    )
