"""The stored calibration as the library's model of the crowd."""

from coimpact_py.costs.crowd_model import CrowdModel
from coimpact_py.store.relations import Relation, rows_of


def crowd_model(calibration: Relation, sizes: Relation, sample: str = "all") -> CrowdModel:
    rows = rows_of(calibration.order("n_metaorders"))
    histogram = sizes.order("pool, size_bin").select("pool, mean_size, n_orders").fetchall()
    return CrowdModel.from_rows(rows, histogram, sample)
