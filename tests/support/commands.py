"""Run the product's commands as a user would, and compare what they leave behind."""

import hashlib
import io
import os
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from coimpact_py.answers.export import public_relations
from coimpact_py.cli.main import main
from coimpact_py.progress import SILENT
from coimpact_py.warehouse.update import Update
from tests.support.forked import forked, plain_dbt

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
COIMPACT = [sys.executable, "-m", "coimpact_py"]
RESULTS = [name for name in public_relations() if name not in ("builds", "loads")]


def coimpact(*arguments, db=None, expect=0, cwd=".", **process):
    """The command, in this process unless options for one of its own are given."""
    arguments = [*map(str, arguments), *(["--db", str(db)] if db else [])]
    if process:
        done = subprocess.run(
            [*COIMPACT, *arguments], capture_output=True, text=True, check=False, cwd=cwd, **process
        )
    else:
        with chdir(cwd):
            done = _in_this_process(arguments)
    assert done.returncode == expect, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def with_quick_dbt(*folders):
    """The environment for a process of its own, with more folders on Python's path."""
    path = os.pathsep.join(map(str, [*folders, ROOT / "tests/support/startup"]))
    return os.environ | {"PYTHONPATH": path}


def _in_this_process(arguments):
    status = 0
    with (
        patch.object(sys, "argv", ["coimpact", *arguments]),
        redirect_stdout(io.StringIO()) as output,
        redirect_stderr(io.StringIO()) as errors,
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
        if isinstance(status, str):  # Python prints such a status as it leaves.
            print(status, file=errors)
            status = 1
    return subprocess.CompletedProcess(arguments, status, output.getvalue(), errors.getvalue())


def dbt(
    warehouse,
    *arguments,
    expect=0,
    project="dbt_project",
    profiles=".",
    name="coimpact.duckdb",
    **environment,
):
    """Plain dbt from the checkout. Its working files go beside the warehouse."""
    target = warehouse.path.with_suffix(".dbt")
    target.mkdir(exist_ok=True)
    # Parsing is most of a short command, and dbt reuses a parse under the same name and vars.
    (target / name).unlink(missing_ok=True)
    (target / name).hardlink_to(warehouse.path)
    variables = arguments[arguments.index("--vars") + 1] if "--vars" in arguments else None
    key = repr((name, profiles, variables, environment.get("COIMPACT_UNIT_TESTS"))).encode()
    cached = Path(os.environ["XDG_CACHE_HOME"]) / f"{hashlib.sha256(key).hexdigest()}.msgpack"
    _copy(cached, target / "partial_parse.msgpack")
    folders = "--project-dir", ROOT / project, "--profiles-dir", ROOT / profiles
    work = partial(plain_dbt, target, [str(a) for a in (*arguments, *folders)])
    environment |= {"COIMPACT_DB": name, "DBT_LOG_LEVEL_FILE": "none"}
    environment.setdefault("DBT_WRITE_JSON", "false")
    environment |= {"DBT_TARGET_PATH": str(target), "DBT_LOG_PATH": str(target)}
    with forked(work, os.environ | environment) as process:
        output, status = process.stdout.read(), process.wait()
    assert not list(target.glob("*.wal"))
    assert status in (expect if isinstance(expect, tuple) else [expect]), output[-4000:]
    if project == "dbt_project":  # An edited copy starts from this parse, and leaves it alone.
        _copy(target / "partial_parse.msgpack", cached)
    return output


def build_only(warehouse, *models, full_refresh=False, **settings):
    """These models and what they read, which takes about half as long as a whole build."""
    if settings:
        Update(changes=settings).apply(warehouse.path, SILENT)
    selected = (f"+{name.removeprefix('internal.')}" for name in models)
    dbt(warehouse, "run", *["--full-refresh"] * full_refresh, "--select", *selected)


def _copy(source, target):
    if source.exists():
        target.parent.mkdir(exist_ok=True)
        shutil.copy(source, target.with_suffix(f".{os.getpid()}")).replace(target)


def words(text):
    """Text without its line wrapping."""
    return " ".join(text.split())


def finding(warehouse, question):
    return next(found for found in warehouse.findings() if question in found.question)


def assert_same_tables(first, second, names=RESULTS):
    with first.connect() as one, second.connect() as other:
        for name in names:
            _assert_same_table(one, other, name)


def assert_same_columns(older, newer, name):
    """Those that the older warehouse has."""
    with older.connect() as one, newer.connect() as other:
        columns = ", ".join(f'"{row[0]}"' for row in one.execute(f"describe {name}").fetchall())
        _assert_same_table(one, other, f"(select {columns} from {name})")


def _assert_same_table(one, other, name):
    # Sorted on rounded numbers, since sums taken in another order differ in the last digit.
    order = ", ".join(
        f'"{column}"::float' if kind == "DOUBLE" else f'"{column}"'
        for column, kind, *_ in one.execute(f"describe {name}").fetchall()
    )
    tables = [con.execute(f"from {name} order by {order}").df() for con in (one, other)]
    # An optimiser finds a peak only to the square root of that last digit.
    tolerance = 1e-5 if name in _FITTED else 1e-9
    # pandas compares cell by cell, so it gets only the columns that a quick look cannot pass.
    assert tables[0].dtypes.to_dict() == tables[1].dtypes.to_dict(), name
    assert len(tables[0]) == len(tables[1]), name
    unequal = [c for c in tables[0] if not _is_equal(tables[0][c], tables[1][c], tolerance)]
    first, second = (table[unequal] for table in tables)
    pd.testing.assert_frame_equal(first, second, rtol=tolerance, atol=tolerance / 1000, obj=name)


def _is_equal(first, second, tolerance):
    if first.dtype == float:
        return np.allclose(first, second, tolerance / 2, tolerance / 2000, equal_nan=True)
    return first.equals(second)


_FITTED = {"ansatz_fits", "curve_fits", "impact_law"}
