"""The package as a user installs it, away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from coimpact_py import Warehouse
from tests.support.commands import BIN, ROOT, with_quick_dbt, words
from tests.support.desk import BAR_HEADER, ORDER_HEADER, bar, write


def wheel(tmp_path):
    # By way of the source distribution, which therefore has to be whole too.
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", ROOT]
    subprocess.run(build, check=True, capture_output=True)
    return str(next((tmp_path / "dist").glob("*.whl")))


def git_url(tmp_path):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.fixture(scope="module")
def site(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    target = ["--target", folder / "site packages", request.param(folder)]
    subprocess.run([*install, *target], check=True, capture_output=True)
    return folder / "site packages"


def run(environment, folder, *command, expect=0):
    done = subprocess.run(
        command, cwd=folder, env=environment, text=True, capture_output=True, check=False
    )
    assert done.returncode == expect, done.stdout[-3000:] + done.stderr
    return done.stdout + done.stderr


DESK = (
    *("-exceptions.csv", "-inputs", "-order.html", "-pack.html", "-plan.html", ".duckdb", ".html"),
)
STUDY = "-study-inputs", "-study.duckdb", "-study.html"


@pytest.mark.parametrize(("site", "endings"), [(wheel, DESK), (git_url, STUDY)], indirect=["site"])
def test_the_demo_leaves_only_what_it_names(site, endings, tmp_path):
    folder, command = tmp_path / "my folder", site / "bin/coimpact"
    folder.mkdir()
    installed = os.environ | {"PYTHONPATH": str(site)}

    def snapshot():
        return {path: path.stat().st_mtime_ns for path in site.rglob("*")}

    before = snapshot()
    where = "from coimpact_py.bundle import ROOT; print(ROOT)"
    assert str(site) in run(installed, folder, sys.executable, "-c", where)
    size = (
        ["--symbols=3", "--days=30"]
        if endings == DESK
        else ["--study", "--symbols=30", "--days=40"]
    )
    output = run(installed, folder, command, "demo", *size)
    if endings == DESK:
        assert len(output.splitlines()) < 50
        assert "(95%: " in (folder / "coimpact-plan.html").read_text("utf-8")
    else:
        assert "Does the square root hold?" in output
        query = command, "query", "missing_bars", "--db", "coimpact-study.duckdb"
        assert "XNONE" in run(installed, folder, *query)
    assert "Planted Found" in words(output)
    assert "synthetic data" in words(output)
    left = sorted(folder.iterdir())
    assert [path.name for path in left] == [f"coimpact{ending}" for ending in endings]
    assert all(str(path) in output for path in left)
    assert snapshot() == before


@pytest.mark.parametrize("site", [wheel], indirect=True)
def test_a_users_own_models_are_built_with_each_months_run(site, tmp_path):
    command, warehouse = site / "bin/coimpact", Warehouse(tmp_path / "coimpact.duckdb")
    installed = with_quick_dbt(site)

    def deliver(day):
        write(
            tmp_path / f"in/metaorders/{day}.csv", ORDER_HEADER, f"{day},A,B,50,X", f"{day},A,S,1,Y"
        )
        write(tmp_path / f"in/bars/{day}.csv", BAR_HEADER, bar(day, "A"))

    run(installed, tmp_path, command, "init", "ours")
    write(
        tmp_path / "ours/models/buyers.sql",
        "{{ config(post_hook=after_commit(",
        """    "create or replace table hooked as from {{ this }}")) }}""",
        "select * from {{ ref('metaorders') }} where phi > {{ var('large_order_fraction') }}",
    )
    write(
        tmp_path / "ours/models/seen.sql",
        "{{ config(materialized='view') }} select * from {{ ref('buyers') }}",
    )
    deliver("2024-01-02")
    run(installed, tmp_path, command, "run", "in", "--project", "ours")
    deliver("2024-02-01")
    run(installed, tmp_path, command, "run", "in")
    renamed = Warehouse(shutil.copy(warehouse.path, tmp_path / "renamed.duckdb"))
    assert [len(renamed.query(f"from {name}")) for name in ("hooked", "seen")] == [2, 2]

    plain = (BIN / "dbt", "run", "--select", "buyers", "--vars")
    run(installed, tmp_path / "ours", *plain, "{large_order_fraction: 0.5}")
    assert warehouse.query("from hooked").empty
    write(tmp_path / "ours/tests/never.sql", "select * from {{ ref('stock_days') }}")
    assert warehouse.status()["build_due"]
    assert "as it was" in words(run(installed, tmp_path, command, "run", "in", expect=1))
