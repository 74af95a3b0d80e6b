"""Every type that Arrow and Parquet have for a number, a date or a name comes back as it went."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from coimpact_py.errors import InputError
from tests.support.reading import read

ROW = {"date": ["2024-03-05"], "symbol": ["A"], "side": ["B"], "quantity": [1]}
WHOLE = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
DECIMALS = [pa.decimal32(6, 2), pa.decimal64(12, 4), pa.decimal128(38, 20)]
DECIMALS += [pa.decimal256(20, 2), pa.decimal256(40, 20), pa.decimal256(76, 55)]
TOKYO_MIDNIGHT = datetime(2024, 3, 4, 15, tzinfo=UTC)
CASES = [
    *(("quantity", pa.array([120], name), 120) for name in WHOLE),
    *(("price", pa.array([50.25]).cast(name), 50.25) for name in ("f2", "f4", "f8", "string")),
    *(("price", pa.array([Decimal("50.25")], type_), 50.25) for type_ in DECIMALS),
    ("order_id", pa.array([Decimal(10**45 + 1)], pa.decimal256(50, 0)), str(10**45 + 1)),
    ("order_id", pa.array([2**64 - 1], "uint64"), str(2**64 - 1)),
    *(("symbol", pa.array(["Å"], name), "Å") for name in ("large_string", "string_view")),
    ("symbol", pa.array(["B"]).dictionary_encode(), "B"),
    ("symbol", pa.array([b"B"]), "B"),
    *(
        ("date", pa.array([date(2024, 3, 5)], name), date(2024, 3, 5))
        for name in ("date32", "date64")
    ),
    *(
        ("date", pa.array([datetime(2024, 3, 5)], pa.timestamp(unit)), date(2024, 3, 5))
        for unit in ("s", "ms", "us", "ns")
    ),
    *(
        ("date", pa.array([TOKYO_MIDNIGHT], pa.timestamp(unit, zone)), date(2024, 3, 5))
        for unit, zone in (("us", "Asia/Tokyo"), ("ns", "+09:00"))
    ),
    ("date", pa.array(["2024-03-05 00:00+09"]), date(2024, 3, 5)),
]


@pytest.mark.parametrize(("name", "column", "value"), CASES, ids=[str(c[1].type) for c in CASES])
def test_a_parquet_column_keeps_its_value(name, column, value, tmp_path):
    pq.write_table(pa.table(ROW | {name: column}), tmp_path / "a.parquet")
    field = "trade_date" if name == "date" else name
    assert read("metaorders", tmp_path / "a.parquet").column(field) == [value]


@pytest.mark.parametrize(
    ("clocks", "marks", "seconds", "starts"),
    [
        ("09:30 10:30 13:00 14:00", "start", 3600, "09:30 10:30 13:00 14:00"),
        ("13:30 14:30 15:30 16:00", "end", 3600, "12:30 13:30 14:30 15:30"),
        ("10:00 10:02 10:04 10:06 10:07 10:10", "start", 60, "10:00 10:02 10:04 10:06 10:07 10:10"),
    ],
    ids=["lunch", "short_last_bar", "minutes_with_no_trade"],
)
def test_the_usual_gap_is_the_length_of_long_bars(clocks, marks, seconds, starts, tmp_path):
    lines = [f"A,2024-03-05 {clock},1,1,1,1,5" for clock in clocks.split()]
    text = "\n".join(["symbol,time,open,high,low,close,volume", *lines])
    bars = read("intraday", tmp_path / "a.csv", text, timestamp_marks=marks)
    assert set(bars.column("bar_seconds")) == {seconds}
    assert [f"{start:%H:%M}" for start in bars.column("starts_at")] == starts.split()


def test_a_minor_unit_is_never_its_major_and_a_rate_needs_a_code(tmp_path):
    written = {"ZAr": "ZAC", "ZAc": "ZAC", "GBp": "GBX", "ILs": "ILA", "KWd": "KWd", "eur": "EUR"}
    for text, code in written.items():
        rates = read("rates", tmp_path / "a.csv", f"currency,rate\n{text},2")
        assert rates.column("currency") == [code]
    with pytest.raises(InputError, match="not a code of three letters"):
        read("rates", tmp_path / "a.csv", "currency,rate\nEuro,2")
