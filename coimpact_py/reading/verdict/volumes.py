"""Whether a bar's volume is its own, and in shares, for every symbol and all through the file."""

import math

from coimpact_py.reading.values.batch import Batch
from coimpact_py.reading.verdict.amounts import TURNOVER, witness

# By chance, this many rises in a row come less than once in a billion days.
_RISES = 12


def check_volumes(batch: Batch) -> None:
    if batch.kind.name not in ("bars", "intraday") or not batch.mapping.has("volume"):
        return
    if batch.kind.name == "intraday" and "units" not in batch.layout.trust:
        check_volume_is_not_cumulative(batch)
    price = next(filter(batch.mapping.has, ("close", "price")), None)
    has_turnover = batch.turnover is not None and "turnover" not in batch.layout.trust
    if price and has_turnover and not batch.carried:
        _check_against_turnover(batch, price)


def _check_against_turnover(batch: Batch, price: str) -> None:
    column = batch.mapping.header[batch.mapping.columns.get("volume", (0,))[0]]
    for file, usual, odd in batch.rows(f"""
        with ratios as materialized (
            select typed.file, typed.symbol, typed.trade_date,
                log10({TURNOVER} / (typed.{price} * typed.volume)) as power
            from typed join written on written.rowid = position
            where outcome is null and typed.{price} * typed.volume > 0 and {TURNOVER} > 0
        ),
        files as (select file, median(power) as usual from ratios group by file),
        jumps as (
            select file, symbol || ' from ' || min(trade_date) as odd
            from ratios join files using (file)
            where abs(abs(power - usual) - 2) < 0.05 or abs(abs(power - usual) - 3) < 0.05
            group by file, symbol having count(*) >= 3
        )
        select file, usual, min(odd) from files left join jumps using (file)
        group by all order by file"""):
        if odd:
            batch.refuse(
                file,
                f"against price × volume, {witness(batch)} is 100 or 1,000 times larger or smaller "
                f"for {odd} than elsewhere, so some volumes may be in lots. Load those rows apart, "
                f"with `columns: {{volume: {{column: {column}, times: SHARES}}}}`. If all are in "
                "shares, give `trust: [turnover]`.",
            )
        power = round(usual)
        is_round = abs(usual - power) < 0.05
        seen = f"{witness(batch)} is about {math.pow(10, usual):.3g} times price × volume"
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


def check_volume_is_not_cumulative(batch: Batch) -> None:
    volume = "largest_size" if batch.carried else "volume"
    # Only a day whose volumes go up with the clock is put in order, and few do. A slight and
    # perfectly even slope is a modelled profile: no sum of trades looks like that.
    for file, symbol, day in batch.rows(f"""
        with good as (
            select file, symbol, trade_date, starts_at, position, {volume} as volume
            from typed where outcome is null
        ),
        steps as (
            select *, volume - lag(volume) over (
                partition by file, symbol, trade_date order by starts_at, position
            ) as step
            from good semi join (
                select file, symbol, trade_date from good group by all
                having count(*) > {_RISES} and corr(volume, epoch(starts_at)) > 0.7
            ) using (file, symbol, trade_date)
        )
        select file, symbol, trade_date from steps group by all
        having count_if(step > 0) >= {_RISES} and min(step) >= 0
            and (max(volume) > 2 * min(volume) or min(step) < max(step))
        order by all limit 1"""):
        batch.refuse(
            file,
            f"for {symbol} on {day}, {batch.mapping.describe('volume')} only ever rises through "
            "the day, so it is a running total. Give each bar's or trade's own volume, or "
            "`trust: [units]`.",
        )
