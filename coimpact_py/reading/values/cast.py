"""Cast `written` into the temporary table `typed`, giving every row its outcome.

An outcome is null for a good row, FILTERED, DUPLICATE, or else the reason for rejecting it.
"""

from dataclasses import replace

from coimpact_py.reading.kinds import TRADES
from coimpact_py.reading.values.batch import FILTERED, Batch
from coimpact_py.reading.values.moments import MomentSql, moment_sql, zone_sql
from coimpact_py.reading.values.numbers import number_sql, scaled
from coimpact_py.reading.values.rules import RULES, Rules
from coimpact_py.reading.values.sides import side_sql
from coimpact_py.reading.values.symbols import symbol_sql
from coimpact_py.sql_text import literal


def cast(batch: Batch, timezone: str) -> None:
    rules = RULES[batch.kind.name]
    values, moments, side_join = _values(batch)
    joins = [side_join, *(moment.join for moment in moments.values())]
    faults = " ".join(f"when {test} then {reason}" for test, reason in _faults(batch, rules))
    first_rows = dict(batch.rows("select file, min(rowid) from written group by file"))
    offsets = [first_rows.get(file, 0) - 1 for file in range(len(batch.sources))]
    batch.con.execute(f"""
        create or replace temp table typed as
        with parsed as (
            select written.file, written.rowid as position, is_wanted, problem, order_key,
                {", ".join(values)}
            from written {" ".join(joins)}
        ), placed as (
            select *, {", ".join(_times(batch, moments, timezone))} from parsed
        )
        select file, position, position - {offsets}[file + 1] as row_number, order_key,
            is_wanted and mark is distinct from 'other' as is_wanted,
            {", ".join([rules.columns, *_optional_columns(batch, rules)])},
            case
                when problem is not null then problem
                when not placed.is_wanted or mark = 'other' or {rules.no_trade} then '{FILTERED}'
                {faults}
            end as outcome
        from placed""")
    batch.stored = {row[0] for row in batch.rows("describe typed")}


def _optional_columns(batch: Batch, rules: Rules) -> list[str]:
    """Only those that the files have: an empty column would take as much room as a full one."""
    columns = ["mark"] * batch.has_marks + ["labels"] * ("labels" in batch.types)
    columns += [*batch.carried, *batch.witnesses]
    for field in batch.kind.fields:
        name = field.name
        if name in rules.optional and batch.mapping.has(name):
            value = f'"{name}"'
            if field.type == "number":
                value = f"if(isfinite({value}) and {rules.optional[name]}, {value}, null)"
            columns += [f'{value} as "{name}"', *[f"{name}_is_utc"] * (field.type == "time")]
    if batch.kind.name in TRADES and batch.mapping.has(str(batch.kind.dated_by)):
        columns.append(f"{batch.kind.dated_by}_offset as utc_offset")
    bare = [f"({f.name}_is_utc and {f.name}_day is null)" for f in batch.fields("time")]
    if bare and batch.mapping.has("trade_date"):
        columns.append(f"{' or '.join(bare)} as has_bare_utc_time")
    return columns


def _clock_of(date: MomentSql) -> MomentSql:
    """A date column that also tells the time gives a fill its time."""
    return replace(date, clock=f"nullif({date.clock}, time '00:00')", join="")


def _values(batch: Batch) -> tuple[list[str], dict[str, MomentSql], str]:
    """Every field of the kind as text and as a value. One that the files lack is null."""
    numbers, moments = number_sql(batch), moment_sql(batch)
    sign, side_join = side_sql(batch)
    marks = ["sides.mark"] * bool(side_join) + ["written.mark"] * ("mark" in batch.types)
    values = [
        f"{sign} as side",
        f"{batch.mapping.has('side')} as has_side",
        f"{batch.mapping.has('symbol')} as has_symbol",
        f"{any(map(batch.mapping.has, ('investor', 'broker', 'order_id', 'sender')))} as has_party",
        f"{batch.mapping.has_filled_quantity or bool(batch.layout.groups)} as is_filled_quantity",
        f"coalesce({', '.join([*marks, 'null::varchar'])}) as mark",
        *["labels"] * ("labels" in batch.types),
        *(f"{numbers[name]} as {name}" for name in batch.witnesses),
        f"{zone_sql(batch)} as zone",
        *(
            f"{scaled(batch, 'price', name) if name.endswith('price') else name} as {name}"
            for name in batch.carried
        ),
    ]
    if batch.kind.name == "executions" and "executed_at" not in moments:
        moments["executed_at"] = _clock_of(moments["trade_date"])
    for field in batch.kind.fields:
        name = field.name
        text = f'written."{name}"' if batch.mapping.has(name) else "null::varchar"
        text = f"array_to_string({text}, ' ')" if batch.mapping.is_sum(name) else text
        values.append(f"{text} as {name}_text")
        if field.type == "symbol":
            symbol = symbol_sql(batch) if name == "symbol" else f"upper(ticker({text}))"
            values.append(f"{symbol} as {name}")
        elif name.endswith("currency") or name == "base":
            values.append(f"currency_code(name_or_null({text})) as {name}")
        elif field.type == "text":
            is_plain = not batch.mapping.has(name) or name in batch.plain_texts
            values.append(f'{text if is_plain else f"name_or_null({text})"} as "{name}"')
        elif field.type == "number":
            values.append(f'{numbers.get(name, "null::double")} as "{name}"')
        elif field.type in ("date", "time"):
            moment = moments.get(name)
            values += [
                f"{moment.day if moment else 'null::date'} as {name}_day",
                f"{moment.clock if moment else 'null::time'} as {name}_clock",
                f"{moment.utc_offset if moment else 'null::integer'} as {name}_offset",
            ]
    return values, moments, side_join


