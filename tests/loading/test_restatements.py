"""Files that come again. The live rows are read from `raw`, so none of this needs a build."""

import os
import random
import shutil
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta

import pytest

from coimpact_py import Warehouse
from coimpact_py.errors import InputError
from coimpact_py.loading.evidence import live_rows
from tests.support.commands import coimpact, words
from tests.support.desk import write

SEEDS = range(int(os.environ.get("COIMPACT_SEEDS", "4")))
SHAPES = ["metaorders", "metaorders with ids", "executions", "executions with ids"]


@dataclass(frozen=True, order=True)
class Trade:
    day: date
    symbol: str
    side: str
    investor: str
    quantity: int
    number: int


def weekdays(month, count=20):
    days = (date(2024, month, 1) + timedelta(n) for n in range(31))
    return [day for day in days if day.weekday() < 5 and day.month == month][:count]


class Desk:
    def __init__(self, folder, shape, seed=0):
        self.folder, self.shape, self.kind = folder, shape, shape.split()[0]
        self.warehouse, self.rng, self.count = (
            Warehouse(folder / "w.duckdb"),
            random.Random(seed),
            0,
        )

    def trade(self, day, investors="XYZ"):
        self.count += 1
        pick = self.rng.choice
        size = self.rng.randint(1, 9000)
        return Trade(day, pick("ABCDEFGH"), pick("BS"), pick(investors), size, self.count)

    def month(self, month, a_day=8, n_days=20, investors="XYZ"):
        return [self.trade(d, investors) for d in weekdays(month, n_days) for _ in range(a_day)]

    def write(self, name, trades, shape=None):
        shape = shape or self.shape
        id_column = "order_id" if shape.startswith("meta") else "execution_id"
        header = "date,symbol,side,investor,quantity"
        header += ",time" * shape.startswith("exec") + f",{id_column}" * shape.endswith("ids")
        lines = [
            f"{t.day},{t.symbol},{t.side},{t.investor},{t.quantity}"
            + f",10:{t.number // 60 % 60:02}:{t.number % 60:02}" * shape.startswith("exec")
            + f",N{t.number}" * shape.endswith("ids")
            for t in trades
        ]
        return write(self.folder / name, header, *lines)

    def send(self, name, trades, answer="stop"):
        path = self.write(name, trades)
        return self.warehouse.load(self.kind, path, options={"when_in_doubt": answer})

    def live(self, kind=None):
        """What staging would count: live rows, and of copies in several files, the most in one."""
        kind = kind or self.kind
        ids = self.warehouse.query("from loads where status != 'withdrawn'").load_id
        is_one = "execution_id" if kind == "executions" else "null"
        rows = self.warehouse.query(f"""
            select trade_date, symbol, investor, sign * quantity, max(n) from (
                select load_id, trade_date, symbol, investor, sign, quantity, count(*) as n
                from (
                    from ({live_rows(kind, ids)}) qualify {is_one} is null
                        or load_id = max(load_id) over (partition by trade_date, {is_one})
                ) group by all
            ) group by all""")
        return Counter({(d.date(), s, i, q): n for d, s, i, q, n in rows.itertuples(index=False)})


def book(trades):
    signed = {"B": 1, "S": -1}
    return Counter((t.day, t.symbol, t.investor, signed[t.side] * t.quantity) for t in trades)


def corrected(trades, gone_day):
    kept = [t for at, t in enumerate(trades) if t.day != gone_day and at != 50]
    return [
        replace(t, quantity=t.quantity + 1) if at in (20, 60, 99) else t
        for at, t in enumerate(kept)
    ]


@pytest.fixture(params=[SHAPES[0], SHAPES[3]])
def desk(request, tmp_path):
    desk = Desk(tmp_path, request.param)
    desk.march = desk.month(3)
    desk.send("in/march.csv", desk.march)
    return desk


def test_an_overwritten_file_loses_nothing(desk):
    everything = list(desk.march)
    for month, stray in ((4, None), (5, date(2024, 3, 5)), (6, date(2024, 1, 9))):
        trades = desk.month(month) + ([desk.trade(stray)] if stray else [])
        (load,) = desk.send("in/march.csv", trades)
        everything += trades
        assert (desk.live(), load.rows_replaced) == (book(everything), 0)


@pytest.mark.parametrize("gone", [0, 9, 19])
def test_a_corrected_month_replaces_itself(desk, gone):
    again = corrected(desk.march, weekdays(3)[gone])
    (load,) = desk.send("in/march.csv", again)
    assert (desk.live(), load.replaces, load.rows_replaced) == (book(again), (1,), 160)
    desk.warehouse.unload(load.load_id)
    assert desk.live() == book(desk.march)


