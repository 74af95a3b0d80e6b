-- One row per priced metaorder, with every price that a benchmark can be made from.
{{ config(materialized='coimpact_view') }}

-- Grouped, so that DuckDB hashes these and not the orders, whose number it underestimates.
with days as (
    select
        bars.trade_date,
        bars.symbol,
        min(bars.high) as high,
        min(bars.low) as low,
        min(bars.vwap) as vwap,
        min(history.previous_close) as previous_close
    from {{ ref('daily_bars') }} as bars
    left join {{ ref('int_bar_history') }} as history
        on bars.trade_date = history.trade_date and bars.symbol = history.symbol
    group by bars.trade_date, bars.symbol
)

-- An order has no open if its prices do not fit its bar, and then has nothing else of that day's.
select
    orders.* exclude (vwap),
    if(orders.open is null, null, days.high) as high,
    if(orders.open is null, null, days.low) as low,
    if(orders.open is null, null, days.vwap) as day_vwap,
    if(orders.open is null, null, days.previous_close) as previous_close,
    -- For all that is known, an order with no times traded through the day.
    coalesce(orders.vwap, if({{ has_times('orders') }}, null, day_vwap)) as vwap
from {{ ref('int_paid_orders') }} as orders
left join days on orders.trade_date = days.trade_date and orders.symbol = days.symbol
