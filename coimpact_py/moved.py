"""Released modules that have moved. Each still imports, and gives the very same objects."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PACKAGE = "coimpact_py"
# A module's released name, and its homes now. One that was split has several.
MOVED = {
    "cli.asking": "cli.questions cli.estimating",
    "cli.synthetic": "cli.markets cli.demonstration",
    "reading.batch": "reading.values.batch",
    "reading.cast": "reading.values.cast",
    "reading.delimited": "reading.formats.delimited",
    "reading.encoding": "reading.formats.encoding",
    "reading.fix": "reading.formats.fix",
    "reading.json_rows": "reading.formats.json_rows",
    "reading.layout": "reading.layouts.layout",
    "reading.limits": "limits",
    "reading.mapping": "reading.layouts.mapping reading.layouts.header",
    "reading.moments": "reading.values.moments",
    "reading.numbers": "reading.values.numbers",
    "reading.parquet": "reading.formats.parquet",
    "reading.review": "reading.verdict.review",
    "reading.rules": "reading.values.rules",
    "reading.sides": "reading.values.sides",
    "reading.table": "reading.formats.table",
    "reading.unpack": "reading.formats.unpack",
    "reading.workbook": "reading.formats.workbook",
    "reading.yfinance": "reading.formats.yfinance",
    "warehouse.compact": "store.compact",
    "warehouse.connection": "store.connection",
    "warehouse.dbt_process": "building.dbt_process",
    "warehouse.dbt_runner": "building.dbt_runner",
    "warehouse.engine": "store.engine",
    "warehouse.export": "answers.export",
    "warehouse.findings": "answers.findings answers.findings.finding answers.health",
    "warehouse.frames": "loading.frames",
    "warehouse.ledger": "loading.ledger",
    "warehouse.loading": "loading.loader",
    "warehouse.planned_orders": "answers.planned_orders",
    "warehouse.plugin": "building.plugin",
    "warehouse.preview": "loading.preview reading.pipeline",
    "warehouse.pricing": "answers.pricing",
    "warehouse.publish": "store.publish",
    "warehouse.queries": "answers.queries",
    "warehouse.requests": "loading.requests reading.request",
    "warehouse.schema": "store.schema",
    "warehouse.status": "answers.status",
    "warehouse.steps": "building.steps",
    "warehouse.steps.ansatz": "building.steps.ansatz",
    "warehouse.steps.crowds": "building.steps.crowds",
    "warehouse.steps.curves": "building.steps.curves",
    "warehouse.steps.tables": "store.relations",
    "warehouse.udfs": "store.udfs",
}


class _MovedModules:
    """A finder and its loader. Their base classes would be slow to import, and add nothing."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: Any = None
    ) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        is_moved = package == _PACKAGE and inner in MOVED
        return ModuleSpec(name, self) if is_moved else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Python's own empty module will do."""

    def exec_module(self, module: ModuleType) -> None:
        names = MOVED[module.__name__.partition(".")[2]].split()
        homes = [import_module(f"{_PACKAGE}.{name}") for name in names]
        if len(homes) == 1:  # The module itself, so that patching it by either name works.
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


def keep_importable() -> None:
    # First in line, or a moved package's modules would be loaded twice, once under each name.
    sys.meta_path.insert(0, _MovedModules())
