"""dbt's command line, in a process that ends when the coimpact that started it does.

It starts early, imports while the warehouse is copied and files load, and then takes a folder to
work in and its arguments, as one list, from its standard input.
"""

import gc
import json
import os
import threading
from importlib import import_module
from queue import SimpleQueue

_WANTED_LATER = (
    "dbt.adapters.duckdb.impl",
    "coimpact_py.building.plugin",
    "pandas",
    "coimpact_py.building.steps.ansatz",
    "coimpact_py.building.steps.crowds",
    "coimpact_py.building.steps.curves",
)


def _listen(orders: "SimpleQueue[list[str]]") -> None:
    with os.fdopen(0, "rb", buffering=0) as pipe:
        if line := pipe.readline():
            orders.put(json.loads(line))
            pipe.read(1)  # Returns once the parent's end closes, however the parent died.
    os._exit(1)


if __name__ == "__main__":
    orders: "SimpleQueue[list[str]]" = SimpleQueue()
    threading.Thread(target=_listen, args=[orders], daemon=True).start()
    # dbt's imports make millions of lasting objects, which the collector need not keep visiting.
    gc.disable()
    from dbt.cli.main import cli

    for name in _WANTED_LATER:
        import_module(name)
    gc.freeze()
    gc.set_threshold(2_000_000)
    gc.enable()
    folder, *arguments = orders.get()
    os.chdir(folder)
    try:
        cli(arguments)
    finally:
        gc.freeze()  # Or Python would visit them all once more as it leaves.
