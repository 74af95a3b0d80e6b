"""Rows that are not data: blanks, repeated headers, units and footers."""

import re

from coimpact_py.reading.kinds import GROUPED, plain_name
from coimpact_py.reading.values.batch import Batch
from coimpact_py.reading.values.cast import FILTERED, IS_REJECTED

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
