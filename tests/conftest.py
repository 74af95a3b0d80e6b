"""Warehouses are built once and shared, also between workers, since each dbt start costs seconds.

Tests must not write to them: `copy_of` gives a private one.
"""

import os
import shutil
from functools import partial
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

from coimpact_py import Warehouse
from coimpact_py.building import dbt_runner
from coimpact_py.reading import pipeline
from coimpact_py.store import connection
from coimpact_py.synthetic.files import write_market
from tests.support import desk, forked, reviewed, stocks, world
from tests.support.commands import coimpact
from tests.support.markets import FOR_THE_STUDY, ON_TWO_THREADS, PLANTED, QUARTER, drop_prices
from tests.support.shared import Shared

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
dbt_runner._new_process = forked.dbt_process_fork
# The workers fill the cores already, so DuckDB gets one thread unless a test's settings give more.
os.sched_getaffinity = lambda _: {0}
connection.OPTIONS["threads"] = pipeline._OFFLINE["threads"] = 1


def pytest_terminal_summary(terminalreporter, config):
    """Lists the skipped tests for `make test-skipped`."""
    skipped = (f"{report.nodeid}\n" for report in terminalreporter.stats.get("skipped", []))
    (config.cache.mkdir("coimpact") / "skipped").write_text("".join(skipped), "utf-8")


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    base = tmp_path_factory.getbasetemp()
    folder = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = Path(os.environ.get("COIMPACT_TEST_WAREHOUSES", folder))
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    return folder


@pytest.fixture(autouse=True)
def _own_environment(shared_folder, monkeypatch):
    monkeypatch.delenv("COIMPACT_DB", raising=False)


@pytest.fixture(scope="session")
def once(shared_folder):
    def build(name, make):
        folder = shared_folder / name
        warehouse = Warehouse(folder / "coimpact.duckdb")
        with FileLock(shared_folder / f"{name}.lock"):
            if not (folder / "done").exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                make(warehouse, folder / "in")
                (folder / "done").touch()
        return Shared(warehouse.path)

    return build


@pytest.fixture(scope="session")
def real_data():
    if "COIMPACT_REAL_DATA" not in os.environ:
        pytest.skip("COIMPACT_REAL_DATA does not name a folder of real files")
    return Path(os.environ["COIMPACT_REAL_DATA"])


@pytest.fixture(scope="session")
def planted_market(once):
    def build(name):
        def make(warehouse, folder):
            write_market(PLANTED[name], folder)
            if name in FOR_THE_STUDY:
                drop_prices(folder)
            if name in ON_TWO_THREADS:
                warehouse.run(folder, {"threads": 2})
            # After a build this only resets the setting, which copies would otherwise inherit.
            warehouse.run(folder, {"threads": "default"})

        return once(name, make)

    return build


@pytest.fixture(scope="session")
def market(planted_market):
    return planted_market("square_root")


@pytest.fixture(scope="session")
def priced(planted_market):
    return planted_market("priced")


@pytest.fixture(scope="session")
def quarter(once):
    """The demo, with more stocks for fewer days."""

    def make(warehouse, folder):
        sizes = f"--symbols={QUARTER.n_symbols}", f"--days={QUARTER.n_days}"
        folder.with_name("printed").write_text(coimpact("demo", *sizes, db=warehouse.path).stdout)
        folder.symlink_to("coimpact-inputs")

    return once("quarter", make)


@pytest.fixture(scope="session")
def reviewed_quarter(once, quarter):
    return once("reviewed_quarter", partial(reviewed.build, quarter))


@pytest.fixture(scope="session")
def nse(once, real_data):
    return once("nse", lambda warehouse, _: warehouse.run(real_data / "nse"))


@pytest.fixture
def named(request, planted_market):
    return lambda name: request.getfixturevalue(name) if name == "nse" else planted_market(name)


@pytest.fixture(scope="session")
def small_desk(once):
    return once("desk", desk.build)


@pytest.fixture(scope="session")
def desks(once):
    return once("world", world.build)


@pytest.fixture(scope="session")
def bars_only(once):
    return once("bars_only", stocks.build)


@pytest.fixture(scope="session")
def one_row(once):
    def make(warehouse, folder):
        desk.write(folder / "metaorders/a.csv", "date,symbol,side,quantity", "2024-01-02,A,B,10")
        desk.write(folder / "bars/a.csv", desk.BAR_HEADER, desk.bar("2024-01-02", "A"))
        warehouse.run(folder)

    return once("one_row", make)


@pytest.fixture(scope="session")
def second_row(once, one_row):
    """After a scheduler's run that brings an order with a price and no bar."""

    def make(warehouse, folder):
        shutil.copy(one_row.path, warehouse.path)
        order = "date,symbol,side,quantity,price", "2024-01-02,LOST,S,1,9"
        desk.write(folder / "metaorders/b.csv", *order)
        done = coimpact("run", folder, "--json", "--fail-on", "pence_or_pounds", db=warehouse.path)
        folder.with_name("printed").write_text(done.stdout)

    return once("second_row", make)


@pytest.fixture
def copy_of(tmp_path):
    def copy(warehouse, name="copy.duckdb"):
        return Warehouse(shutil.copy(warehouse.path, tmp_path / name))

    return copy
