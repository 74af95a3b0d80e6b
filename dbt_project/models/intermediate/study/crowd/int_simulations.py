"""One row per distribution of sizes, N and φ: the paper's simulation."""

from typing import Any

from coimpact_py.building.steps.crowds import simulations


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="coimpact_table")
    return simulations(
        dbt.ref("calibration"),
        dbt.ref("crowd_sizes"),
        dbt.ref("impact_law"),
        dbt.source("ledger", "settings"),
    )
