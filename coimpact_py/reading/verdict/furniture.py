"""Rows that are not data: blanks, repeated headers, units and footers."""

import re

from coimpact_py.reading.kinds import GROUPED, TRADES, plain_name
from coimpact_py.reading.values.batch import Batch
from coimpact_py.reading.values.cast import FILTERED, IS_REJECTED

_TOTAL = r"(?i)\b(sub-?)?totals?\b|\b(zwischen)?summe\b|[合小][計计]"
_SCALED_UNIT = re.compile(
    r"\b(lots?|thousands?|millions?|mn?|k|x ?10+|'?000s?)\b|[手万千百張]", re.I
)


def set_aside_furniture(batch: Batch) -> None:
    mapping = batch.mapping
    cells = {name: f'written."{name}"::varchar' for name in mapping.columns}
    group, shares = GROUPED[batch.kind.name] if batch.layout.groups else ("", "")
    cells.pop(group, None)  # A flow table's groups are no cells of the file.
    if not cells:
        return
    is_blank = " and ".join(f"coalesce(tidy({cell}), '') = ''" for cell in cells.values())
    headed = [name for name in cells if name != shares]
    names = [plain_name(mapping.header[mapping.columns[name][0]]) for name in headed]
    plain = ", ".join(rf"regexp_replace(lower({cells[n]}), '[^\pL\pN]', '', 'g')" for n in headed)
    # A last row that was cut short or mistyped still has something of a date, or a side.
    signs_of_data = [
        rf"regexp_matches({cells[field.name]}, '^\W*\d[\d\W]*$|^\W*\d+[-/.:]\w+')"
        for field in batch.fields("date", "time")
        if field.name in cells
    ]
    if "side" in cells:
        signs_of_data.append("written.side in (select text from sides)")
    if "open" in cells:
        signs_of_data.append(rf"regexp_full_match({cells['open']}, '\W*\d[\d\W]*')")
    if {"symbol", "quantity", "price"} <= cells.keys():
        numbers = (rf"regexp_full_match({cells[n]}, '\W*\d[\d\W]*')" for n in ("quantity", "price"))
        signs_of_data.append(" and ".join(["written.symbol is not null", *numbers]))
    if "event" in cells:
        signs_of_data.append("true")
    looks_like_data = " or ".join(f"coalesce({test}, false)" for test in signs_of_data) or "false"
    is_total = " or ".join(
        rf"coalesce(regexp_full_match(lower({cell}), '\W*(grand )?(totals?|sum)\W*'), false)"
        for cell in cells.values()
    )
    # Units are words. A first row with a plain number in it is a mistyped row of data.
    has_number = " or ".join(f"try_cast({cell} as double) is not null" for cell in cells.values())
    is_units = f"row_number = 1 and problem is null and not ({looks_like_data} or {has_number})"
    _check_units(batch, is_units)
    batch.con.execute(
        f"""
        update typed set outcome = '{FILTERED}' where position in (
            with ends as (
                select file, max(position) as last_good from typed where outcome is null
                group by file
            )
            select position
            from typed
            join written on written.rowid = position
            left join ends on ends.file = typed.file
            where {IS_REJECTED} and if(
                {is_blank},
                problem is null or problem like 'it has % fields%' and position > last_good,
                [{plain}] = $names or {is_units} and last_good > position
                    or position > last_good and ({is_total} or not ({looks_like_data}))
            )
        )""",
        {"names": names},
    )
    if batch.kind.name in TRADES:
        _set_aside_other_entries(batch, cells)


def _set_aside_other_entries(batch: Batch, cells: dict[str, str]) -> None:
    """Subtotals, cash, and shares that moved at no price, where every trade has one."""
    labels = [cell for name, cell in cells.items() if batch.kind.field(name).type != "number"]
    is_subtotal = " or ".join(f"regexp_matches({cell}, '{_TOTAL}')" for cell in labels)
    is_bare = " and ".join(f"is_blank({cell})" for cell in labels if "symbol" in cells) or "false"
    tests = {"subtotals": f"typed.trade_date is null and ({is_subtotal} or {is_bare})"}
    if {"side", "symbol"} <= cells.keys():
        is_cash = f"starts_with(outcome, 'side ') and is_blank({cells['symbol']})"
        tests["entries with no symbol that are neither a buy nor a sell"] = is_cash
    if {"side", "price"} <= cells.keys():
        tests["entries with no price that are neither a buy nor a sell"] = f"""
            starts_with(outcome, 'side ') and outcome != 'side is missing'
            and is_blank({cells["price"]}) and typed.file in (
                select file from typed where outcome is null group by file
                having count(price) = count(*)
            )"""
    for what, test in tests.items():
        found = f"""from typed join written on written.rowid = position
            where {IS_REJECTED} and problem is null and ({test})"""
        for (file,) in batch.rows(f"select distinct typed.file {found}"):
            batch.note(file, f"{what} do not count")
        batch.con.execute(
            f"update typed set outcome = '{FILTERED}' where position in (select position {found})"
        )


def _check_units(batch: Batch, is_units: str) -> None:
    for name in {"quantity", "volume"} & batch.mapping.columns.keys() - batch.layout.columns.keys():
        for file, unit in batch.rows(f"""
            select typed.file, written.{name}::varchar from typed
            join written on written.rowid = position where {IS_REJECTED} and {is_units}"""):
            if _SCALED_UNIT.search(unit or ""):
                column = batch.mapping.header[batch.mapping.columns[name][0]]
                batch.refuse(
                    file,
                    f"the row under the header gives {name} in {unit!r}. Say how many shares that "
                    f"is, with `columns: {{{name}: {{column: {column}, times: SHARES}}}}`.",
                )
