"""The dashboard in a real Superset and a real browser. Usage: make dashboard-test

It imports the dashboard, checks every chart and two filters, publishes a new month under the
running server, and checks again. The screenshot goes to the manual.
"""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen

import pandas as pd
from playwright.sync_api import expect, sync_playwright

from coimpact_py import Warehouse
from coimpact_py.report.superset import CHARTS
from coimpact_py.synthetic.desk import Desk
from coimpact_py.synthetic.desk_files import write_desk
from tests.support.browser import QUIET
from tests.support.commands import ROOT, coimpact

MONTHLY, FILTERED = "Cost by month, basis points", "Fills against arrival, basis points"


@contextmanager
def serving(superset, folder, password):
    settings = {
        "SECRET_KEY": secrets.token_hex(32),
        "SQLALCHEMY_DATABASE_URI": f"sqlite:///{folder}/superset.db",
        "PREVENT_UNSAFE_DB_CONNECTIONS": False,
    }
    config = folder / "superset_config.py"
    config.write_text("".join(f"{name} = {value!r}\n" for name, value in settings.items()))
    os.environ.update(SUPERSET_CONFIG_PATH=str(config), SUPERSET_HOME=str(folder))
    admin = ["--username=admin", "--firstname=a", "--lastname=a", "--email=a@example.com"]
    for step in (
        ["db", "upgrade"],
        ["init"],
        ["fab", "create-admin", *admin, "--password", password],
    ):
        subprocess.run([superset, *step], check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [superset, "run", "--host=127.0.0.1", f"--port={port}", "--with-threads"]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, stdout=log, stderr=log) as server,
    ):
        try:
            for _ in range(120):
                with suppress(OSError), urlopen(f"http://127.0.0.1:{port}/health"):
                    break
                time.sleep(1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def rows_after(page, action, titles):
    """Each chart's rows, as the browser receives them."""
    responses = []
    page.on("response", lambda r: "/api/v1/chart/data" in r.url and responses.append(r))
    action()
    for _ in range(120):
        page.wait_for_timeout(500)
        found = {}
        for response in responses:
            chart = json.loads(response.request.post_data)["form_data"].get("slice_id")
            assert response.ok, response.text()
            if chart:
                header = f".dashboard-chart-id-{chart} .header-title"
                found[page.inner_text(header).strip()] = response.json()["result"][0]["data"]
        if found.keys() >= set(titles):
            return found
    raise AssertionError(f"no answer for {set(titles) - found.keys()}")


def every_chart(page, address, *may_be_empty):
    titles = [chart["title"] for chart in CHARTS]
    found = rows_after(page, lambda: page.goto(f"{address}/superset/dashboard/coimpact/"), titles)
    empty = {title for title in titles if not found[title]}
    assert empty <= set(may_be_empty), empty
    drawn = page.locator(".chart-slice:has(canvas, td)")
    expect(drawn).to_have_count(len(CHARTS) - len(empty), timeout=60_000)
    return found


def check_figures(found, warehouse):
    """The dashboard says what the report's first answer says."""
    total, *parts = found["Implementation shortfall, in its parts"]
    assert f"{total['bps']:.1f} basis points" in warehouse.answers()[0].answer
    assert {"trading", "commission", "fees"} <= {part["measure"] for part in parts}
    assert found["Venues, against like fills"][0]["venue"] == "DARK_2"
    assert len(found["Exceptions"]) == len(warehouse.query("from exceptions"))


def check_filters(page, warehouse):
    def choose():
        page.get_by_role("combobox", name="Broker").click()
        page.locator(".ant-select-dropdown [title=BROKER_A]").click()
        page.keyboard.press("Escape")
        page.get_by_role("button", name="Apply filters").click()

    shown = rows_after(page, choose, [FILTERED])[FILTERED]
    expected = warehouse.query("""
        select 1e4 * sum(money) / sum(value) as bps from daily_costs
        where (dimension, name, measure) = ('broker', 'BROKER_A', 'arrival')
            and trade_date < '2023-02-01'""")
    assert abs(shown[0]["USD"] - expected.bps[0]) < 1e-6, shown[0]

    def narrow():
        page.get_by_text("No filter", exact=True).first.click()
        # Its label covers the box, so the click is forced, and then waits for no animation.
        page.wait_for_timeout(2000)
        page.get_by_role("combobox", name="Range type").click(force=True)
        page.get_by_text("Advanced", exact=True).click()
        for box, day in enumerate(("2023-02-01", "2023-04-01")):
            page.locator(".ant-popover input.ant-input").nth(box).fill(day)
        page.wait_for_timeout(2000)
        page.locator(".ant-popover").get_by_role("button", name="Apply").click()
        page.get_by_role("button", name="Apply filters").click()

    assert len(rows_after(page, narrow, [MONTHLY])[MONTHLY]) == 2


def main(superset, folder):
    write_desk(Desk(), folder / "all")
    shutil.copytree(folder / "all", folder / "in")
    for name, column in {"orders": "arrival_time", "executions": "executed_at"}.items():
        path = folder / "in" / name / f"{name}.csv"
        rows = pd.read_csv(path)
        rows[rows[column] < "2023-12"].to_csv(path, index=False)
    warehouse, password = Warehouse(folder / "desk.duckdb"), secrets.token_hex(8)
    warehouse.run(folder / "in")
    with serving(superset, folder, password) as address, sync_playwright() as playwright:
        coimpact("dashboard", "-o", folder / "d.zip", "--superset", superset, db=warehouse.path)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1600, "height": 3400})
        page.goto(f"{address}/login/")
        page.fill("#username", "admin")
        page.fill("#password", password)
        page.keyboard.press("Enter")
        page.wait_for_url("**/welcome/")
        assert len(every_chart(page, address, "Exceptions")[MONTHLY]) == 11

        shutil.copytree(folder / "all", folder / "in", dirs_exist_ok=True)
        warehouse.run(folder / "in")
        found = every_chart(page, address)
        assert len(found[MONTHLY]) == 12
        check_figures(found, warehouse)
        page.wait_for_timeout(5000)  # The lines are drawn in with an animation.
        page.screenshot(path=ROOT / "docs/superset.png")
        check_filters(page, warehouse)
    print(f"All {len(CHARTS)} charts have data, the filters apply, and the new month shows.")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
