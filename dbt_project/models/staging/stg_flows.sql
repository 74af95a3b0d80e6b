-- One row per date, symbol and moment, if the flow has one: the chosen groups' net shares.
{{ config(materialized='incremental_by_month') }}
-- depends_on: {{ ref('int_months') }}

with live as ({{ live_rows('flows') }}),

-- Of two loads that tell of one group in a stock on a day, the later stands.
latest as (
    select
        live.local_date as trade_date,
        live.symbol,
        {{ market_time('starts_at') }} as moment,
        live.sign * live.quantity as net_quantity
    from live
    cross join {{ ref('stg_settings') }} as settings
    where settings.flow_groups is null or list_contains(settings.flow_groups, lower(live.investor))
    qualify live.load_id = max(live.load_id) over (partition by live.local_date, live.symbol, live.investor)
)

select
    trade_date,
    symbol,
    if(moment > trade_date, date_trunc('minute', moment), null) as moment,
    sum(net_quantity) as net_quantity
from latest
group by all
