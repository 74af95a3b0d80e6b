-- One row per live fill, bust or correction, in local time.
with live as ({{ live_rows('executions') }})

select
    live.row_id,
    live.load_id,
    live.local_date as trade_date,
    live.symbol,
    live.investor,
    live.broker,
    live.order_id,
    live.sign,
    live.quantity,
    live.price,
    {{ local_time('live.executed_at', 'live.executed_at_is_utc') }} as executed_at,
    live.execution_id,
    live.sender,
    live.event,
    live.refers_to
from live
cross join {{ ref('stg_settings') }} as settings
