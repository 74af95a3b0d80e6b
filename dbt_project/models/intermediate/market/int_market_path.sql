-- One row per symbol and intraday bar, or instant of the tape, with the day's running totals.
{{ config(materialized='incremental_by_month') }}
-- depends_on: {{ ref('int_months') }}

with traded as (
    select * from {{ ref('stg_intraday') }}
    where not is_quote
),

files as (
    select
        trade_date,
        symbol,
        -- The same volume at two resolutions would count twice, so the latest load's is used.
        arg_max(bar_seconds, load_id) as bar_seconds,
        min(load_id) != max(load_id) as has_several
    from traded
    group by trade_date, symbol
),

at_one_resolution as (
    select
        traded.*,
        files.has_several
    from traded
    inner join files
        on
            traded.trade_date = files.trade_date
            and traded.symbol = files.symbol
            and traded.bar_seconds = files.bar_seconds
),

-- Across files, the later bar wins, and identical trades keep their larger count.
contested as (
    select
        *,
        if(bar_seconds = 0, volume, null) as trade_size,
        row_number() over (partition by load_id, symbol, starts_at, trade_size order by row_id) as copy
    from at_one_resolution
    where has_several
),

distinct_rows as (
    select * from at_one_resolution
    where not has_several
    union all
    select * exclude (trade_size, copy) from contested
    qualify load_id = max(load_id) over (partition by symbol, starts_at, trade_size, copy)
),

steps as (
    select
        trade_date,
        symbol,
        starts_at,
        -- Where bars are uneven, as at the open and the close, each ends when the next begins.
        least(
            max(bar_seconds),
            epoch(lead(starts_at) over (partition by trade_date, symbol order by starts_at) - starts_at)
        )::integer as bar_seconds,
        sum(volume) as volume,
        sum(if(close is null, 0, volume)) as priced_volume,
        coalesce(sum(volume * (high + low + close) / 3), 0) as turnover,
        arg_min(open, row_id) as open,
        max(high) as high,
        min(low) as low,
        arg_max(close, row_id) as close
    from distinct_rows
    group by trade_date, symbol, starts_at
),

-- For TWAP, a price holds until the next, or until it is stale.
spaced as (
    select
        steps.*,
        lag(steps.starts_at) over in_turn as previous_at,
        lag(steps.close) over in_turn as previous_close,
        if(
            previous_close is null,
            0,
            greatest(least(epoch(steps.starts_at - previous_at) - steps.bar_seconds, epoch(settings.max_price_age)), 0)
        ) as idle_seconds,
        if(steps.close is null, 0, steps.bar_seconds) as seconds,
        coalesce(steps.bar_seconds * (steps.high + steps.low + steps.close) / 3, 0) as price_seconds
    from steps
    cross join {{ ref('stg_settings') }} as settings
    window in_turn as (partition by steps.trade_date, steps.symbol order by steps.starts_at)
)

select
    * exclude (idle_seconds),
    sum(volume) over so_far as volume_through,
    sum(priced_volume) over so_far as priced_volume_through,
    sum(turnover) over so_far as turnover_through,
    sum(seconds + idle_seconds) over so_far as seconds_through,
    sum(price_seconds + idle_seconds * coalesce(previous_close, 0)) over so_far as price_seconds_through,
    first_value(starts_at) over so_far as first_at
from spaced
window so_far as (partition by trade_date, symbol order by starts_at rows unbounded preceding)
