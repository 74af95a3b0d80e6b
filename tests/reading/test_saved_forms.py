"""One clean file of each kind, saved again in the ways that people save them."""

import csv
import gzip
import io
import json
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

from tests.support.reading import read

CLEAN = {
    "metaorders": """trade_date,symbol,side,quantity,investor,start_time,end_time,price
2024-03-04,NA,buy,1234567,Société Générale,09:30:00,15:04:05,12.5
2024-03-15,TRUE,sell,20.25,"Fund, B",13:00:00,16:00:00,1001.25
2024-03-18,0005,buy,3,Müller,,,""",
    "executions": """executed_at,symbol,side,quantity,broker,price
2024-03-04 09:30:01,T,buy,1234567,Crédit,12.5
2024-03-15 15:00:02,F,sell,7,B2,3.25""",
    "bars": """trade_date,symbol,open,high,low,close,volume
2024-03-04,59491E104,1000.5,1002.25,999.5,1001.5,1234567
2024-03-15,NULL,1.5,2.5,1.25,2.25,900""",
    "intraday": """timestamp,symbol,volume
2024-03-15 09:30:00,T,1234567
2024-03-15 13:31:00,T,5.5""",
    "universe": """symbol,valid_from,valid_to
NA,2024-03-04,2024-03-15
T,2024-03-18,""",
}
NUMBERS = {"quantity", "price", "open", "high", "low", "close", "volume"}


def as_csv(table, delimiter=",", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, **{"lineterminator": "\n"} | options).writerows(table)
    return out.getvalue()


def respelled(table, columns, spell):
    header, *rows = table
    return [header] + [
        [spell(v) if name in columns and v else v for name, v in zip(header, row, strict=True)]
        for row in rows
    ]


def with_dates(pattern):
    def spell(text):
        return pd.Timestamp(text[:10]).strftime(pattern) + text[10:]

    dated = {"trade_date", "executed_at", "timestamp", "valid_from", "valid_to"}
    return lambda table: as_csv(respelled(table, dated, spell))


def with_numbers(spell, delimiter=","):
    return lambda table: as_csv(respelled(table, NUMBERS, lambda v: spell(float(v))), delimiter)


def typed(table):
    return respelled(table, NUMBERS, float)


def objects(table):
    header, *rows = typed(table)
    return [{k: v if v != "" else None for k, v in zip(header, row, strict=True)} for row in rows]


def as_zip(table):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("export/data.csv", as_csv(table))
        archive.writestr("__MACOSX/._data.csv", "\0")
    return out.getvalue()


def as_xlsx(table):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Data")
    table = respelled(typed(table), {"trade_date", "executed_at", "timestamp"}, pd.Timestamp)
    table = respelled(table, {"start_time", "end_time"}, lambda v: pd.Timestamp(v).time())
    for row in [["Export"], [], *table]:
        sheet.append(row)
    book.save(out)
    return out.getvalue()


def as_xls(table):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(typed(table)):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save(out)
    return out.getvalue()


def as_parquet(table):
    frame = pd.DataFrame(objects(table))
    for name in {"trade_date", "executed_at", "timestamp"} & set(frame):
        frame[name] = pd.to_datetime(frame[name])
    return frame.to_parquet()


FORMS = {
    "tabs": lambda t: as_csv(t, "\t"),
    "pipes": lambda t: as_csv(t, "|"),
    "all quoted": lambda t: as_csv(t, quoting=csv.QUOTE_ALL),
    "windows lines": lambda t: as_csv(t, lineterminator="\r\n"),
    "old mac lines": lambda t: as_csv(t, lineterminator="\r"),
    "mixed lines": lambda t: as_csv(t).replace("\n", "\r\n", 2),
    "byte-order mark": lambda t: as_csv(t).encode("utf-8-sig"),
    "utf-16": lambda t: as_csv(t, "\t").encode("utf-16"),
    "unmarked utf-16": lambda t: as_csv(t).encode("utf-16-le"),
    "code page": lambda t: as_csv(t).encode("cp1252"),
    "gzip": lambda t: gzip.compress(as_csv(t).encode()),
    "zip": as_zip,
    "title and footer": lambda t: f'"Report, March"\nsep=,\n\n{as_csv(t)}\nTotal rows: 3\n',
    "blank rows": lambda t: as_csv([t[0], [], t[1], [""] * len(t[0]), ["  "], *t[2:]]),
    "repeated header": lambda t: as_csv([t[0], t[1], t[0], *t[2:]]),
    "spaces": lambda t: as_csv([[f" {cell} " for cell in row] for row in t]),
    "trailing delimiter": lambda t: as_csv([t[0], *([*row, ""] for row in t[1:])]),
    "index column": lambda t: as_csv([[n or "", *row] for n, row in enumerate(t)]),
    "header case": lambda t: as_csv([[c.replace("_", " ").title() for c in t[0]], *t[1:]]),
    "value case": lambda t: as_csv(
        respelled(respelled(t, {"symbol"}, str.lower), {"side"}, str.upper)
    ),
    "decimal commas": with_numbers(lambda v: f"{v:,.2f}".translate({44: 46, 46: 44}), ";"),
    "spaced thousands": with_numbers(lambda v: f"{v:,.2f}".replace(",", "\u202f")),
    "dollars": with_numbers(lambda v: f"${v:,.2f}"),
    "exponents": with_numbers(lambda v: f"{v:.8E}"),
    "US dates": with_dates("%m/%d/%Y"),
    "dotted dates": with_dates("%d.%m.%y"),
    "named months": with_dates("%d-%b-%Y"),
    "json": lambda t: json.dumps(objects(t), indent=1),
    "wrapped json": lambda t: json.dumps({"count": 2, "data": objects(t)}),
    "json lines": lambda t: "\n".join(map(json.dumps, objects(t))),
    "pandas json": lambda t: pd.DataFrame(objects(t)).to_json(),
    "parquet": as_parquet,
    "xlsx": as_xlsx,
    "xls": as_xls,
}


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_gives_what_the_clean_file_gives(form, tmp_path, clean):
    for kind, text in CLEAN.items():
        saved = FORMS[form](list(csv.reader(io.StringIO(text))))
        assert read(kind, tmp_path / "any name.dat", saved).rows == clean[kind].rows, kind


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    return {kind: read(kind, folder / f"{kind}.csv", text) for kind, text in CLEAN.items()}


def test_the_clean_files_mean_what_they_say(clean):
    assert clean["metaorders"].column("symbol", "sign", "quantity", "investor") == [
        ("NA", 1, 1234567, "Société Générale"),
        ("TRUE", -1, 20.25, "Fund, B"),
        ("0005", 1, 3, "Müller"),
    ]
    assert str(clean["metaorders"].rows[0]["end_time"]) == "2024-03-04 15:04:05"
    assert clean["bars"].column("symbol", "high") == [("59491E104", 1002.25), ("NULL", 2.5)]
    assert clean["executions"].column("symbol") == ["T", "F"]
    assert clean["intraday"].column("bar_seconds", "volume") == [(60, 1234567), (60, 5.5)]
    assert clean["universe"].column("valid_to")[1] is None
