-- One row per priced metaorder, with every price that a benchmark can be made from.
{{ config(materialized='coimpact_view') }}

with orders as (
    select
        *,
        quantity / interval_volume as participation_rate
    from {{ ref('int_order_arrivals') }}
    where price is not null
    union all by name
    select * from {{ ref('int_plain_orders') }}
)

-- An order has no open if its prices do not fit its bar, and then has nothing else of that day's.
select
    orders.* exclude (vwap),
    if(orders.open is null, null, bars.high) as high,
    if(orders.open is null, null, bars.low) as low,
    if(orders.open is null, null, bars.vwap) as day_vwap,
    if(orders.open is null, null, history.previous_close) as previous_close,
    -- For all that is known, an order with no times traded through the day.
    coalesce(orders.vwap, if({{ has_times('orders') }}, null, day_vwap)) as vwap
from orders
left join {{ ref('daily_bars') }} as bars on orders.trade_date = bars.trade_date and orders.symbol = bars.symbol
left join {{ ref('int_bar_history') }} as history
    on orders.trade_date = history.trade_date and orders.symbol = history.symbol
