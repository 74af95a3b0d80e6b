-- One row per order with an arrival price and times: the others' net shares over its duration.
-- A stock-day's flow so far bends only where a trade starts or ends, so one sort of those moments
-- gives it at every order's start and end. No order is set against each of the others.
{{ config(materialized='coimpact_view') }}

with orders as (
    select
        metaorder_id,
        trade_date,
        symbol,
        {{ volume_share('starts', 'curve') }} as starts_by,
        {{ volume_share('starts + duration - ' ~ shortest_duration(), 'curve') }} + {{ shortest_duration() }}
            as ends_by,
        sign * quantity as own_quantity
    from {{ ref('int_working_orders') }}
    where is_timed and style = 'worked'
),

bars as (
    select days.* from ({{ bars_with_curves(ref('int_bars'), ref('int_volume_curves')) }}) as days
    semi join orders on days.trade_date = orders.trade_date and days.symbol = orders.symbol
),

-- In shares of the day's usual volume, with which each keeps pace. What has no times takes the whole of it.
spans as (
    select
        trades.trade_date,
        trades.symbol,
        trades.net_quantity,
        {{ session_share('trades.start_time', 'bars') }} as first_share,
        {{ session_share('trades.end_time', 'bars') }} as last_share,
        if({{ has_times('trades') }}, {{ volume_share('first_share', 'bars.curve') }}, 0) as starts,
        if({{ has_times('trades') }}, {{ volume_share('last_share', 'bars.curve') }} + {{ shortest_duration() }}, 1)
            as ends
    from {{ ref('int_crowd_trades') }} as trades
    inner join bars on trades.trade_date = bars.trade_date and trades.symbol = bars.symbol
),

moments as (
    select
        trade_date,
        symbol,
        unnest([starts, ends]) as moment,
        unnest([1, -1]) * net_quantity / (ends - starts) as pace
    from spans
    union all by name
    select
        metaorder_id,
        trade_date,
        symbol,
        own_quantity,
        unnest([starts_by, ends_by]) as moment,
        unnest([-1, 1]) as way
    from orders
),

so_far as (
    select
        *,
        moment * sum(pace) over in_turn - sum(pace * moment) over in_turn as flow
    from moments
    window in_turn as (partition by trade_date, symbol order by moment rows unbounded preceding)
)

select
    metaorder_id,
    -- An order that is alone must meet no flow at all, though rounding leaves a trace.
    round(coalesce(sum(way * flow), 0) - any_value(own_quantity), 3) as other_quantity
from so_far
where metaorder_id is not null
group by metaorder_id
