"""The sign model with observed sizes: at the points compared, simulated, and as a SQL lookup."""

import numpy as np
import pyarrow as pa

from coimpact_py.costs.crowd_model import MAX_LOOKUP_N, CrowdModel, interpolated
from coimpact_py.costs.law import Law
from coimpact_py.theory import observed_sizes_impact, simulate_sign_model
from coimpact_py.warehouse.steps.tables import Relation, rows_of, setting_texts, table_of

_SIMULATED_N = range(2, 11)
_SIMULATED_SIZES = np.array([0, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1])
_DRAWS = 40_000
# The macro's knots: 0, then 16 a decade from 1e-12 to 1.
_LOOKUP_SIZES = np.concatenate([[0], np.logspace(-12, 0, 193)])


def crowd_model(calibration: Relation, sizes: Relation, sample: str = "all") -> CrowdModel:
    rows = rows_of(calibration.order("n_metaorders"))
    histogram = sizes.order("pool, size_bin").select("pool, mean_size, n_orders").fetchall()
    return CrowdModel.from_rows(rows, histogram, sample)


def observed_size_impacts(points: Relation, calibration: Relation, sizes: Relation) -> pa.Table:
    rows = []
    for sample, delta, ids, ns, phis in points.aggregate(
        "sample, delta, list(point_id), list(n_metaorders), list(phi)", "sample, delta"
    ).fetchall():
        model = crowd_model(calibration, sizes, sample)
        distinct, which = np.unique(ns, return_inverse=True)
        crowds = [model.crowd(int(n)) for n in distinct]
        impacts = interpolated(
            lambda knots, c=crowds, d=delta: observed_sizes_impact(knots, c, d),  # type: ignore[misc]
            np.array(phis),
            which,
        )
        rows += [{"point_id": i, "normalized_impact": v} for i, v in zip(ids, impacts, strict=True)]
    return table_of(rows, int64="point_id", float64="normalized_impact")


def simulations(
    calibration: Relation, sizes: Relation, law: Relation, settings: Relation
) -> pa.Table:
    model = crowd_model(calibration, sizes)
    ((delta,),) = law.select("model_delta").fetchall()
    rng = np.random.default_rng(int(setting_texts(settings)["seed"]))
    rows = []
    for pool in (pool for pool in model.pools if pool.n in _SIMULATED_N):
        histogram = pool.sizes
        observed = rng.choice(histogram.sizes, 200_000, p=histogram.counts / histogram.counts.sum())
        for name, given in (("sign_model", None), ("sign_model_observed", observed)):
            result = simulate_sign_model(
                *(_SIMULATED_SIZES, pool.n, pool.phi_std, pool.sign_correlation, delta),
                n_draws=_DRAWS,
                seed=rng,
                sizes=given,
            )
            rows += [
                {
                    "model": name,
                    "n_metaorders": pool.n,
                    "phi": phi,
                    "impact": impact,
                    "error": error,
                }
                for phi, impact, error in zip(
                    _SIMULATED_SIZES, result.impact, result.standard_error, strict=True
                )
            ]
    return table_of(rows, string="model", int32="n_metaorders", float64="phi impact error")


def lookup(calibration: Relation, sizes: Relation, law_table: Relation) -> pa.Table:
    """Impact at the knots, for the calibrated mix of N (as N = 0) and then for each N."""
    law = Law.from_row(rows_of(law_table)[0])
    rows = []
    if law is not None:
        model = crowd_model(calibration, sizes)
        every_n = range(1, min(model.pools[-1].n, MAX_LOOKUP_N) + 1)
        distinct = sorted({*every_n, *(pool.n for pool in model.pools)})
        impact = law.impact(_LOOKUP_SIZES, [model.crowd(n) for n in distinct])
        mix = model.weights @ impact[np.searchsorted(distinct, [pool.n for pool in model.pools])]
        curves = [mix, *impact[: len(every_n)]]
        rows = [{"n": n, "impacts": curve.tolist()} for n, curve in enumerate(curves)]
    schema = pa.schema({"n": pa.int32(), "impacts": pa.list_(pa.float64())})
    return pa.Table.from_pylist(rows, schema)
