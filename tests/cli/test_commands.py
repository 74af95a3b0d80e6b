import json
import os
import re
import resource
import signal
import subprocess
import sys

import duckdb
import pytest

from coimpact_py.answers.health import WARNING_CODES
from coimpact_py.bundle import DBT_PROJECT
from coimpact_py.errors import InputError
from coimpact_py.settings import SETTINGS, with_changes
from tests.support import desk
from tests.support.commands import ROOT, coimpact, words


def test_status_tells_the_findings_and_that_they_are_synthetic(market):
    text = words(coimpact("status", db=market.path).stdout)
    assert "holds synthetic data" in text
    assert "The data favours net flow over added impacts." in text
    assert "The data agrees with it: δ = " in text
    state = json.loads(coimpact("status", "--json", db=market.path).stdout)
    assert (state["build_due"], state["settings"]["n_bins"]) == (False, "30")
    assert sum(step["n_excluded"] for step in state["funnel"]) == len(
        market.query("from excluded_metaorders")
    )


def test_the_findings_follow_the_planted_law(planted_market):
    assert "favours added impacts" in planted_market("additive").findings()[2].answer
    assert planted_market("steeper").findings()[1].answer.startswith("Not exactly")
    # At more noise, an unseen crowd would give the same curve, and the exponent is only reported.
    unsure = planted_market("episodes").findings()[1]
    assert (unsure.is_conclusive, "A plain power gives δ = 0." in unsure.detail) == (False, True)


def test_the_findings_give_each_exclusion_in_words(nse):
    detail = nse.findings()[0].detail
    assert "2,157 had no bar, 329 had an unusable bar, 123 exceeded the day's volume" in detail
    assert "19,292 for end time" in detail


def test_a_precise_curve_near_the_square_root_follows_it(market, copy_of):
    warehouse = copy_of(market)
    with duckdb.connect(warehouse.path) as con:
        con.execute("""
            update impact_curves set mean_abs_phi = bin / 1000, clustered_standard_error = 1e-6,
                impact = if(bin between 5 and 20, 1.2, 1.3) * sqrt(bin / 1000)
                    * (select y_ratio from y_ratios where curve = 'all')""")
    assert "follow it from 0.5% to 2% of the day's volume" in warehouse.findings()[1].detail


def test_estimate(market, tmp_path):
    answer = json.loads(
        coimpact("estimate", "--phi", 0.01, "--n", 5, "--json", db=market.path).stdout
    )
    assert answer["impact"] == pytest.approx(answer["impact_alone"] + answer["impact_crowding"])
    assert answer["impact"] == pytest.approx(market.estimate(phi=0.01, n=5).impact[0])
    order = ("--symbol", "SYN00001", "--side", "sell", "--quantity", 9000)
    text = words(coimpact("estimate", *order, db=market.path).stdout)
    assert "Expected cost" in text and "move" not in text
    assert not [key for key in answer if key.startswith("cost")]
    text = words(coimpact("estimate", *order, "--move", db=market.path).stdout)
    assert all(part in text for part in ("basis points", "square root", "not execution shortfall"))
    orders = desk.write(tmp_path / "o.csv", "order_id,phi", "=cmd,0.01", "b,-0.01")
    lines = coimpact("estimate", "--orders", orders, db=market.path).stdout.splitlines()
    assert [line.split(",")[0] for line in lines] == ["order_id", "'=cmd", "b"]


def test_query_formats(small_desk, tmp_path):
    sql = "select investor, -1 as n, date '2024-01-02' as day from metaorders"
    sql += " where investor like '=%' limit 1"
    assert (
        coimpact("query", sql, "--csv", db=small_desk.path).stdout
        == "investor,n,day\n'=1+1,-1,2024-01-02\n"
    )
    path = desk.write(tmp_path / "q.sql", sql)
    answer = json.loads(coimpact("query", path, "--format", "json", db=small_desk.path).stdout)
    assert answer == [{"investor": "=1+1", "n": -1, "day": "2024-01-02"}]


def test_a_dry_run_shows_the_reading_and_stores_nothing(tmp_path):
    path = desk.write(tmp_path / "a.csv", "Date,Ticker,Direction,Shares", "03/04/2024,abc,2,5")
    options = ("--option", "date_order=dmy", "--option", "sides={buy: [1], sell: [2]}")
    text = words(coimpact("load", "metaorders", path, "--dry-run", *options, cwd=tmp_path).stdout)
    assert all(
        part in text
        for part in ("Layout: generic", "quantity from column 'Shares'", "2024-04-03 ABC -1 5")
    )
    assert list(tmp_path.iterdir()) == [path]


