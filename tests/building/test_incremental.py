"""Month-by-month builds against full rebuilds."""

import os
import random
import shutil

import duckdb
import pytest

from coimpact_py import Warehouse
from coimpact_py.bundle import DBT_PROJECT
from coimpact_py.progress import SILENT
from coimpact_py.warehouse.update import Update
from tests.support.commands import assert_same_tables, build_only, dbt
from tests.support.desk import BAR_HEADER, JANUARY, bar, fix, write

# More seeds make a longer search: COIMPACT_SEEDS=20 pytest tests/building/test_incremental.py
SEEDS = range(int(os.environ.get("COIMPACT_SEEDS", "1")))
MONTHS = ["2024-01", "2024-02", "2024-03", "2024-04", "2024-05"]
SYMBOLS = ["A", "B", "C", "D"]
BY_MONTH = ["daily_bars", "metaorders", "excluded_metaorders", "stock_days", "filter_funnel"]
BY_MONTH += ["internal.int_order_checks", "internal.int_side_checks", "ansatz_grid"]
BY_MONTH += ["internal.int_benchmark_prices"]
BY_MONTH += ["internal.int_daily_moves", "execution_costs", "impact_curves", "move_breakdown"]
BY_MONTH += ["internal.int_cost_cells", "cost_summary", "internal.int_scorecard_sums"]
PARTIAL_COMMANDS = [
    ["build", "--exclude", "staging", "--vars", "{max_participation: 0.015, my_own: 1}"],
    ["build", "--select", "int_months+2"],
    ["run", "--empty", "--select", "+metaorders"],
    ["run", "--full-refresh", "--select", "int_bars", "int_stock_days"],
    ["run", "--select", "+int_months", "int_metaorders", "impact_curves"],
    ["run", "--select", "config.materialized:incremental_by_month"],
]


class Desk:
    """Makes one random change at a time, as a careless supplier would."""

    def __init__(self, folder, seed):
        self.folder, self.rng = folder, random.Random(seed)
        self.warehouse = Warehouse(folder / "w.duckdb")
        self.fills = []

    def day(self, month=None):
        return f"{month or self.rng.choice(MONTHS)}-{self.rng.choice(['01', '02', '15', '28'])}"

    def load(self, kind, name, *lines):
        options = {"when_in_doubt": self.rng.choice(["replace", "append"]), "trust": "calendar"}
        self.warehouse.load(kind, write(self.folder / kind / name, *lines), options=options)

    def parents(self):
        side, arrives = self.rng.choice("BS"), self.rng.choice(["2023-12-29", "2024-01-01"])
        header = "order_id,symbol,side,quantity,arrival_time,arrival_price,algo"
        self.load("orders", "a", header, f"O1,A,{side},99,{arrives} 09:00:00,100,{side}")

    def listing(self):
        exchange, alias = self.rng.choice(["XLON", "XTKS"]), self.rng.choice(["C", "D"])
        self.load("symbols", "a", "symbol,exchange,alias", f"B,{exchange},{alias}")

    def orders(self):
        pick = self.rng.choice
        months = self.rng.sample(MONTHS, pick([1, 2]))
        rows = [
            f"{self.day(pick(months))}T{pick(['02', '15'])}:00:00Z,{pick(SYMBOLS)},{pick('BS')},"
            f"{pick([10, 20, 400])},{pick('XY')}"
            for _ in range(60)
        ]
        self.load("metaorders", pick(["a", "b", "latest"]), "start,symbol,side,qty,investor", *rows)

    def bars(self, months=None):
        days = {self.day(m) for m in months or self.rng.sample(MONTHS, 1) for _ in range(9)}
        rows = [bar(d, s, self.rng.randint(98, 102)) for d in sorted(days) for s in SYMBOLS]
        self.load("bars", self.rng.choice("abc"), BAR_HEADER, *rows)

    def fills_and_volume(self):
        day, names = self.day(MONTHS[0]), [f"E{len(self.fills) + n}" for n in range(6)]
        times = (f"{day.replace('-', '')}-15:{n}0:00" for n in range(6))
        self.load(
            "executions",
            names[0],
            *(fix(n, t55="A", time=t) for n, t in zip(names, times, strict=True)),
        )
        self.load(
            "intraday",
            "tape",
            "time,symbol,volume",
            f"{day} 10:20:01,A,{self.rng.randint(300, 900)}",
        )
        self.fills += names

    def amendment(self):
        name, kind = self.rng.choice(self.fills), self.rng.choice("HG")
        self.load(
            "executions",
            f"X{name}",
            fix(f"X{name}", t150=kind, t19=name, t32=3, t55="A", time="20240528-15:00:00"),
        )

    def universe(self):
        as_of = self.rng.choice(["2023-12-31", self.day()])
        members = ["A", *self.rng.sample(SYMBOLS[1:], 2)]
        rows = [f"{symbol},{day}" for symbol in members for day in {as_of, "2023-12-01"}]
        self.load("universe", as_of, "symbol,as_of", *rows)

    def withdrawal(self):
        live = self.warehouse.query("from loads where status != 'withdrawn' and load_id > 1")
        self.warehouse.unload(int(self.rng.choice(sorted(live.load_id))))

    def setting(self):
        changes = [
            ("metaorder_level", "investor_net"),
            ("timezone", "UTC"),
            ("max_participation", "off"),
        ]
        Update(changes=dict([self.rng.choice(changes)])).apply(self.warehouse.path, SILENT)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_sequence_of_changes_equals_a_full_rebuild(tmp_path, copy_of, seed):
    desk = Desk(tmp_path, seed)
    desk.bars(MONTHS)
    for change in (desk.orders, desk.orders, desk.orders, desk.fills_and_volume):
        change()
    desk.warehouse.build({"timezone": "America/New_York", "session_hours": "off"})
    changes = [desk.orders, desk.withdrawal, desk.amendment] * 2
    changes += [desk.orders, desk.bars, desk.universe, desk.setting, desk.parents, desk.listing]
    desk.rng.shuffle(changes)
    commands = desk.rng.sample(PARTIAL_COMMANDS, len(PARTIAL_COMMANDS))
    while changes:
        for _ in range(2):
            changes.pop()()
            changes.pop()()
            # A data test may rightly fail on a half-built warehouse.
            dbt(desk.warehouse, *commands.pop(), expect=(0, 1))
            assert desk.warehouse.status()["build_due"]
            assert len(desk.warehouse.query("from daily_bars")) > 0
        rebuilt = copy_of(desk.warehouse, "rebuilt.duckdb")
        build_only(rebuilt, *BY_MONTH, full_refresh=True)
        desk.warehouse.build()
        assert not desk.warehouse.status()["build_due"]
        assert len(rebuilt.query("from metaorders")) > 0
        assert_same_tables(desk.warehouse, rebuilt, BY_MONTH)


