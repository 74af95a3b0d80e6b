-- One row per parent order, in local time. Of two with one id, symbol and day, the later load's wins.
{{ config(materialized='coimpact_table') }}

with live as ({{ live_rows('orders') }})

select
    live.row_id as parent_id,
    live.local_date as trade_date,
    live.order_id,
    live.symbol,
    live.investor,
    live.broker,
    live.sign,
    live.quantity as ordered_quantity,
    live.market_zone,
    live.currency as stated_currency,
    {{ order_details() }}
from live
qualify
    live.order_id is null
    or live.row_id = max(live.row_id) over (partition by live.order_id, live.symbol, live.local_date)