def test_a_load_makes_a_build_due(one_row, copy_of, tmp_path, monkeypatch):
    monkeypatch.setenv("COIMPACT_DB", str(copy_of(one_row).path))
    done = coimpact(
        "load",
        "metaorders",
        desk.write(tmp_path / "b.csv", desk.ORDER_HEADER, "2024-01-02,A,S,1,X"),
    )
    assert "1 loaded" in words(done.stdout)
    assert "Loading metaorders" in done.stderr
    assert "A build is due" in words(coimpact("status").stdout)
    assert "Withdrew load 3" in coimpact("unload", 3).stdout
    assert "up to date" in words(coimpact("status").stdout)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["run", "nowhere"], 1, "is not a folder"),
        (["load", "bars", "nowhere.csv"], 1, "no file or folder"),
        (["build", "--set", "n_bins=many"], 1, "n_bins cannot be 'many'"),
        (["build", "--set", "timezone={{ 1 }}'"], 1, "time zone name"),
        (["query", "select nothing from metaorders"], 1, "The query failed"),
        (["query", "drop table metaorders"], 1, "only read"),
        (["query", "select gaussian_impact(5, 1, 1, 0, 1)"], 1, "phi must be"),
        (["demo"], 1, "holds other data"),
        (["load", "trades", "x"], 2, "choose from"),
        (["build", "--set", "n_bins"], 2, "NAME=VALUE"),
        (["estimate"], 2, "give --phi"),
    ],
)
def test_a_mistake_gets_its_message_and_status(one_row, copy_of, arguments, status, message):
    assert message in words(coimpact(*arguments, db=copy_of(one_row).path, expect=status).stderr)


def test_a_scheduler_gets_json_and_can_refuse_a_warning(one_row, second_row, copy_of):
    warehouse, folder = copy_of(one_row), second_row.path.parent
    before, command = warehouse.path.read_bytes(), ("run", folder / "in", "--json", "--fail-on")
    refused = json.loads(
        coimpact(*command, "symbol_without_bars", db=warehouse.path, expect=1).stdout
    )
    assert (refused["published"], "LOST" in refused["error"]) == (False, True)
    assert warehouse.path.read_bytes() == before
    done = json.loads((folder / "printed").read_text())
    assert (done["published"], done["rows_loaded"], done["rows_replaced"]) == (True, 1, 0)
    assert [warning["code"] for warning in done["warnings"]] == ["symbol_without_bars"]
    assert "no warning 'typo'" in coimpact(*command, "typo", db=warehouse.path, expect=1).stderr


def test_every_warning_can_be_failed_on_and_is_documented():
    sql = "".join(path.read_text("utf-8") for path in DBT_PROJECT.glob("models/**/*warnings.sql"))
    opening = re.findall(r"(?:select|\()\s+(?:if\(\S+, )?'(\w+_\w+)',(?: '(\w+_\w+)')?", sql)
    (rules,) = DBT_PROJECT.glob("models/**/int_rules.sql")
    opening += [re.findall(r"\(\s+'(\w+)',", rules.read_text("utf-8"))]
    assert {code for codes in opening for code in codes if code} == set(WARNING_CODES)
    manual = "".join((ROOT / f"docs/{page}.md").read_text("utf-8") for page in ("inputs", "book"))
    assert [code for code in WARNING_CODES if f"`{code}`" not in manual] == []


def test_a_missing_warehouse_is_not_created_by_reading(tmp_path):
    assert "no warehouse" in coimpact("status", cwd=tmp_path, expect=1).stderr
    assert list(tmp_path.iterdir()) == []


def test_help_imports_no_large_library():
    code = "import sys, coimpact_py.cli.main; print({'numpy', 'duckdb', 'dbt'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    "command", [["status"], ["estimate", "--symbol=SYN00001", "--side=buy", "--quantity=100"]]
)
def test_a_question_imports_neither_the_readers_nor_their_libraries(market, command):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    log = coimpact(*command, db=market.path, env=environment).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"pandas", "pyarrow", "scipy.special", "coimpact_py.reading.pipeline"}


def test_settings_are_checked_alone_and_together():
    assert all(setting.parse(setting.default) == setting.default for setting in SETTINGS.values())
    changed = with_changes(
        {}, {"max_participation": None, "n_buckets": [1, 3], "latest_end_time": "9:05"}
    )
    assert [changed[n] for n in ("max_participation", "n_buckets", "latest_end_time")] == [
        "off",
        "1,3",
        "09:05:00",
    ]
    for changes in ({"fit_min_phi": 0.5}, {"alpha_step": 1}, {"n_buckets": "2,5"}, {"seed": "nan"}):
        with pytest.raises(InputError, match=next(iter(changes))):
            with_changes({}, changes)


def test_a_full_disk_leaves_the_last_good_output(one_row, tmp_path):
    def with_little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    for command in ("report", "dashboard"):
        (output := tmp_path / "last").write_text("good")
        arguments = [
            sys.executable,
            "-m",
            "coimpact_py",
            command,
            "-o",
            output,
            "--db",
            one_row.path,
        ]
        result = subprocess.run(
            arguments, preexec_fn=with_little_room, capture_output=True, text=True
        )
        assert (result.returncode, "File too large" in words(result.stderr)) == (1, True)
        assert (output.read_text(), list(tmp_path.iterdir())) == ("good", [output])
