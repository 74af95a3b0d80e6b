"""Tidy the optional fields. None of them rejects a row; what is left out gets a note."""

from coimpact_py.exchanges import calendar_of
from coimpact_py.reading.values.batch import Batch
from coimpact_py.reading.verdict.amounts import TURNOVER


def settle_extras(batch: Batch) -> None:
    stored = {row[0] for row in batch.rows("describe typed")}
    for field in batch.fields("number", "time"):
        name = field.name
        if batch.is_doubtful(name) and name in stored and batch.is_text(name):
            for file, count, example in batch.rows(f"""
                select typed.file, count(*), min(written."{name}")
                from typed join written on written.rowid = position
                where outcome is null and typed."{name}" is null and not is_blank(written."{name}")
                    and try_cast(written."{name}" as double) is distinct from 0
                group by typed.file"""):
                batch.note(file, f"{name} is left out on {count:,} rows, such as {example[:40]!r}")
    if "ordered_quantity" in stored:
        batch.con.execute(
            "update typed set ordered_quantity = -ordered_quantity where ordered_quantity < 0"
        )
    if "commission" in stored:
        _settle_commissions(batch, stored)
    if batch.kind.name == "bars" and batch.turnover is not None and "vwap" not in stored:
        _derive_vwap(batch)
    if batch.kind.name == "symbols":
        _look_up_exchanges(batch)


def _derive_vwap(batch: Batch) -> None:
    """Turnover may be in thousands or lakhs. Only one power of ten puts the VWAP near the close."""
    batch.con.execute(f"""
        alter table typed add column vwap double;
        update typed set vwap = ratio / pow(10, round(log10(ratio / typed.close)))
        from (
            select position as place, {TURNOVER} / typed.volume as ratio
            from typed join written on written.rowid = position
            where typed.volume > 0 and typed.close > 0 and {TURNOVER} > 0
        ) where position = place""")


def _settle_commissions(batch: Batch, stored: set[str]) -> None:
    for (file,) in batch.rows(
        f"select file from typed group by file having sum({batch.weight} * sign(commission)) < 0"
    ):
        batch.con.execute("update typed set commission = -commission where file = ?", [file])
        batch.note(file, "commissions are written as negative amounts, and are read as costs")
    if {"commission_currency", "currency"} <= stored:
        differs = "commission_currency != currency"
        for (file,) in batch.rows(f"select distinct file from typed where {differs}"):
            batch.note(file, "commissions in another currency than their trade's are left out")
        batch.con.execute(f"update typed set commission = null where {differs}")


def _look_up_exchanges(batch: Batch) -> None:
    for (code,) in batch.rows("select distinct exchange from typed where exchange is not null"):
        if calendar := calendar_of(code):
            zone = str(calendar.tz)
            batch.con.execute("update typed set timezone = ? where exchange = ?", [zone, code])
        else:
            batch.con.execute(
                "update typed set outcome = ? where exchange = ? and outcome is null",
                [f"exchange {code[:20]!r} is no known MIC, such as XNYS, XLON or XTKS", code],
            )
