-- One row per investor, broker, stock, day, direction and order id: fills become metaorders.
{{ config(materialized='incremental_by_month') }}
-- depends_on: {{ ref('int_months') }}

with amendments as (
    select * from {{ ref('int_amendments') }}
    where is_final
),

-- A correction keeps its fill's time: its own is usually when the mistake was noticed.
fills as (
    select
        fills.row_id,
        fills.trade_date,
        fills.order_id,
        fills.executed_at,
        coalesce(amendments.symbol, fills.symbol) as symbol,
        coalesce(amendments.investor, fills.investor) as investor,
        coalesce(amendments.broker, fills.broker, fills.sender) as broker,
        coalesce(amendments.sign, fills.sign) as sign,
        coalesce(amendments.quantity, fills.quantity) as quantity,
        coalesce(amendments.price, fills.price) as price
    from {{ ref('stg_executions') }} as fills
    anti join {{ ref('int_overlaps') }} as repeats on fills.row_id = repeats.row_id
    left join amendments
        on
            fills.trade_date = amendments.fill_date
            and fills.execution_id = amendments.fill_id
            and fills.sender is not distinct from amendments.sender
    where fills.event = 'fill' and amendments.event is distinct from 'bust'
)

select
    min(row_id) as metaorder_id,
    trade_date,
    symbol,
    investor,
    broker,
    order_id,
    sign,
    sum(quantity) as quantity,
    sum(quantity * price) / sum(case when price is not null then quantity end) as price,
    min(executed_at) as start_time,
    max(executed_at) as end_time
from fills
group by trade_date, symbol, investor, broker, order_id, sign
