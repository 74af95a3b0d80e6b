"""dbt orders a build by ref() alone, so a table named in any other way may not be there yet."""

import json
import re
from functools import cache

from tests.support.commands import dbt

NAMED_TABLE = re.compile(r"\b(?:internal|main)\.(\w+)")


def tables_named(model):
    meta = model["config"]["meta"]
    named = set(NAMED_TABLE.findall(f"{model['compiled_code']} {meta}"))
    if model["config"]["materialized"] == "incremental_by_month":
        named |= {"int_months", meta.get("also_reads")}
    return named


def test_a_model_names_only_tables_that_are_built_before_it(one_row, copy_of):
    warehouse = copy_of(one_row)
    dbt(warehouse, "compile", "--select", "resource_type:model")
    manifest = json.loads((warehouse.path.with_suffix(".dbt") / "manifest.json").read_bytes())
    models = {n["name"]: n for n in manifest["nodes"].values() if n["resource_type"] == "model"}

    @cache
    def ancestors(name):
        parents = {reference["name"] for reference in models[name]["refs"]}
        return parents.union(*map(ancestors, parents))

    reads = {(name, table) for name, model in models.items() for table in tables_named(model)}
    assert ("int_law_sums", "impact_law") in reads
    too_early = {(name, t) for name, t in reads if t in models and t not in ancestors(name)}
    assert not too_early
