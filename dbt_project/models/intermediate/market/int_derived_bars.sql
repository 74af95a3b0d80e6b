-- One row per day and symbol with intraday prices: a daily bar from the session's own hours.
{{ config(materialized='coimpact_view') }}

with in_hours as (
    select
        steps.*,
        {{ session_time('steps.trade_date', 1) }} as day_opens,
        {{ session_time('steps.trade_date', 2) }} as day_closes
    from {{ ref('int_market_path') }} as steps
    left join {{ ref('stg_symbols') }} as listings on steps.symbol = listings.symbol
    left join {{ ref('int_sessions') }} as sessions
        on listings.exchange = sessions.exchange and steps.trade_date = sessions.trade_date
    cross join {{ ref('stg_settings') }} as settings
    where
        steps.close is not null
        and {{ in_batch('steps.trade_date') }}
        -- The grace takes in the closing auction.
        and coalesce(steps.starts_at < day_closes + settings.close_grace, true)
        and coalesce(steps.starts_at >= day_opens or steps.starts_at + to_seconds(steps.bar_seconds) > day_opens, true)
)

select
    trade_date,
    symbol,
    arg_min(coalesce(open, close), starts_at) as open,
    max(high) as high,
    min(low) as low,
    arg_max(close, starts_at) as close,
    sum(volume) as volume,
    sum(turnover) / nullif(sum(priced_volume), 0) as vwap,
    if(
        epoch(max(starts_at + to_seconds(bar_seconds)) - min(starts_at)) < 0.8 * epoch(min(day_closes - day_opens)),
        'partial_intraday',
        'intraday'
    ) as source
from in_hours
group by trade_date, symbol
