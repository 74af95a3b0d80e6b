-- When an order id means a parent: from its day until the id is used again, for 180 days at most.
-- Each parent is here twice: for fills that name its symbol, and for fills that name none.
{{ config(materialized='coimpact_table') }}

with orders as not materialized (
    select * from {{ ref('stg_orders') }}
    where order_id is not null
),

-- Converting a time zone is slow, so it is done once for each day.
midnights as (
    select
        market_zone,
        trade_date,
        timezone('UTC', timezone(market_zone, trade_date::timestamp)) as starts_utc
    from orders
    group by market_zone, trade_date
),

named as (
    select
        orders.*,
        midnights.starts_utc,
        unnest([orders.symbol, '']) as named_symbol
    from orders
    inner join midnights
        on orders.trade_date = midnights.trade_date and orders.market_zone is not distinct from midnights.market_zone
),

-- Two parents with one id on one day cannot be told apart by the id alone, so neither is meant.
days as (
    select
        order_id,
        named_symbol,
        trade_date,
        count(*) = 1 as is_clear,
        min(parent_id) as parent_id,
        min(starts_utc) as starts_utc
    from named
    group by all
),

spans as (
    select
        *,
        -- A fill dated the day before is still its parent's, and is reported as early.
        (row_number() over in_turn = 1)::integer as n_days_early,
        least(lead(trade_date) over in_turn - 1, trade_date + 180) as last_date,
        least(lead(starts_utc) over in_turn, starts_utc + interval 181 day) as end_utc
    from days
    window in_turn as (partition by order_id, named_symbol order by trade_date)
)

select
    spans.parent_id,
    spans.order_id,
    spans.named_symbol,
    spans.trade_date - spans.n_days_early as first_date,
    spans.last_date,
    spans.starts_utc - to_days(spans.n_days_early) as first_utc,
    spans.end_utc,
    parents.symbol,
    parents.sign,
    parents.investor,
    parents.broker,
    parents.stated_currency as currency
from spans
inner join {{ ref('stg_orders') }} as parents on spans.parent_id = parents.parent_id
where spans.is_clear
