"""The stored calibration as the library's model of the crowd."""

from duckdb import DuckDBPyRelation as Relation

from coimpact_py.costs.crowd_model import CrowdModel


def crowd_model(calibration: Relation, sizes: Relation, sample: str = "all") -> CrowdModel:
    ordered = calibration.order("n_metaorders").fetchall()
    rows = [dict(zip(calibration.columns, row, strict=True)) for row in ordered]
    histogram = sizes.order("pool, size_bin").select("pool, mean_size, n_orders").fetchall()
    return CrowdModel.from_rows(rows, histogram, sample)
