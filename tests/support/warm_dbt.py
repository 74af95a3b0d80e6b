"""Imported by the process that dbt's forks come from. What it works out, they inherit."""

import gc
import os
from pathlib import Path

from dbt.cli.main import dbtRunner
from filelock import FileLock

import tests.support.startup.quick_dbt  # noqa: F401
from coimpact_py import bundle
from coimpact_py.exchanges import calendar_of

_TARGET = Path(os.environ["XDG_CACHE_HOME"]) / "warm"
_LIST = (
    *("list", "--project-dir", bundle.DBT_PROJECT, "--profiles-dir", bundle.ROOT),
    *("--target-path", _TARGET, "--log-path", _TARGET, "--no-write-json"),
    *("--log-level", "none", "--log-level-file", "none"),
    "--no-static-parser",  # Its threads would not survive a fork.
)

gc.disable()
with FileLock(_TARGET.with_suffix(".lock")):
    # dbt makes its readers of a saved parse only when it first meets one.
    for _ in range(1 if _TARGET.exists() else 2):
        assert dbtRunner().invoke(list(map(str, _LIST))).success
calendar_of("XNYS")
gc.collect()