def test_a_corrected_month_under_a_new_name(desk):
    again = corrected(desk.march, weekdays(3)[9])
    desk.send("elsewhere/march_v2.csv", again)
    assert desk.live() == book(again)
    # A missing last day could also mean a file that was made a day earlier.
    shorter, before = corrected(again, weekdays(3)[19]), desk.warehouse.path.read_bytes()
    with pytest.raises(InputError, match=r"8 earlier rows on 2024-03-28.*--replace.*--append"):
        desk.send("march_v3.csv", shorter)
    assert desk.warehouse.path.read_bytes() == before
    desk.send("march_v3.csv", shorter, "append")
    assert desk.live() == book(shorter + again[-8:])


def test_withdrawing_the_middle_of_three_versions_keeps_the_last_alone(desk):
    second = corrected(desk.march, None)
    third = corrected(second, None)
    desk.send("v2.csv", second)
    desk.send("v3.csv", third)
    desk.warehouse.unload(2)
    assert desk.live() == book(third)


def test_another_desk_and_a_rolling_window_add_to_what_is_there(desk):
    other = desk.month(3, investors="PQR")
    desk.send("other.csv", other)
    rolled = desk.march[16:] + desk.month(4, n_days=2)
    desk.send("in/march.csv", rolled)
    assert desk.live() == book(desk.march[:16] + rolled + other)


def test_two_days_sent_again_leave_the_days_between_them(desk):
    days = weekdays(3)[2], weekdays(3)[17]
    again = [replace(t, quantity=7) if t.number == 17 else t for t in desk.march]
    desk.send("two_days.csv", [t for t in again if t.day in days])
    assert desk.live() == book(again)


@pytest.mark.parametrize("answer", ["replace", "append"])
def test_half_the_same_and_half_new_stops_and_each_flag_does_what_it_says(desk, answer):
    fresh = desk.month(3, a_day=4)
    path = desk.write("half.csv", desk.march[::2] + fresh)
    message = words(coimpact("load", desk.kind, path, db=desk.warehouse.path, expect=1).stderr)
    assert "they go, which leaves 160. With --append they stay, which makes 240" in message
    output = words(coimpact("load", desk.kind, path, f"--{answer}", db=desk.warehouse.path).stdout)
    assert (
        ("replaces 160 earlier rows" in output) if answer == "replace" else "replaces" not in output
    )
    assert desk.live() == book(fresh + (desk.march[::2] if answer == "replace" else desk.march))


def test_the_same_trades_as_the_other_kind_stop(desk):
    other = "executions" if desk.kind == "metaorders" else "metaorders"
    path = desk.write("again.csv", desk.march[:80], other)
    with pytest.raises(InputError, match="same trades as 80 rows"):
        desk.warehouse.load(other, path)
    desk.warehouse.load(other, path, options={"when_in_doubt": "replace"})
    assert (desk.live(), desk.live(other)) == (book(desk.march[80:]), book(desk.march[:80]))
    desk.warehouse.load(other, desk.write("theirs.csv", desk.month(3, investors="PQ"), other))


def test_one_metaorder_again_under_its_id_replaces_only_itself(tmp_path):
    desk = Desk(tmp_path, "metaorders with ids")
    march, april = desk.month(3), desk.month(4)
    desk.send("march.csv", march)
    mended = replace(march[0], quantity=1)
    with pytest.raises(InputError, match="In doubt are 1 earlier rows"):
        desk.send("april.csv", [*april, mended])
    desk.send("april.csv", [*april, mended], "replace")
    assert desk.live() == book([mended, *march[1:], *april])


def test_two_versions_in_one_command_must_agree_on_their_order(tmp_path):
    desk = Desk(tmp_path, "metaorders")
    march = desk.month(3)
    os.utime(desk.write("in/march.csv", march), (1e9, 1e9))
    again = desk.write("in/corrected.csv", corrected(march, None))
    with pytest.raises(InputError, match="disagree on which is the later"):
        desk.warehouse.load("metaorders", tmp_path / "in")
    again.rename(tmp_path / "in/march_v2.csv")
    desk.warehouse.load("metaorders", tmp_path / "in")
    assert desk.live() == book(corrected(march, None))


def test_a_late_bar_in_an_overwritten_file_hides_no_others(tmp_path):
    warehouse, header = Warehouse(tmp_path / "w.duckdb"), "date,symbol,open,high,low,close,volume"
    for month, more in ((3, []), (4, ["2024-03-05,LATE,1,2,1,2,5"])):
        rows = [f"{day},{symbol},1,2,1,2,5" for day in weekdays(month) for symbol in "AB"]
        warehouse.load("bars", write(tmp_path / "latest.csv", header, *rows, *more))
    assert len(warehouse.query(live_rows("bars", [1, 2]))) == 81