def test_an_empty_run_keeps_the_rows_and_a_retry_finishes_a_failed_one(one_row, copy_of):
    warehouse = copy_of(one_row)
    dbt(warehouse, "run", "--empty")
    assert (len(warehouse.query("from metaorders")), warehouse.status()["build_due"]) == (1, False)
    with duckdb.connect(warehouse.path) as con:
        con.execute("alter table internal.int_decay rename to hidden")
    dbt(warehouse, "run", "--select", "impact_decay", expect=1, DBT_WRITE_JSON="true")
    assert warehouse.status()["build_due"]
    with duckdb.connect(warehouse.path) as con:
        con.execute("alter table internal.hidden rename to int_decay")
    dbt(warehouse, "retry")
    assert not warehouse.status()["build_due"]


def test_a_first_price_is_costed_even_if_the_study_excludes_its_order(one_row, copy_of, tmp_path):
    warehouse = copy_of(one_row)
    assert warehouse.query("from cost_summary").empty
    header = "date,symbol,side,quantity,price"
    warehouse.load("metaorders", write(tmp_path / "orders", header, "2024-02-01,A,B,900,101"))
    warehouse.load("bars", write(tmp_path / "bars", BAR_HEADER, bar("2024-02-01", "A")))
    build_only(warehouse, "excluded_metaorders", "cost_summary")
    assert list(warehouse.query("from excluded_metaorders").reason) == ["high_participation"]
    paid = warehouse.query("from cost_summary where dimension = 'all' and measure = 'open'")
    assert list(paid.bps) == [pytest.approx(100)]


def test_an_order_with_no_fill_is_costed_though_nothing_has_a_price(one_row, copy_of, tmp_path):
    warehouse = copy_of(one_row)
    header = "order_id,arrival_time,symbol,side,quantity,arrival_price"
    parent, bars = f"P1,{JANUARY[-1]} 10:00:00,A,B,10,100", (bar(day, "A") for day in JANUARY[1:])
    warehouse.load("orders", write(tmp_path / "orders", header, parent))
    warehouse.load("bars", write(tmp_path / "bars", BAR_HEADER, *bars))
    build_only(warehouse, "int_cost_observations")
    (order,) = warehouse.query("from internal.int_cost_observations").itertuples()
    assert (order.fill_rate, order.shortfall_bps) == (0, pytest.approx(100))


