"""One row per N: the curves that the estimate_impact macro interpolates."""

from typing import Any

from coimpact_py.building.steps.crowds import lookup


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="coimpact_table")
    return lookup(dbt.ref("calibration"), dbt.ref("crowd_sizes"), dbt.ref("impact_law"))