def _times(batch: Batch, moments: dict[str, MomentSql], timezone: str) -> list[str]:
    """Each time as a timestamp with a flag for UTC, and the trade date that follows from them.

    A time with an offset is kept in UTC, and `dated_at` keeps the one that gave the date,
    so that a later change of the timezone setting can restate both.
    """
    if batch.kind.name in ("universe", "symbols", "actions", "signoffs"):
        return ["null as unused"]
    zone = batch.layout.timezone
    zones = "zone" if batch.mapping.has("time_zone") else zone and literal(zone)

    def local_date(utc: str) -> str:
        return f"timezone({literal(timezone)}, timezone('UTC', {utc}))::date"

    def instant(name: str, wall: str) -> str:
        by_zone = f"timezone('UTC', timezone({zones}, {wall}))" if zones else "null"
        return f"coalesce({wall} - to_seconds({name}_offset), {by_zone}, {wall})"

    def is_utc(name: str) -> str:
        has_zone = f"{name}_offset is not null or {zones or 'null'} is not null"
        return f"({name}_clock is not null and ({has_zone}))"

    # Midnight with an offset is how many tools write a plain date.
    candidates = [("trade_date", "trade_date_clock != time '00:00'")]
    candidates += [(batch.kind.dated_by, "trade_date_day is null")] if batch.kind.dated_by else []
    dated_at = " ".join(
        f"when {is_utc(name)} and {test} then {instant(name, f'({name}_day + {name}_clock)')}"
        for name, test in candidates
    )
    written_day = ", ".join(f"{name}_day" for name, _ in candidates)
    dated_at = f"case {dated_at} end"
    day = f"if(dated_at is null, coalesce({written_day}), {local_date('dated_at')})"
    if batch.kind.name == "bars" and zone:
        # A day's bar is dated where its market is, whatever offset its stamp is given in.
        is_stamped = "trade_date_offset is not null and trade_date_clock != time '00:00'"
        utc = instant("trade_date", "(trade_date_day + trade_date_clock)")
        dated_at = f"if({is_stamped}, null, {dated_at})"
        day = f"if({is_stamped}, timezone({literal(zone)}, timezone('UTC', {utc}))::date, {day})"
    columns = [f"{dated_at} as dated_at", f"{day} as trade_date"]
    for name in (field.name for field in batch.kind.fields if field.type == "time"):
        moment = "null::timestamp"
        if name in moments:
            on_its_day = instant(name, f"(coalesce({name}_day, trade_date) + {name}_clock)")
            # A bare time in UTC may belong to the UTC date before or after the local one.
            slip = f"to_days(({local_date(on_its_day)} - trade_date)::integer)"
            is_bare = f"{name}_is_utc and {name}_day is null"
            moment = f"if({is_bare}, {on_its_day} - {slip}, {on_its_day})"
        columns += [f"{is_utc(name)} as {name}_is_utc", f'{moment} as "{name}"']
    return columns


def _faults(batch: Batch, rules: Rules) -> list[tuple[str, str]]:
    """Tests for a bad row, each with an expression for its reason, in order of precedence."""
    faults = [
        (f"is_cell_error({f.name}_text)", f"'{f.name} is the spreadsheet error ' || {f.name}_text")
        for f in batch.fields("symbol", "text")
        if not batch.is_doubtful(f.name) and f.name not in batch.plain_texts
    ]
    for field in batch.fields("date", "time", "side", "number"):
        name = field.name
        unread, wanted = {
            "date": (f"not coalesce({_is_plausible(name)}, false)", "a date"),
            "time": (f"not coalesce({_is_plausible(name)}, {name}_clock is not null)", "a time"),
            "side": ("side is null", "a buy or a sell"),
            "number": (f'not coalesce(isfinite("{name}"), false)', "a number"),
        }[field.type]
        reason = f"'{name} ''' || ({name}_text::varchar)[:60] || ''' is not {wanted}'"
        if not batch.is_doubtful(name):
            faults.append((f"if({unread}, not is_blank({name}_text::varchar), false)", reason))
    return faults + [(test, literal(reason)) for reason, test in rules.faults.items()]


def _is_plausible(name: str) -> str:
    # 9999-12-31 is a common way to say that a membership has no end.
    last = "9999-12-31" if name == "valid_to" else "2199-12-31"
    return f"{name}_day between date '1899-12-30' and date '{last}'"
