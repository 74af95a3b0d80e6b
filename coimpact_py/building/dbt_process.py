"""dbt's command line, in a process that ends when the coimpact that started it does.

It starts early, and imports while the warehouse is copied and files load. Each line of its standard
input is a list: a folder to work in, then dbt's arguments. A parse may come before the one build.
It reports in lines of JSON, each with a `detail` of its progress or a `failure`.
"""

import gc
import json
import os
import sys
import threading
from importlib import import_module
from queue import SimpleQueue
from typing import Any

WANTED_LATER = (
    "dbt.adapters.duckdb.impl",
    "coimpact_py.building.plugin",
    "pandas",
    "exchange_calendars",
    "coimpact_py.building.steps.study.ansatz",
    "coimpact_py.building.steps.study.crowds",
    "coimpact_py.building.steps.study.curves",
    "coimpact_py.building.steps.costs.names",
)


def _report(event: Any) -> None:
    """dbt's own log would format thousands of events that it then does not show."""
    data = event.data
    match event.info.name:
        case "LogStartLine":
            verb = "Testing" if data.node_info.resource_type == "test" else "Building"
            line = {"detail": f"{verb} {data.node_info.node_name} ({data.index}/{data.total})"}
        case "LogModelResult" | "LogTestResult" as name:
            verb = "Tested" if name == "LogTestResult" else "Built"
            line = {"detail": f"{verb} {data.node_info.node_name} in {data.execution_time:.2f} s"}
        case "RunResultError" | "RunResultFailure" | "MainEncounteredError":
            line = {"failure": event.info.msg}
        case _:
            return
    print(f"{json.dumps(line)}\n", end="", flush=True)  # One write, as dbt's threads all report.


def _listen(orders: "SimpleQueue[list[str]]") -> None:
    with os.fdopen(0, "rb", buffering=0) as pipe:
        for line in pipe:  # Until the parent's end closes, however the parent died.
            orders.put(json.loads(line))
    os._exit(1)


def main() -> None:
    orders: SimpleQueue[list[str]] = SimpleQueue()
    threading.Thread(target=_listen, args=[orders], daemon=True).start()
    # dbt's imports make millions of lasting objects, which the collector need not keep visiting.
    gc.disable()
    from dbt.cli.main import dbtRunner

    for name in WANTED_LATER:
        import_module(name)
    gc.freeze()
    gc.set_threshold(2_000_000)
    gc.enable()
    is_build = False
    while not is_build:
        folder, command, *arguments = orders.get()
        os.chdir(folder)
        is_build = command == "build"  # It meets again whatever a parse fails on.
        result = dbtRunner(callbacks=[_report] * is_build).invoke([command, *arguments])
    gc.freeze()  # Or Python would visit them all once more as it leaves.
    sys.exit(0 if result.success else str(result.exception or "dbt failed"))


if __name__ == "__main__":
    main()
