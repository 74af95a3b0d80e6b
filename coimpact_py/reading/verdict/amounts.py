"""Check a file's quantities, prices and money against each other."""

import math

from coimpact_py.reading.values.batch import Batch

TURNOVER = "abs(coalesce(point_number(turnover), comma_number(turnover)))"


def check_amounts(batch: Batch) -> None:
    trusted, kind, mapping = batch.layout.trust, batch.kind.name, batch.mapping
    is_trade = kind in ("metaorders", "executions")
    _check_merged_cells(batch)
    if batch.turnover is not None and "turnover" not in trusted:
        if kind == "bars":
            _check_bar_turnover(batch)
        elif is_trade and mapping.has("price"):
            _check_trade_value(batch)
    if kind == "bars" and "units" not in trusted:
        _check_price_scale(batch)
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


def _check_bar_turnover(batch: Batch) -> None:
    column = batch.mapping.header[batch.mapping.columns.get("volume", (0,))[0]]
    for file, ratio in batch.rows(f"""
        select typed.file, median({TURNOVER} / (typed.close * typed.volume)) as ratio
        from typed join written on written.rowid = position
        where outcome is null and typed.close * typed.volume > 0 and row_number <= 2000
        group by typed.file having ratio > 0 order by 1"""):
        power = round(math.log10(ratio))
        is_round = abs(math.log10(ratio) - power) < 0.05
        seen = f"{_witness(batch)} is about {ratio:.3g} times price × volume"
        # Turnover is often in thousands or millions. A tenth is thousands over lots of a hundred.
        if is_round and (power > 0 or power == -1):
            lot = 100 if power < 0 else 10**power
            batch.refuse(
                file,
                f"{seen}, so the volume may be in lots. If a lot is {lot} shares, give "
                f"`columns: {{volume: {{column: {column}, times: {lot}}}}}`. If it is in shares, "
                "give `trust: [turnover]`.",
            )
        if not is_round or power == -2:
            batch.note(file, f"{seen}: the prices may be adjusted, or in another unit")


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
            f"on {n_rows:,} rows, such as {symbol}'s, {_witness(batch)} is 10, 100 or 1,000 "
            "times price × quantity, so they may be options or lots. Leave options out with "
            "`skip`, or scale lots with `columns: {quantity: {column: COLUMN, times: SHARES}}`. If "
            "all are shares, give `trust: [turnover]`.",
        )


def _witness(batch: Batch) -> str:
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
