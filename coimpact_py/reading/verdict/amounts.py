"""Check a file's quantities, prices and money against each other."""

from coimpact_py.reading.values.batch import Batch

TURNOVER = "abs(coalesce(point_number(turnover), comma_number(turnover)))"


def check_amounts(batch: Batch) -> None:
    trusted, kind, mapping = batch.layout.trust, batch.kind.name, batch.mapping
    is_trade = kind in ("metaorders", "executions")
    _check_merged_cells(batch)
    if (
        batch.turnover is not None
        and "turnover" not in trusted
        and is_trade
        and mapping.has("price")
    ):
        _check_trade_value(batch)
    if kind == "bars" and "units" not in trusted:
        _check_price_scale(batch)
        _note_mixed_units(batch)
    if is_trade and mapping.has("ordered_quantity") and "quantities" not in trusted:
        _check_running_totals(batch)
    if is_trade and mapping.has("currency") and "currency" not in trusted:
        _check_currencies(batch)


def _check_merged_cells(batch: Batch) -> None:
    for name in ("quantity", "volume", "commission"):
        for file, source in enumerate(batch.sources):
            if set(batch.mapping.columns.get(name, ())) & set(source.table.merged_columns):
                batch.refuse(
                    file,
                    f"a cell of {batch.mapping.describe(name)} is merged over several rows, so it "
                    "could be each row's or their total. Unmerge it, and give each row its own.",
                )


def _check_trade_value(batch: Batch) -> None:
    for file, symbol, n_rows in batch.rows(f"""
        with ratios as (
            select typed.file, typed.symbol, log10({TURNOVER} / (typed.price * typed.quantity))
                as power
            from typed join written on written.rowid = position
            where outcome is null and typed.price * typed.quantity > 0 and {TURNOVER} > 0
        )
        select file, min(symbol) filter (power > 0.9), count(*) filter (power > 0.9) as n_large
        from ratios where abs(power - round(power)) < 0.02 and power between -0.1 and 3.1
        group by file
        -- Only if the column is a value at all: most rows must fit it.
        having n_large > 0 and 2 * count(*) > (select count(*) from ratios as every
            where every.file = ratios.file)
        order by file"""):
        batch.refuse(
            file,
            f"on {n_rows:,} rows, such as {symbol}'s, {witness(batch)} is 10, 100 or 1,000 "
            "times price × quantity, so they may be options or lots. Leave options out with "
            "`skip`, or scale lots with `columns: {quantity: {column: COLUMN, times: SHARES}}`. If "
            "all are shares, give `trust: [turnover]`.",
        )


def witness(batch: Batch) -> str:
    return f"column {batch.mapping.header[batch.turnover or 0]!r}"


def _check_price_scale(batch: Batch) -> None:
    for file, lowest in batch.rows(
        """select file, min(close) as lowest from typed where outcome is null and close > 0
        group by file having lowest >= 1e8 order by file"""
    ):
        batch.refuse(
            file,
            f"no close is below {lowest:,.0f}, so prices may be counted in billionths. Give the "
            "option `fixed_point_prices: true`, or `trust: [units]` if they are plain.",
        )


def _note_mixed_units(batch: Batch) -> None:
    for file, symbol, day, n_symbols in batch.rows("""
        with good as (from typed where outcome is null and close > 0),
        steps as (
            select file, symbol, trade_date,
                abs(log10(close / lag(close) over (partition by file, symbol order by trade_date)))
                    as power
            from good semi join (
                select file, symbol from good group by all having max(close) > 70 * min(close)
            ) using (file, symbol)
        )
        select file, min(symbol), arg_min(trade_date, (symbol, trade_date)), count(distinct symbol)
        from steps where abs(power - 2) < 0.1 group by file"""):
        more = f", as do those of {n_symbols - 1:,} more symbols" * (n_symbols > 1)
        batch.note(
            file,
            f"the prices of {symbol} jump a hundredfold on {day}{more}: some days may be in pounds "
            "among pence, which would make their costs wrong",
        )


def _check_running_totals(batch: Batch) -> None:
    if not batch.mapping.has_filled_quantity:
        return
    filled, ordered = map(batch.mapping.describe, ("quantity", "ordered_quantity"))
    for (file,) in batch.rows("""
        with orders as (
            select file, sum(quantity) > 1.5 * max(ordered_quantity) as is_far_over,
                count(*) > 1 and sum(quantity) > max(ordered_quantity)
                    and max(quantity) <= max(ordered_quantity)
                    and count(distinct quantity) = count(*) as is_running,
                max(quantity) > min(ordered_quantity) as is_over
            from typed where outcome is null and ordered_quantity is not null
            group by file, trade_date, symbol, sign, investor, coalesce(order_id, position::varchar)
        )
        select file from orders group by file
        having avg((is_running or is_far_over or is_over)::integer) > 0.2 order by file"""):
        batch.refuse(
            file,
            f"many orders have more in {filled} than in {ordered}, so the first may be a running "
            "total. Keep only each order's last row, or name the column of each fill's own "
            "quantity with `columns: {quantity: COLUMN}`. If they were overfilled, give "
            "`trust: [quantities]`.",
        )


def _check_currencies(batch: Batch) -> None:
    for file, symbol, currencies in batch.rows("""
        select file, symbol, list(distinct currency order by currency)
        from typed where outcome is null and currency is not null and symbol is not null
        group by file, symbol having count(distinct currency[:2]) > 1 order by all limit 1"""):
        batch.refuse(
            file,
            f"{symbol} is traded in {' and '.join(currencies)}, so it stands for two listings. "
            "Tell them apart with `columns: {symbol: {join: [SYMBOL COLUMN, CURRENCY COLUMN]}}`, "
            "or `keep` one currency. If it is one listing, give `trust: [currency]`.",
        )