def test_every_bad_file_is_reported(tmp_path):
    header = "date,symbol,side,qty"
    for n in range(6):
        write(
            tmp_path / f"in/{n}.csv", header, f"2024-03-1{n + 3},A,B,{'ten' if n % 3 == 1 else 1}"
        )
    write(tmp_path / "in/6.csv", "no,such,columns", "1,2,3")
    with pytest.raises(InputError, match="for 3 reasons") as stopped:
        Warehouse(tmp_path / "w.duckdb").load("metaorders", tmp_path / "in")
    assert [n for n in range(7) if f"/{n}.csv" in str(stopped.value)] == [1, 4, 6]


class Supplier:
    """One desk's true book, and the careless ways in which it is delivered."""

    def __init__(self, desk, name, investors):
        self.desk, self.name, self.investors = desk, name, investors
        self.months, self.paths, self.sent, self.n_files = {}, {}, [], 0
        self.habit = desk.rng.choice(["monthly", "one file", "month to date"])

    def _path(self, month, *, is_new):
        self.n_files += 1
        if self.habit == "one file" and not is_new:
            return f"{self.name}/latest.csv"
        if is_new or month not in self.paths:
            self.paths[month] = f"{self.name}/{self.n_files}.csv"
        return self.paths[month]

    def _fresh(self, days):
        a_day = self.desk.rng.randint(4, 8)
        return [self.desk.trade(day, self.investors) for day in days for _ in range(a_day)]

    def _amend(self, month):
        rng, trades = self.desk.rng, self.months[month]
        for at in rng.sample(range(len(trades)), 2):
            trades[at] = replace(trades[at], quantity=rng.randint(1, 9000))
        trades.pop(rng.randrange(len(trades)))

    def more_days(self):
        """The path, the file's trades, and the answer that is true if the load asks."""
        month, is_to_date = max(self.months, default=0), self.habit == "month to date"
        last = max((t.day for t in self.months.get(month, [])), default=None)
        if is_to_date and last and (left := [d for d in weekdays(month, 12) if d > last]):
            if self.desk.rng.random() < 0.5:
                self._amend(month)
            self.months[month] += self._fresh(left[:3])
            return self._path(month, is_new=True), self.months[month], "replace"
        month += 1
        self.months[month] = self._fresh(weekdays(month, 3 if is_to_date else 12))
        late = []
        if month > 1 and not is_to_date and self.desk.rng.random() < 0.6:
            late = [
                self.desk.trade(self.desk.rng.choice(self.months[month - 1]).day, self.investors)
            ]
            self.months[month - 1] += late
        return self._path(month, is_new=False), self.months[month] + late, "append"

    def correction(self):
        if not self.months:
            return self.more_days()
        rng = self.desk.rng
        month = max(self.months)  # An earlier month's late booking lies in a later month's file.
        self._amend(month)
        days = sorted({t.day for t in self.months[month]})
        if len(days) > 8 and rng.random() < 0.5:
            gone = rng.choice(days)
            self.months[month] = [t for t in self.months[month] if t.day != gone]
        sent = next(t for _, t, _ in reversed(self.sent) if t[0].day.month == month)
        late = [t for t in sent if t.day.month < month]
        return self._path(month, is_new=rng.random() < 0.5), self.months[month] + late, "replace"

    def move(self):
        old, self.name = self.name, f"{self.name}_moved"
        if (self.desk.folder / old).exists():
            shutil.move(self.desk.folder / old, self.desk.folder / self.name)
        self.paths = {month: path.replace(old, self.name) for month, path in self.paths.items()}
        return self.correction()


@pytest.mark.parametrize("seed", SEEDS)
def test_however_a_book_is_delivered_the_warehouse_equals_it(tmp_path, seed):
    desk = Desk(tmp_path, SHAPES[seed % len(SHAPES)], seed)
    suppliers = [Supplier(desk, "ours", "XYZ"), Supplier(desk, "theirs", "PQR")]
    n_stops = 0
    for _ in range(14):
        supplier = desk.rng.choice(suppliers)
        ways = [supplier.more_days] * 3 + [supplier.correction] * 2 + [supplier.move]
        path, trades, answer = desk.rng.choice(ways)()
        supplier.sent.append((path, list(trades), answer))
        before = desk.warehouse.path.exists() and desk.warehouse.path.read_bytes()
        try:
            desk.send(path, trades)
        except InputError as stopped:
            n_stops += 1
            assert f"--{answer}" in str(stopped)
            assert desk.warehouse.path.read_bytes() == before
            desk.send(path, trades, answer)
        assert desk.live() == book(t for s in suppliers for ts in s.months.values() for t in ts)
    assert n_stops <= 5  # Always stopping would pass the rest.