def test_a_model_edited_in_a_checkout_restates_and_is_not_taken_for_ours(
    one_row, copy_of, tmp_path
):
    warehouse, project = copy_of(one_row), shutil.copytree(DBT_PROJECT, tmp_path / "edited")
    model = project / "models/intermediate/book/orders/int_metaorders.sql"
    model.write_text(model.read_text().replace("merged.quantity,", "2 * merged.quantity quantity,"))
    dbt(warehouse, "run", "--select", "int_metaorders", project=project)
    assert warehouse.query("from metaorders").phi[0] == 0.02
    assert warehouse.status()["build_due"]
    warehouse.build()
    assert warehouse.query("from metaorders").phi[0] == 0.01


def stamps(warehouse):
    table = warehouse.query("from internal.built_months where model = 'int_metaorders'")
    return dict(zip(table.month.dt.strftime("%Y-%m"), table.stamp, strict=True))


def test_a_late_month_builds_alone_and_gives_the_whole_history_exactly(planted_market, tmp_path):
    whole = planted_market("additive")
    files = whole.query("from loads order by load_id")
    monthly = Warehouse(tmp_path / "monthly.duckdb")
    # Loaded in the same order, so that the ids agree; one month's bars are then held back.
    for kind in files.kind.unique():
        monthly.load(kind, list(files.path[files.kind == kind]))
    late = files[(files.kind == "bars") & files.path.str.endswith("2022-03.csv")]
    monthly.unload(int(late.load_id.iloc[0]))
    monthly.build()
    before = stamps(monthly)
    monthly.load("bars", list(late.path))
    # A partial run must not let the models below pass for up to date.
    dbt(monthly, "run", "--select", "+int_months", "int_metaorders")
    monthly.build()

    assert [month for month, stamp in stamps(monthly).items() if stamp != before[month]] == [
        "2022-03"
    ]
    assert_same_tables(whole, monthly)
    assert monthly.path.stat().st_size < 1.5 * whole.path.stat().st_size


def test_a_parents_late_first_day_takes_the_arrival_price_from_a_day_six_months_on(tmp_path):
    warehouse, first, last = Warehouse(tmp_path / "w.duckdb"), "2024-01-31", "2024-07-25"
    header = "order_id,symbol,side,quantity,arrival_time,arrival_price"
    warehouse.load("orders", write(tmp_path / "parent", header, f"O1,A,B,20,{first} 10:00:00,101"))

    def days_arriving_above_the_open_after_loading(day):
        order = "trade_date,symbol,side,quantity,price,order_id", f"{day},A,B,10,101,O1"
        warehouse.load("metaorders", write(tmp_path / day, *order))
        warehouse.load("bars", write(tmp_path / f"bars {day}", BAR_HEADER, bar(day, "A")))
        build_only(warehouse, "int_move_sums")
        days = "select distinct trade_date::varchar as day from internal.int_move_sums"
        return list(warehouse.query(f"{days} where before_arrival.part > 0").day)

    assert days_arriving_above_the_open_after_loading(last) == [last]
    assert days_arriving_above_the_open_after_loading(first) == [first]


def test_unsound_rows_are_refused_as_they_are_written(one_row, copy_of, tmp_path):
    warehouse, project = copy_of(one_row), shutil.copytree(DBT_PROJECT, tmp_path / "edited")
    for name, right, wrong in [
        ("int_metaorders", "merged.metaorder_id,", "1::bigint as metaorder_id,"),
        (
            "symbols",
            " as mean_volatility",
            " * if(count(*) > 1, 'nan'::double, 1) as mean_volatility",
        ),
    ]:
        model = next(project.glob(f"models/**/{name}.sql"))
        model.write_text(model.read_text().replace(right, wrong))
    dbt(warehouse, "run", "--select", "int_metaorders", "symbols", project=project)

    # The key's twin is in January, which is not built again.
    order = "date,symbol,side,quantity", "2024-02-01,A,B,10"
    warehouse.load("metaorders", write(tmp_path / "orders", *order))
    warehouse.load("bars", write(tmp_path / "bars", BAR_HEADER, bar("2024-02-01", "A")))
    (project / "models/staging/twins.sql").write_text("select 7 as id from range(2)")
    (project / "models/staging/twins.yml").write_text(
        "models: [{name: twins, data_tests: "
        "[{unique_and_finite: {name: a_view, arguments: {key: [id]}}}]}]"
    )
    output = dbt(warehouse, "run", "--select", "+metaorders", "twins", project=project, expect=1)
    output += dbt(warehouse, "run", "--select", "symbols", project=project, expect=1)
    assert "a_view fails. repeated key: (7, 0)" in output
    assert "metaorders_is_unique_and_finite fails. repeated key: (1, 0)" in output
    assert "symbols_is_unique_and_finite fails. not finite: (A, 0)" in output
    assert len(warehouse.query("from metaorders")) == 1
