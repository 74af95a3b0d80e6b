-- One row per order as it stood at the start of a day, with the best benchmark that it has.
-- Times are shares of the session. Against the open, an order's duration is the whole day.
{{ config(materialized='coimpact_view') }}

with orders as (
    select * from {{ ref('int_day_orders') }}
    union all by name
    select
        *,
        'worked' as style,
        true as has_parent,
        0::double as traded_value
    from {{ ref('int_open_quantities') }}
    where quantity = 0 and {{ in_batch('trade_date') }}
),

bars as (
    {{ bars_with_curves(ref('int_bars'), ref('int_volume_curves')) }}
),

timed as (
    select
        orders.* exclude (open, spread_bps),
        bars.curve,
        bars.volume as day_volume,
        if(orders.quantity = 0, bars.open, orders.open) as open,
        coalesce(orders.spread_bps, bars.spread_bps) as spread_bps,
        if(orders.placed_quantity > orders.quantity + 1e-5, orders.quantity / orders.placed_quantity, 1) as fill_rate,
        orders.arrival_price is not null and ({{ has_times('orders') }} or orders.quantity = 0) as is_timed,
        if(is_timed, {{ session_share('least(orders.arrival_time, orders.start_time)', 'bars') }}, 0) as starts,
        if(is_timed, {{ session_share('orders.end_time', 'bars') }}, null) as ends,
        if(bars.opens_at is null, null, 1 - ends) as time_left,
        if(bars.opens_at is null, 1, 1 - starts) as longest_duration
    from orders
    left join bars on orders.trade_date = bars.trade_date and orders.symbol = bars.symbol
)

select
    * exclude (participation_rate),
    coalesce(participation_rate, if(
        curve is null or ends is null,
        null,
        quantity / day_volume / nullif({{ volume_share('ends', 'curve') }} - {{ volume_share('starts', 'curve') }}, 0)
    )) as participation_rate,
    if(arrival_price is null, 'open', 'arrival') as benchmark,
    coalesce(arrival_price, open) as benchmark_price,
    -- An order that stopped would have gone on at the same pace.
    greatest(least((ends - starts) / fill_rate, longest_duration), 0)
    + {{ shortest_duration() }} * (ends is not null)::integer as duration
from timed
where benchmark_price is not null and (fill_rate = 1 or mark_price is not null)
