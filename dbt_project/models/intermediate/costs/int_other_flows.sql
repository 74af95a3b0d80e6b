-- One row per order with an arrival price and times: the others' net shares over its life.
-- A stock-day's flow so far bends only where a trade starts or ends, so one sort of those moments
-- gives it at every order's start and end. No order is set against each of the others.
{{ config(materialized='coimpact_view') }}

with orders as (
    select
        metaorder_id,
        trade_date,
        symbol,
        starts,
        life,
        sign * quantity as own_quantity
    from {{ ref('int_placed_orders') }}
    where is_timed
),

moments as (
    select
        trades.trade_date,
        trades.symbol,
        unnest([trades.starts, trades.ends]) as moment,
        unnest([1, -1]) * trades.net_quantity / (trades.ends - trades.starts) as pace
    from {{ ref('int_crowd_trades') }} as trades
    semi join orders on trades.trade_date = orders.trade_date and trades.symbol = orders.symbol
    union all by name
    select
        metaorder_id,
        trade_date,
        symbol,
        own_quantity,
        unnest([starts, starts + life]) as moment,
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
