"""Bad files get a cause and a remedy, and rows that are bad do not take good ones with them."""

import gzip
import io
import resource
import time
import zipfile

import openpyxl
import pandas as pd
import pytest

from coimpact_py.errors import InputError
from tests.support.commands import coimpact
from tests.support.reading import read

HEADER, ROW = "date,symbol,side,quantity,investor\n", "2024-01-02,A,B,10,X\n"


def zipped(*names):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name in names:
            archive.writestr(zipfile.ZipInfo(name), HEADER + ROW)  # Undated: the bytes name a test.
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("date,symbol,side\n2024-01-02,A,B", "need a column for quantity"),
        ("date,symbol,ticker,side,qty\n2024-01-02,A,A,B,1", "'symbol' and 'ticker' could each be"),
        ("date,symbol,qty\n2024-01-02,A,1", "buys cannot be told from sells"),
        (HEADER + ROW + "2024-01-02,A,B,ten,X", "line 3: quantity 'ten' is not a number"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (gzip.compress((HEADER + ROW).encode(), mtime=0)[:-9], "cannot be unpacked"),
        (b"PAR1 cut short", "Parquet file is damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "workbook cannot be opened"),
        ('[{"date": "2024-01-02",', "not valid JSON"),
        (zipped("a.csv", "b.csv"), "2 data files"),
        ((HEADER + "2024-01-02,A,B,1,Müller Öl Café\n" * 2).encode() + b"\xe9", "line 4 is not"),
        (b"\xef\xbb\xbf" + (HEADER + ROW).encode() + b"\xe9", "line 3 is not utf-8"),
    ],
)
def test_the_message_names_the_file_and_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=f"orders.csv: .*{message}"):
        read("metaorders", tmp_path / "orders.csv", content)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ('2024-01-02,A,B,10,"X\n', "a quote is opened and not closed"),
        ("2024-01-02,A,B,1,000,X\n", "it has 6 fields, and the header has 5"),
        ("2024-01-02,A,B,1\n", "it has 4 fields, and the header has 5"),
    ],
)
@pytest.mark.parametrize("n_after", [0, 3])
def test_a_malformed_line_spoils_only_itself(tmp_path, line, reason, n_after):
    result = read("metaorders", tmp_path / "x", HEADER + ROW + line + ROW * n_after, max_bad_rows=1)
    assert result.outcomes == [None, reason] + [None] * n_after


def test_a_negative_sell_counts_only_where_sells_are_negative(tmp_path):
    def outcomes(*quantities):
        rows = "".join(f"2024-01-02,A,S,{quantity},X\n" for quantity in quantities)
        return read("metaorders", tmp_path / "x", HEADER + rows, max_bad_rows=1).outcomes

    assert outcomes(-1, -2) == [None, None]
    assert outcomes(1, 2, -2) == [None, None, "quantity is negative, unlike that of most sells"]


def test_identical_bars_collapse_and_conflicting_ones_are_rejected(tmp_path):
    rows = [f"2024-01-02,{s},1,2,1,2,{v}\n" for s, v in (("A", 5), ("A", 5), ("B", 5), ("B", ""))]
    text = "date,symbol,open,high,low,close,volume\n" + "".join(rows)
    outcomes = read("bars", tmp_path / "x", text, max_bad_rows=1).outcomes
    assert outcomes[:2] == [None, "duplicate"]
    assert all("conflicts" in outcome for outcome in outcomes[2:])


def test_thousands_of_identical_bars_with_a_gap_do_not_conflict(tmp_path):
    rows = [f"2024-01-02,S{row % 500},1,2,1,2,5,\n" for row in range(6000)]
    text = "date,symbol,open,high,low,close,volume,market_cap\n" + "".join(rows)
    assert read("bars", tmp_path / "x", text).outcomes == [None] * 500 + ["duplicate"] * 5500


def test_parquet_times_with_a_zone_are_instants(tmp_path):
    moment = pd.Timestamp("2024-01-03 01:00", tz="UTC")
    frame = pd.DataFrame({"time": [moment], "symbol": 7203.0, "side": -1, "qty": 5, "broker": 12})
    (row,) = read("executions", tmp_path / "x", frame.to_parquet()).rows
    assert (str(row["trade_date"]), row["symbol"], row["broker"]) == ("2024-01-02", "7203", "12")


def far_cell():
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["ZZ1000000"] = "date", 1
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: (HEADER + ROW * 200 + "x" * 30_000_000).encode(), "line 202 is longer than"),
        (lambda: b"x" * 100_000_000, "line 1 is longer than"),
        (lambda: (",".join(f"c{n}" for n in range(50_000)) + "," + HEADER).encode(), "columns"),
        (lambda: gzip.compress(ROW.encode() * 5_000_000) * 50, "unpacks to more than"),
        (lambda: (HEADER + ROW * 100_001).encode(), "100,001 metaorders on 2024-01-02"),
        (lambda: b"8=FIX.4.4|35=8|58=" + b"x" * 3_000_000, "message longer than"),
        (far_cell, "cells a sheet"),
    ],
    ids=["late line", "first line", "columns", "unpacked", "crowd", "message", "sheet"],
)
def test_input_past_a_limit_is_refused_quickly_in_little_memory(tmp_path, content, message):
    path = tmp_path / "orders"
    path.write_bytes(content())
    started = time.monotonic()
    done = coimpact(
        *("load", "metaorders", path),
        db=tmp_path / "w.duckdb",
        expect=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31)),
    )
    assert message in done.stderr
    assert time.monotonic() - started < 15
    assert not (tmp_path / "w.duckdb").exists()


@pytest.mark.parametrize("other", ["1.5", "$1.5"])  # read as numbers, and read as text
def test_nan_is_a_missing_value(tmp_path, other):
    text = f"date,symbol,side,qty,price\n2024-01-02,A,B,1,NaN\n2024-01-02,A,B,1,{other}"
    assert read("metaorders", tmp_path / "x", text).column("price") == [None, 1.5]


def test_names_are_one_spelling_whatever_their_padding_or_accents(tmp_path):
    names = ["Caf\u00e9", "Cafe\u0301", "Caf\u00e9\0", '"=""Caf\u00e9"""']
    text = HEADER + "".join(f"2024-01-02,A,Buy.,1,{name}\n" for name in names)
    assert read("metaorders", tmp_path / "x", text).column("investor") == ["Café"] * 4


def test_a_total_is_a_footer_and_a_last_bar_without_a_date_is_not(tmp_path):
    text = "date,symbol,open,high,low,close,volume\n2024-01-02,A,1,2,1,2,5\n{},1,2,1,2,5\n"
    for start, outcome in (("Total,", "filtered"), (",B", "the date is missing")):
        result = read("bars", tmp_path / "x", text.format(start), max_bad_rows=1)
        assert result.outcomes == [None, outcome]
